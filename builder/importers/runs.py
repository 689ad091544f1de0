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
class Picture:
    content: bytes
    suffix: str
    alt: str


@dataclass(frozen=True, slots=True)
class Run:
    """A piece of imported text with one style and link, or a footnote, or a picture.

    In its text, "\\n" is a line break, and "\\t" separates the cells of a row typed with tabs.
    """

    text: str
    styles: frozenset[Style] = PLAIN
    url: str = ""
    note: Runs = ()
    picture: Picture | None = None
    markup: str = ""
    """The Markdown to write in place of `text`, if the run is a reference or a parameter."""

    @property
    def is_text(self) -> bool:
        return not (self.note or self.picture or self.markup)

    def saying(self, text: str) -> Run:
        """A run with the same styles and link, but this text."""
        return Run(text, self.styles, self.url)


Runs = tuple[Run, ...]


def text_of(runs: Runs) -> str:
    return runs[0].text if len(runs) == 1 else "".join([run.text for run in runs])


def words_of(runs: Runs) -> str:
    """The text of the runs on one line, without footnote marks and pictures."""
    return " ".join(text_of(runs).replace(OBJECT, "").split())


def cut(runs: Runs, start: int, end: int | None = None) -> Runs:
    """Slice the runs by character offsets, as `text_of(runs)[start:end]` would, keeping styles."""
    kept, position = [], 0
    for run in runs:
        text = run.text[max(start - position, 0) : None if end is None else max(end - position, 0)]
        if text:
            kept.append(run if text == run.text else run.saying(text))
        position += len(run.text)
    return tuple(kept)


def split(runs: Runs, separator: str) -> list[Runs]:
    parts: list[list[Run]] = [[]]
    for run in runs:
        first, *others = run.text.split(separator)
        parts[-1].append(run.saying(first) if others else run)
        parts.extend([run.saying(text)] for text in others)
    return [tidy(part) for part in parts]


def tidy(runs: Iterable[Run]) -> Runs:
    """Merge neighbouring runs of one format, and remove doubled, leading and trailing spaces."""
    groups: list[tuple[Run, list[str]]] = []
    for run in runs:
        last = groups[-1][0] if groups else None
        same = last and (last.styles, last.url) == (run.styles, run.url)
        if same and last and last.is_text and run.is_text:
            groups[-1][1].append(run.text)
        elif run.text:
            groups.append((run, [run.text]))
    kept: list[Run] = []
    for run, texts in groups:
        text = _LOOSE_SPACE.sub(" ", "".join(texts))
        if "\n" in text:
            text = _SPACED_BREAK.sub("\n", text)
        if not kept or kept[-1].text[-1] == "\n":
            text = text.lstrip(" \n")
        elif kept[-1].text[-1] == " ":
            text = text.lstrip(" ")
        if text:
            kept.append(run if text == run.text else run.saying(text))
    while kept and kept[-1].text[-1] in " \n":
        last = kept.pop()
        if text := last.text.rstrip(" \n"):
            kept.append(last.saying(text))
    return tuple(kept)


def spaced(runs: Runs, characters: str) -> Runs:
    """The runs with a space in place of each of `characters`."""
    if not any(character in run.text for run in runs for character in characters):
        return runs
    table = str.maketrans(dict.fromkeys(characters, " "))
    return tidy(run.saying(run.text.translate(table)) if run.is_text else run for run in runs)


def untabbed(runs: Runs) -> Runs:
    """The runs with spaces in place of tabs, but a line break where two numbers would merge.

    The break keeps "Net 100" and "990 Ft" from reading as 100 990.
    """
    for gap in reversed(list(_NUMBER_GAP.finditer(text_of(runs)))):
        runs = (*cut(runs, 0, gap.start()), Run("\n"), *cut(runs, gap.end()))
    return spaced(runs, "\t")


def wholly(runs: Runs, style: Style) -> bool:
    """Whether the runs have letters, and all of those letters have this style."""
    worded = [run for run in runs if any(map(str.isalpha, run.text))]
    return bool(worded) and all(style in run.styles for run in worded)


def without(runs: Runs, *styles: Style) -> Runs:
    """The runs with the given styles removed."""
    return tidy(replace(run, styles=run.styles.difference(styles)) for run in runs)
