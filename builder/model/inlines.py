"""The tree's inline nodes, which make up running text, and functions to read and change them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, assert_never

from builder.model.values import Value, format_value

Style = Literal["strong", "emphasis", "superscript", "subscript", "inserted", "deleted"]
"""The styles of running text. Only redlines use "inserted" and "deleted"."""

SCRIPT_DIGITS = {
    "superscript": str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻"),
    "subscript": str.maketrans("0123456789+-−", "₀₁₂₃₄₅₆₇₈₉₊₋₋"),
}


@dataclass(frozen=True, slots=True)
class Text:
    text: str


@dataclass(frozen=True, slots=True)
class Styled:
    style: Style
    content: Inlines


@dataclass(frozen=True, slots=True)
class Link:
    url: str
    content: Inlines


@dataclass(frozen=True, slots=True)
class Reference:
    """A cross-reference to the clause whose id is `target`; `text` is the printed citation.

    In a contract, the target is a clause of the terms.
    """

    target: str
    text: str


@dataclass(frozen=True, slots=True)
class Article:
    """The Hungarian article "a" or "az", as chosen for the reference or parameter after it."""

    text: str


@dataclass(frozen=True, slots=True)
class Parameter:
    """A filled-in `{{ name }}`: the parameter's name, its typed value and its printed text."""

    name: str
    value: Value
    text: str


@dataclass(frozen=True, slots=True)
class Footnote:
    content: Inlines


@dataclass(frozen=True, slots=True)
class Image:
    asset: str
    """The image's key in `Document.assets`: its content's SHA-256 and a file extension."""
    alt: str


@dataclass(frozen=True, slots=True)
class LineBreak:
    pass


Holder = Styled | Link | Footnote
"""The inline nodes that have other inline nodes as their `content`."""

Inline = Holder | Text | Reference | Article | Parameter | Image | LineBreak
Inlines = tuple[Inline, ...]


def text(words: str) -> Inlines:
    """Wrap a string as running text: one `Text` node, or none for ""."""
    return (Text(words),) if words else ()


def parameter(name: str, value: Value) -> Parameter:
    return Parameter(name, value, format_value(value))


def plain(content: Inlines, *, scripts: bool = True) -> str:
    """Running text as a plain string, without footnotes and images; a line break is a space.

    Superscript and subscript digits become ¹ and ₁, since 990¹ Ft is not 9901 Ft. `scripts=False`
    gives ordinary digits: a reference to a title uses it, to print what released terms print.
    """
    words = []
    for node in content:
        if isinstance(node, Text | Reference | Article | Parameter):
            words.append(node.text)
        elif isinstance(node, Styled | Link):
            inner = plain(node.content, scripts=scripts)
            digits = SCRIPT_DIGITS.get(node.style) if isinstance(node, Styled) else None
            words.append(inner.translate(digits) if digits and scripts else inner)
        elif isinstance(node, LineBreak):
            words.append(" ")
        elif not isinstance(node, Footnote | Image):
            assert_never(node)
    return "".join(words)


def walk_inlines(content: Inlines) -> Iterator[Inline]:
    """Every node in reading order, those inside styles, links and footnotes included."""
    for node in content:
        yield node
        if isinstance(node, Holder):
            yield from walk_inlines(node.content)


def transform_inlines(content: Inlines, change: Callable[[Inline], Inline | Inlines]) -> Inlines:
    """Rebuild running text with every node replaced by what `change` returns for it.

    Inner nodes are changed before the style, link or footnote that holds them.
    """
    result: list[Inline] = []
    for node in content:
        if isinstance(node, Holder):
            node = replace(node, content=transform_inlines(node.content, change))
        changed = change(node)
        result += changed if isinstance(changed, tuple) else (changed,)
    return tuple(result)
