"""A whole document's text as one string, so that a check can search it without a tree walk."""

import re
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from builder.hungarian.spelling import fold_in_place
from builder.model import (
    Article,
    Blocks,
    Clause,
    Footnote,
    Inlines,
    Parameter,
    Placed,
    Reference,
    Table,
    own_passages,
    walk_paths,
)
from builder.text.flat import OBJECT, leaves_of

_NOT_A_LETTER = bytes(byte for byte in range(128) if not chr(byte).isalnum() and byte != 10)
# The full stop in "fizetendő. Minden" or "Ft. Az ". After a figure or a short word (9.3. Díjak,
# Korm. Rendelet), it ends a sentence only before a word with which sentences begin.
_SENTENCE_END = re.compile(
    r"[.!?] (?:(?<=[^\W\d]{5}. )(?=[A-ZÁÉÍÓÖŐÚÜŰ(])|(?=(?:Az?|Ha|Ez|Amennyiben) ))"
)
# The second also ends a sentence in "500 Ft. Minden" and "500 Ft/hó. Minden".
_SENTENCE_ENDS = (_SENTENCE_END, re.compile(r"(?<=Ft|hó)\. (?=[A-ZÁÉÍÓÖŐÚÜŰ])"))
_LONGEST_SENTENCE = 800
_START = attrgetter("start")


def letters(folded: str) -> bytes:
    """Only the letters, digits and line ends of a folded text."""
    return folded.encode("ascii", "ignore").translate(None, _NOT_A_LETTER)


def sentence_spans(text: str) -> list[tuple[int, int]]:
    """Where each sentence of a paragraph starts and ends. One may also end in "5 000 Ft. "."""
    stops = sorted({stop.span() for form in _SENTENCE_ENDS for stop in form.finditer(text)})
    starts, ends = [0, *(end for _start, end in stops)], [*(at for at, _end in stops), len(text)]
    return list(zip(starts, ends, strict=True))


class Passage(NamedTuple):
    """The span in `Prose.text` of one heading, paragraph, caption, footnote or table row.

    Tabs separate a row's cells.
    """

    start: int
    end: int
    holder: Placed
    """The clause, paragraph, table or row whose text this is."""
    path: tuple[Clause, ...]
    """The clauses around the passage, outermost first."""
    table: Table | None = None

    @property
    def annex(self) -> Clause | None:
        return next((clause for clause in self.path if clause.kind == "annex"), None)

    @property
    def citation(self) -> str:
        """The citation of the innermost numbered clause around the passage; "" if there is none."""
        return next((clause.citation for clause in self.path[::-1] if clause.number), "")


class ComputedSpan(NamedTuple):
    """The span in `Prose.text` of generated words: a live reference, parameter or article."""

    start: int
    end: int
    node: Reference | Parameter | Article


@dataclass(frozen=True, slots=True)
class Prose:
    """A document's text as one string, with the span of each passage and of generated words."""

    text: str
    """All passages in reading order, each preceded by a newline."""
    folded: str
    """`text` in lower case and without accents. Positions are the same in both."""
    passages: list[Passage]
    computed: list[ComputedSpan]

    def passage_at(self, position: int) -> Passage:
        return self.passages[max(bisect_right(self.passages, position, key=_START) - 1, 0)]

    def computed_in(self, start: int, end: int) -> list[ComputedSpan]:
        """The live references, parameters and articles that overlap a span of the text."""
        first = max(bisect_right(self.computed, start, key=_START) - 1, 0)
        near = self.computed[first : bisect_left(self.computed, end, key=_START)]
        return [words for words in near if words.end > start]

    def sentence_at(self, position: int) -> tuple[int, int]:
        """The start and end of the sentence around a position of the text."""
        passage = self.passage_at(position)
        start = max(passage.start, position - _LONGEST_SENTENCE)
        end = min(passage.end, position + _LONGEST_SENTENCE)
        for stop in _SENTENCE_END.finditer(self.text, start, end):
            if stop.start() >= position:
                return start, stop.start()
            start = min(stop.end(), position)
        return start, end

    def quote(self, start: int, end: int, words_after: int = 0, words_before: int = 0) -> str:
        """Quote a span for a message, widened to whole words and by the given numbers of words."""
        before = re.split("[\n\t]", self.text[max(start - 80, 0) : start])[-1].split(" ")
        after = re.split("[\n\t]", self.text[end : end + 80])[0].split(" ")
        words = " ".join(before[-words_before - 1 :]) + self.text[start:end]
        words += " ".join(after[: words_after + 1])
        words = " ".join(words.split()).strip(",;:")
        return words.strip("()") if words.count("(") != words.count(")") else words


def read_prose(body: Blocks) -> Prose:
    reader = _ProseBuilder()
    for block, path in walk_paths(body):
        table = block if isinstance(block, Table) else None
        inside = (*path, block) if isinstance(block, Clause) else path
        for _holder, row in groupby(own_passages(block), lambda passage: id(passage[0])):
            holders, cells = zip(*row, strict=True)
            reader.passage(cells, holders[0], inside, table)
    text = "".join(reader.pieces) + "\n"
    return Prose(text, fold_in_place(text), reader.passages, reader.computed)


class _ProseBuilder:
    """Collects the text and the spans of a `Prose`, one passage at a time."""

    def __init__(self) -> None:
        self.pieces: list[str] = []
        self.length = 0
        self.passages: list[Passage] = []
        self.computed: list[ComputedSpan] = []
        self.footnotes: list[Inlines] = []

    def passage(
        self,
        cells: tuple[Inlines, ...],
        holder: Placed,
        path: tuple[Clause, ...],
        table: Table | None = None,
    ) -> None:
        """Append one passage made of `cells`, then each of its footnotes as a passage."""
        start = self.length + 1
        for index, cell in enumerate(cells):
            self.add("\t" if index else "\n")
            self.inlines(cell)
        self.passages.append(Passage(start, self.length, holder, path, table))
        while self.footnotes:
            self.passage((self.footnotes.pop(0),), holder, path)

    def inlines(self, content: Inlines) -> None:
        for leaf in leaves_of(content):
            if isinstance(leaf.node, Reference | Parameter | Article):
                self.computed.append(
                    ComputedSpan(self.length, self.length + len(leaf.text), leaf.node)
                )
            elif isinstance(leaf.node, Footnote):
                self.footnotes.append(leaf.node.content)
            if leaf.text != OBJECT:
                self.add(leaf.shown.replace("\n", " "))

    def add(self, words: str) -> None:
        self.pieces.append(words)
        self.length += len(words)
