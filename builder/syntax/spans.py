"""Parses a block's running text into spans: text, emphasis, links, placeholders, references."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from markdown_it.token import Token

from builder.findings import Finding, Origin, error, suggestion
from builder.messages import _
from builder.model.inlines import LineBreak, Text
from builder.syntax.expressions import parse_placeholder
from builder.syntax.inlines import MARKUP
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
from builder.syntax.markdown import MARKDOWN

_SPACES = re.compile(r"\s+")


@dataclass
class SpanReader:
    """Parses the running text of one file into spans, adding syntax errors to `findings`.

    It takes footnotes' texts from `footnotes`, and records in `used_footnotes` which were placed.
    """

    findings: list[Finding]
    footnotes: dict[str, Spans] = field(default_factory=dict)
    used_footnotes: set[str] = field(default_factory=set)

    def read(self, source: str, origin: Origin) -> Spans:
        if not MARKUP.search(source):
            words = " ".join(source.split())
            return (Text(words),) if words else ()
        tokens = MARKDOWN.inline.parse(source, MARKDOWN, {}, [])
        spans = list(self._until_close(iter(tokens), source, origin))
        return _trimmed(spans)

    def _until_close(self, tokens: Iterator[Token], source: str, start: Origin) -> Iterator[Span]:
        for token in tokens:
            meta = token.meta
            origin = Origin(start.file, start.line + source.count("\n", 0, meta.get("offset", 0)))
            inner = tuple(self._until_close(tokens, source, start)) if token.nesting == 1 else ()
            match token.type:
                case "close":
                    return
                case "text":
                    yield Text(_SPACES.sub(" ", token.content))
                case "break":
                    yield LineBreak()
                case "style":
                    yield Emphasised(meta["style"], inner)
                case "address":
                    yield SourceLink(meta["url"], (Text(meta["text"]),))
                case "link":
                    target = meta["url"] or self._placeholder(meta["source"], origin)
                    yield from (SourceLink(target, inner),) if target else inner
                case "image":
                    yield SourceImage(meta["path"].strip(), meta["alt"], origin)
                case "reference":
                    yield Citation(meta["target"], meta["form"], origin)
                case "note":
                    yield self._note(meta["name"], origin)
                case _:
                    yield self._placeholder(meta["source"], origin) or Text("?")

    def _placeholder(self, source: str | None, origin: Origin) -> Placeholder | None:
        try:
            if source is None:
                raise ValueError(_(r"`{{` is never closed. Add `}}`, or write `\{{` to print it."))
            return Placeholder(parse_placeholder(source), origin)
        except ValueError as fault:
            self.findings.append(error("syntax", str(fault), origin))
            return None

    def _note(self, name: str, origin: Origin) -> SourceFootnote:
        self.used_footnotes.add(name)
        if name not in self.footnotes:
            message = _('The footnote "{name}" has no text. Add "[^{name}]: …" to this file.')
            message = message.format(name=name) + suggestion(name, self.footnotes)
            self.findings.append(error("footnote", message, origin))
        return SourceFootnote(self.footnotes.get(name, ()))


def _trimmed(spans: list[Span]) -> Spans:
    """Drop the spaces at both ends and around each line break."""
    edged = [LineBreak(), *spans, LineBreak()]
    kept: list[Span] = []
    for before, span, after in zip(edged, spans, edged[2:], strict=False):
        if isinstance(span, Text):
            words = span.text.lstrip() if isinstance(before, LineBreak) else span.text
            span = Text(words.rstrip() if isinstance(after, LineBreak) else words)
        if span != Text(""):
            kept.append(span)
    return tuple(kept)
