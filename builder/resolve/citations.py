"""Builds the text that cites a clause: "6.1. pont (2)" in full, or "(2)" from within 6.1."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import takewhile

from builder.library.wording import Phrases
from builder.model import Blocks, clauses, plain
from builder.resolve.outline import DraftBlock

FORMS = ("number", "bare", "title")
"""The forms that a reference `[@id|form]` can ask for in place of the usual citation."""

# A number without its brackets, last full stop or words: "6.1" in "6.1.", "2" in "(2)", "3/A"
_BARE = re.compile(r"\w+(?:\.(?:\d+|[A-Za-z]\b|[IVXL]+\b)|/\w+)*")
# A number of several levels, with its first level as the group: "9.3."
_DOTTED = re.compile(r"(\d+\.)(?:\d+\.)+")
# "9.", "9.3."
_DECIMAL = re.compile(r"(?:\d+\.)+")


@dataclass(frozen=True, slots=True)
class CitationPart:
    """One level of a citation: "6.1. pont (2)" has the parts "6.1." and "(2)".

    `owner` is the id of that level's clause, and `label` its printed number or quoted title.
    `word`, such as "pont", is printed after the label where another part follows.
    """

    owner: str
    label: str
    word: str


CitationPath = tuple[CitationPart, ...]
"""The parts of a clause's full citation, the outermost first."""


@dataclass(frozen=True, slots=True)
class CitationTarget:
    """A clause that references can point to: its citation's parts, its number and its title."""

    path: CitationPath
    number: str
    title: str

    def cite(self, form: str = "", seen_from: CitationPath = ()) -> str:
        """The text that a reference to this clause prints.

        `form` asks for the "title", the "number", or the "bare" number without punctuation.
        Otherwise it is the citation, less the outer parts shared with `seen_from`, where the
        reference stands.
        """
        if form == "title":
            return self.title or self.cite()
        if form == "number" and self.number:
            return self.number
        if form == "bare" and (bare := _BARE.search(self.number)):
            return bare[0]
        shared = 0
        while shared < len(self.path) - 1 and self.path[shared] in seen_from:
            shared += 1
        *outer, last = self.path[shared:]
        return " ".join([*(f"{part.label} {part.word}".strip() for part in outer), last.label])


def standalone_numbers(roots: list[DraftBlock]) -> set[str]:
    """The dotted numbers that can be cited alone, without the numbered sections around them.

    9.3. is one if only one clause has that number and no clause is numbered 9.
    """

    def numbers(drafts: list[DraftBlock]) -> Iterator[str]:
        for draft in drafts:
            yield draft.number
            yield from numbers(draft.children)

    counts = Counter(numbers(roots))
    dotted = filter(None, map(_DOTTED.fullmatch, counts))
    return {one[0] for one in dotted if counts[one[0]] == 1 and one[1] not in counts}


def path_to(
    draft: DraftBlock,
    title: str,
    outer: CitationPath,
    phrases: Phrases,
    standalone: Collection[str],
) -> CitationPath:
    """The citation parts of the clause `draft`: the enclosing clause's (`outer`), then its own.

    An outer part that the number repeats is dropped: 6.1. needs no 6. before it, and ba) no b).
    """
    if not draft.number:
        word = phrases("unnumbered_word")
        return (*outer, CitationPart(draft.id, phrases("quoted", text=title), word))
    word = "" if draft.annex else phrases(f"{draft.kind}_word")
    own, chapter = draft.number.strip("()"), phrases("chapter_word")
    for index, part in enumerate(outer):
        stem = part.label.rstrip(".)") + ("." if draft.kind == "section" else "")
        if part.word in (word, chapter) and own.startswith(stem) and own != stem:
            outer = outer[:index]
            break
    if draft.number in standalone:
        outer = tuple(takewhile(lambda part: not _DECIMAL.fullmatch(part.label), outer))
    # A top-level section with a Roman number, such as "IV.", is cited as a chapter.
    if draft.kind == "section" and not outer and re.fullmatch(r"[IVXL]+\.?", draft.number):
        word = chapter
    return (*outer, CitationPart(draft.id, draft.number, word))


def targets_in(body: Blocks) -> dict[str, CitationTarget]:
    """The clauses of a finished document as targets by id, for another document to cite."""
    return {
        clause.id: CitationTarget(
            (CitationPart("", clause.citation, ""),), clause.number, plain(clause.heading)
        )
        for clause in clauses(body)
    }
