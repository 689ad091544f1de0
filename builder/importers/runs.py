"""Imported text as a flat sequence of styled runs, which can be cut at any character."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from builder.model import Style

OBJECT = "\ufffc"
"""The character that stands for a footnote mark or a picture in a text, to give it a position."""

PLAIN: frozenset[Style] = frozenset()
_LOOSE_SPACE = re.compile(r"  +")
# A tab between two numbers, where a space would make one number of them.
_NUMBER_GAP = re.compile(r"(?<=\d)(?<!\.\d)(?<!\.\d\d) ?\t[\t ]*(?=\d{3}(?!\d))")
_SPACED_BREAK = re.compile(r" *\n[ \n]*")


@dataclass(frozen=True, slots=True)
class ImportedPicture:
    content: bytes
    suffix: str
    alt: str


@dataclass(frozen=True, slots=True)
class ImportedRun:
    """A piece of imported text with one style and link, or a footnote, or a picture.

    In its text, "\\n" is a line break, and "\\t" separates the cells of a row typed with tabs.
    """

    text: str
    styles: frozenset[Style] = PLAIN
    url: str = ""
    note: ImportedRuns = ()
    picture: ImportedPicture | None = None
    markup: str = ""
    """The Markdown to write in place of `text`, if the run is a reference or a parameter."""

    @property
    def is_text(self) -> bool:
        return not (self.note or self.picture or self.markup)

    def with_text(self, text: str) -> ImportedRun:
        """A run with the same styles and link, but this text."""
        return ImportedRun(text, self.styles, self.url)


ImportedRuns = tuple[ImportedRun, ...]


def text_of(runs: ImportedRuns) -> str:
    return runs[0].text if len(runs) == 1 else "".join([run.text for run in runs])


def words_of(runs: ImportedRuns) -> str:
    """The text of the runs on one line, without footnote marks and pictures."""
    return " ".join(text_of(runs).replace(OBJECT, "").split())


def cut(runs: ImportedRuns, start: int, end: int | None = None) -> ImportedRuns:
    """Slice the runs by character offsets, as `text_of(runs)[start:end]` would, keeping styles."""
    kept, position = [], 0
    for run in runs:
        text = run.text[max(start - position, 0) : None if end is None else max(end - position, 0)]
        if text:
            kept.append(run if text == run.text else run.with_text(text))
        position += len(run.text)
    return tuple(kept)


def split(runs: ImportedRuns, separator: str) -> list[ImportedRuns]:
    parts: list[list[ImportedRun]] = [[]]
    for run in runs:
        first, *others = run.text.split(separator)
        parts[-1].append(run.with_text(first) if others else run)
        parts.extend([run.with_text(text)] for text in others)
    return [tidy(part) for part in parts]


def tidy(runs: Iterable[ImportedRun]) -> ImportedRuns:
    """Merge neighbouring runs of one format, and remove doubled, leading and trailing spaces."""
    groups: list[tuple[ImportedRun, list[str]]] = []
    for run in runs:
        last = groups[-1][0] if groups else None
        same = last and (last.styles, last.url) == (run.styles, run.url)
        if same and last and last.is_text and run.is_text:
            groups[-1][1].append(run.text)
        elif run.text:
            groups.append((run, [run.text]))
    kept: list[ImportedRun] = []
    for run, texts in groups:
        text = _LOOSE_SPACE.sub(" ", "".join(texts))
        if "\n" in text:
            text = _SPACED_BREAK.sub("\n", text)
        if not kept or kept[-1].text[-1] == "\n":
            text = text.lstrip(" \n")
        elif kept[-1].text[-1] == " ":
            text = text.lstrip(" ")
        if text:
            kept.append(run if text == run.text else run.with_text(text))
    while kept and kept[-1].text[-1] in " \n":
        last = kept.pop()
        if text := last.text.rstrip(" \n"):
            kept.append(last.with_text(text))
    return tuple(kept)


def spaced(runs: ImportedRuns, characters: str) -> ImportedRuns:
    """The runs with a space in place of each of `characters`."""
    if not any(character in run.text for run in runs for character in characters):
        return runs
    table = str.maketrans(dict.fromkeys(characters, " "))
    return tidy(run.with_text(run.text.translate(table)) if run.is_text else run for run in runs)


def untabbed(runs: ImportedRuns) -> ImportedRuns:
    """The runs with spaces in place of tabs, but a line break where two numbers would merge.

    The break keeps "Net 100" and "990 Ft" from reading as 100 990.
    """
    for gap in reversed(list(_NUMBER_GAP.finditer(text_of(runs)))):
        runs = (*cut(runs, 0, gap.start()), ImportedRun("\n"), *cut(runs, gap.end()))
    return spaced(runs, "\t")


def wholly(runs: ImportedRuns, style: Style) -> bool:
    """Whether the runs have letters, and all of those letters have this style."""
    worded = [run for run in runs if any(map(str.isalpha, run.text))]
    return bool(worded) and all(style in run.styles for run in worded)


def without(runs: ImportedRuns, *styles: Style) -> ImportedRuns:
    """The runs with the given styles removed."""
    return tidy(replace(run, styles=run.styles.difference(styles)) for run in runs)
