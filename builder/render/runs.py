"""Running text as a flat sequence of runs: pieces of text that each have one format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, assert_never
from urllib.parse import quote

from builder.findings import Origin
from builder.hungarian.spelling import bind_spaces
from builder.model import (
    Article,
    Footnote,
    Image,
    Inlines,
    LineBreak,
    Link,
    Mark,
    Parameter,
    Reference,
    Styled,
    Text,
)
from builder.render.pictures import EmbeddedPicture, read_picture

_SPACES = re.compile("[\t\n\x0b\x0c\r\x85\u2028\u2029]")
# XML or PDF/A forbids these, and none of them shows.
_FORBIDDEN = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufeff\ufffe\uffff]")
_FOLLOWABLE = re.compile(r"(?:https?://[^\s/]|mailto:\S|tel:\S)", re.IGNORECASE)
_LONGEST_URL = 2000
_WORDS = (Text, Article, Parameter)


class RunFormat(NamedTuple):
    """The styles (such as bold), redline mark and link of a run of text."""

    styles: tuple[str, ...] = ()
    mark: Mark = ""
    url: str = ""
    target: str = ""
    """The anchor of the clause of this document that the run links to."""


PLAIN = RunFormat()


class TextRun(NamedTuple):
    """A piece of text in one format; or a line break ("\\n"), a footnote, or a picture.

    A picture's `text` is its alternative text.
    """

    text: str
    run_format: RunFormat = PLAIN
    note: TextRuns = ()
    picture: EmbeddedPicture | None = None


TextRuns = tuple[TextRun, ...]


def printable(text: str) -> str:
    """`text` with tabs and line breaks as spaces, and without what XML or PDF/A forbids."""
    return text if text.isprintable() else _FORBIDDEN.sub("", _SPACES.sub(" ", text))


def words_of(runs: Iterable[TextRun]) -> str:
    """The plain text of runs, without footnotes and pictures. A line break becomes a space."""
    return "".join(run.text for run in runs if not run.picture).replace("\n", " ")


@dataclass(frozen=True, slots=True)
class RunFlattener:
    """Turns the nested inline nodes of one document into flat runs, when it is called."""

    targets: Mapping[str, str]
    """The anchor of each clause, by its id."""
    assets: Mapping[str, bytes]
    unnamed_picture: str
    """The alternative text for a picture that has none."""
    pictures: dict[str, EmbeddedPicture] = field(default_factory=dict)

    def __call__(self, content: Inlines, mark: Mark, origin: Origin) -> TextRuns:
        if len(content) == 1 and not mark and isinstance(node := content[0], Text):
            return (TextRun(bind_spaces(printable(node.text))),) if node.text else ()
        return self._runs(content, RunFormat(mark=mark) if mark else PLAIN, origin, in_note=False)

    def _runs(
        self, content: Inlines, run_format: RunFormat, origin: Origin, in_note: bool
    ) -> TextRuns:
        joined: list[TextRun] = []
        for run in self._pieces(content, run_format, origin, in_note):
            if (
                joined
                and joined[-1].run_format == run.run_format
                and _is_words(joined[-1])
                and _is_words(run)
            ):
                joined[-1] = TextRun(joined[-1].text + run.text, run.run_format)
            elif run.text or run.note:
                joined.append(run)
        # An amount and its unit can be two nodes, so spaces are bound only after joining.
        return tuple([TextRun(bind_spaces(run.text), *run[1:]) for run in joined])

    def _pieces(
        self, content: Inlines, run_format: RunFormat, origin: Origin, in_note: bool
    ) -> Iterable[TextRun]:
        for node in content:
            if isinstance(node, _WORDS):
                yield TextRun(printable(node.text), run_format)
            elif isinstance(node, Reference):
                target = "" if run_format.url else self.targets.get(node.target, "")
                yield TextRun(
                    printable(node.text),
                    run_format._replace(target=target) if target else run_format,
                )
            elif isinstance(node, Styled | Link):
                yield from self._pieces(
                    node.content, _format_inside(run_format, node), origin, in_note
                )
            elif isinstance(node, Footnote) and in_note:
                bracketed = (Text(" ("), *node.content, Text(")"))
                yield from self._pieces(bracketed, run_format, origin, in_note)
            elif isinstance(node, Footnote):
                bare = RunFormat(mark=run_format.mark)
                yield TextRun("", bare, self._runs(node.content, bare, origin, in_note=True))
            elif isinstance(node, Image):
                alt = printable(node.alt).strip() or self.unnamed_picture
                yield TextRun(alt, run_format, picture=self._picture(node.asset, origin))
            elif isinstance(node, LineBreak):
                yield TextRun("\n", RunFormat(mark=run_format.mark))
            else:
                assert_never(node)

    def _picture(self, asset: str, origin: Origin) -> EmbeddedPicture:
        if asset not in self.pictures:
            self.pictures[asset] = read_picture(self.assets.get(asset, b""), origin)
        return self.pictures[asset]


def _is_words(run: TextRun) -> bool:
    return not run.note and not run.picture and run.text != "\n"


def _format_inside(run_format: RunFormat, node: Styled | Link) -> RunFormat:
    """The format of the text inside `node`, given the format around it."""
    if isinstance(node, Link):
        # Any other address (javascript:, file:) prints as its words and leads nowhere.
        url = quote(printable(node.url), safe="%/:?#[]@!$&'()*+,;=")
        followable = _FOLLOWABLE.match(url) and len(url) <= _LONGEST_URL
        return run_format._replace(url=url) if followable else run_format
    if node.style == "inserted" or node.style == "deleted":
        return run_format._replace(mark=run_format.mark or node.style)
    return run_format._replace(styles=tuple(sorted({*run_format.styles, node.style})))
