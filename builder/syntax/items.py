"""The syntax tree of a source file, before conditions, numbers and values are worked out.

Items are its blocks, and spans are the pieces of their running text.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import assert_never

from builder.findings import Finding, Origin
from builder.model.blocks import Alignment
from builder.model.inlines import LineBreak, Style, Text
from builder.syntax.expressions import Expression, PlaceholderExpression

Attributes = Mapping[str, str]
"""The parsed `{key="value"}` of an item. `#x` is under the key "id", and `-` under "unnumbered"."""


@dataclass(frozen=True, slots=True)
class Placeholder:
    """A `{{ name | filter }}` in running text, not yet filled in."""

    expression: PlaceholderExpression
    origin: Origin


@dataclass(frozen=True, slots=True)
class Citation:
    """A `[@target|form]` in running text: a reference to a clause by its id, not yet resolved."""

    target: str
    form: str
    origin: Origin


@dataclass(frozen=True, slots=True)
class SourceImage:
    """An `![alt](path)` in running text, whose file is not yet loaded."""

    path: str
    alt: str
    origin: Origin


@dataclass(frozen=True, slots=True)
class Emphasised:
    """Bold, italic, superscript or subscript source text."""

    style: Style
    spans: Spans


@dataclass(frozen=True, slots=True)
class SourceLink:
    """A hyperlink in source text. Its target is an address, or a placeholder that gives one."""

    target: str | Placeholder
    spans: Spans


@dataclass(frozen=True, slots=True)
class SourceFootnote:
    """A footnote's text, at the place where its `[^name]` stands."""

    spans: Spans


Span = (
    Text
    | LineBreak
    | Placeholder
    | Citation
    | SourceImage
    | Emphasised
    | SourceLink
    | SourceFootnote
)
Spans = tuple[Span, ...]


@dataclass(frozen=True, slots=True)
class SourceHeading:
    """A `## Title` line in a source file. Its level is the number of # signs."""

    origin: Origin
    level: int
    spans: Spans
    attributes: Attributes


@dataclass(frozen=True, slots=True)
class NumberedItem:
    """A numbered paragraph such as `(1) …` or a point such as `a) …` in a source file.

    The marker is the typed digits or letters, without brackets.
    """

    origin: Origin
    marker: str
    spans: Spans
    attributes: Attributes


@dataclass(frozen=True, slots=True)
class SourceParagraph:
    """A plain paragraph in a source file, or a bulleted one with its depth in `bullet`."""

    origin: Origin
    spans: Spans
    bullet: int = 0


@dataclass(frozen=True, slots=True)
class PipeRow:
    origin: Origin
    cells: tuple[Spans, ...]


@dataclass(frozen=True, slots=True)
class PipeTable:
    """A table that is typed in Markdown, with | between its cells."""

    origin: Origin
    align: tuple[Alignment, ...]
    header: PipeRow
    rows: tuple[PipeRow, ...]


@dataclass(frozen=True, slots=True)
class Container:
    """A block from `::: name argument {attributes}` to its closing `:::`, with the items inside."""

    origin: Origin
    name: str
    argument: str
    attributes: Attributes
    expression: Expression | None = None
    """The condition of `::: when`, or the list of `::: for`, whose variable is in `argument`."""
    items: Items = ()
    otherwise: Items = ()
    """The items after `::: else`."""


Item = SourceHeading | NumberedItem | SourceParagraph | PipeTable | Container
Items = tuple[Item, ...]


@dataclass(frozen=True, slots=True)
class SourceFile:
    """The result of parsing one source file: its items and its syntax errors."""

    items: Items
    findings: tuple[Finding, ...]


def walk_items(items: Items) -> Iterator[Item]:
    """Yield every item in reading order, those inside containers and `::: else` branches too."""
    for item in items:
        yield item
        if isinstance(item, Container):
            yield from walk_items(item.items + item.otherwise)
        elif not isinstance(item, SourceHeading | NumberedItem | SourceParagraph | PipeTable):
            assert_never(item)


def styled_spans(
    spans: Spans, styles: frozenset[Style] = frozenset()
) -> Iterator[tuple[Span, frozenset[Style]]]:
    """Yield the spans with emphasis and links flattened, each with the styles that enclose it.

    A footnote is yielded whole.
    """
    for span in spans:
        if isinstance(span, Emphasised):
            yield from styled_spans(span.spans, styles | {span.style})
        elif isinstance(span, SourceLink):
            yield from styled_spans(span.spans, styles)
        elif isinstance(
            span, Text | LineBreak | Placeholder | Citation | SourceImage | SourceFootnote
        ):
            yield span, styles
        else:
            assert_never(span)


def typed_words(spans: Spans, other: str = "") -> str:
    """The literal text of `spans`, without markup.

    Each placeholder, reference, image, footnote and line break is replaced by `other`.
    """
    return "".join(
        span.text if isinstance(span, Text) else other for span, _ in styled_spans(spans)
    )
