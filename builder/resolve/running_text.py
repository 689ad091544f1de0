"""Turns parsed spans into the tree's inlines, filling in values, references and images."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import assert_never

from builder.findings import Finding, Refusal, error, suggestion
from builder.hungarian.articles import article
from builder.messages import _
from builder.model import (
    Article,
    Footnote,
    Inline,
    Inlines,
    LineBreak,
    Link,
    Parameter,
    Reference,
    Styled,
    Text,
    plain,
    text,
)
from builder.resolve.citations import FORMS, CitationPath, CitationTarget
from builder.resolve.filters import fill_placeholder
from builder.resolve.images import ImageLoader
from builder.resolve.outline import value_fault
from builder.resolve.parameters import Values
from builder.syntax.inlines.link import SCHEME
from builder.syntax.items import (
    Citation,
    Emphasised,
    Placeholder,
    SourceFootnote,
    SourceImage,
    SourceLink,
    Span,
    Spans,
)

# An undecided article at the end of a text: "lásd a(z) ", "A(z) „"
_OPEN_ARTICLE = re.compile(r"\b([Aa])\(z\)( [„(\"]?)$")
_UNRESOLVED = Text("?")


@dataclass
class TextResolver:
    """Resolves running text for one document, adding any faults to `findings`."""

    targets: Mapping[str, CitationTarget]
    left_out: Collection[str]
    """Clause ids in the sources. One that is not in `targets` is left out for this provider."""
    images: ImageLoader
    findings: list[Finding]

    def resolve(self, spans: Spans, values: Values, place: CitationPath = ()) -> Inlines:
        """Turn spans into inlines. `place` is the enclosing clause, which shortens citations."""
        if len(spans) == 1 and isinstance(spans[0], Text):
            return (spans[0],)
        return tuple(_adjusted_to_values([self._inline(span, values, place) for span in spans]))

    def _inline(self, span: Span, values: Values, place: CitationPath) -> Inline:
        match span:
            case Placeholder():
                return self._parameter(span, values)
            case Citation():
                return self._reference(span, place)
            case Emphasised():
                return Styled(span.style, self.resolve(span.spans, values, place))
            case SourceFootnote():
                return Footnote(self.resolve(span.spans, values, place))
            case SourceLink():
                url = self._address(span.target, values)
                return Link(url, self.resolve(span.spans, values, place))
            case SourceImage():
                try:
                    return self.images.load(span)
                except Refusal as refused:
                    self.findings.extend(refused.findings)
                    return _UNRESOLVED
            case Text() | LineBreak():
                return span
            case _:
                assert_never(span)

    def _parameter(self, span: Placeholder, values: Values) -> Parameter | Text:
        try:
            return fill_placeholder(span.expression, values)
        except ValueError as fault:
            self.findings.append(value_fault(fault, span.origin))
            return _UNRESOLVED

    def _address(self, target: str | Placeholder, values: Values) -> str:
        if isinstance(target, str):
            return target
        address = self._parameter(target, values).text.replace(" ", "%20")
        if re.match(SCHEME, address):
            return address
        return f"mailto:{address}" if "@" in address else f"https://{address}"

    def _reference(self, span: Citation, place: CitationPath) -> Inline:
        if span.form not in ("", *FORMS):
            message = _('"{form}" is not a form of reference. Use one of: {known}.')
            message = message.format(form=span.form, known=", ".join(FORMS))
            self.findings.append(error("syntax", message, span.origin))
        if span.target in self.targets:
            return Reference(span.target, self.targets[span.target].cite(span.form, place))
        if span.target in self.left_out:
            message = _(
                "[@{id}] refers to a clause that this provider does not have. Put the reference "
                "under the clause's condition, or override the text around it."
            ).format(id=span.target)
        else:
            message = _("[@{id}] refers to no clause. Correct it, or give a clause that id.")
            message = message.format(id=span.target) + suggestion(span.target, self.targets)
        self.findings.append(error("dangling-reference", message, span.origin))
        return _UNRESOLVED


def _adjusted_to_values(nodes: list[Inline]) -> Iterator[Inline]:
    """Adjust the typed text beside each parameter and reference to what that prints.

    An `a(z)` before one becomes "a" or "az". A full stop after one that ends in a full stop, such
    as "Kft.", is dropped.
    """
    for index, node in enumerate(nodes):
        if not isinstance(node, Text):
            yield node
            continue
        words = node.text
        before = _value_text_at(nodes[index - 1], -1) if index else ""
        if before.endswith(".") and words.startswith(".") and not words.startswith(".."):
            words = words[1:]
        after = _value_text_at(nodes[index + 1], 0) if index + 1 < len(nodes) else ""
        if after and (match := _OPEN_ARTICLE.search(words)):
            yield from text(words[: match.start()])
            yield Article(match[1] + article(plain(tuple(nodes[index + 1 : index + 3])))[1:])
            words = match[2]
        yield from text(words)


def _value_text_at(node: Inline, end: int) -> str:
    """The text of the reference or parameter with which `node` starts or ends; "" if none.

    `end` is 0 for the start, and -1 for the end.
    """
    if isinstance(node, Styled | Link) and node.content:
        return _value_text_at(node.content[end], end)
    return node.text if isinstance(node, Reference | Parameter) else ""
