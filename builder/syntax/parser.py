"""Parses the text of a source file into its items: headings, paragraphs, tables, containers."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from markdown_it.token import Token

from builder.files import limits
from builder.files.text import merge_conflicts
from builder.findings import Finding, Origin, Refusal, error, refusal
from builder.messages import _, language
from builder.syntax.attributes import CLAUSE_KEYS, read_attributes
from builder.syntax.containers import open_container
from builder.syntax.items import (
    Container,
    Item,
    Items,
    NumberedItem,
    PipeRow,
    PipeTable,
    SourceFile,
    SourceHeading,
    SourceParagraph,
)
from builder.syntax.markdown import MARKDOWN
from builder.syntax.notes import without_notes
from builder.syntax.spans import SpanReader

_DEEPEST_BULLET = 6


def parse(source: str, file: str) -> SourceFile:
    """Parse a Markdown source, as `files.text.clean` left it, into items and syntax errors.

    Results are cached, so clauses that providers share are parsed once.
    """
    return _parse(source, file, language())


@lru_cache(maxsize=1024)
def _parse(source: str, file: str, _language_of_findings: str) -> SourceFile:
    findings = merge_conflicts(source, Origin(file, 1))
    source = without_notes(source.replace("\f", " ").expandtabs(4), file, findings)
    tokens = MARKDOWN.block.parse(source + "\n", MARKDOWN, {}, []) or []
    try:
        items = _FileReader(file, tokens, findings).read()
    except Refusal as refused:
        return SourceFile((), refused.findings)
    return SourceFile(items, tuple(findings))


class _FileReader:
    """Turns the flat list of one file's block tokens into nested items."""

    def __init__(self, file: str, tokens: list[Token], findings: list[Finding]) -> None:
        self.file, self.findings = file, findings
        self.notes = [token for token in tokens if token.type == "footnote"]
        self.tokens = (token for token in tokens if token.type != "footnote")
        self.spans = SpanReader(findings)
        self.indents: list[int] = []

    def read(self) -> Items:
        for note in self.notes:
            # A new reader knows no footnotes, so a footnote cannot hold another.
            spans = SpanReader(self.findings).read(note.content, self._origin(note))
            if self.spans.footnotes.setdefault(note.meta["name"], spans) is not spans:
                self._fault(_("This footnote's name is already taken. Rename it."), note)
        items: list[Item] = []
        while fence := self._gather(items, 0):
            self._fault(_("This `:::` belongs to no open block. Remove it."), fence)
        for note in self.notes:
            if note.meta["name"] not in self.spans.used_footnotes:
                message = _('The footnote "{name}" is never placed. Add "[^{name}]" or remove it.')
                self._fault(message.format(name=note.meta["name"]), note)
        return tuple(items)

    def _gather(self, items: list[Item], depth: int) -> Token | None:
        """Append to `items` up to the next closing `:::` or `::: else`, and return that token.

        Returns None at the end of the file.
        """
        for token in self.tokens:
            if token.type != "container":
                items.extend(self._items(token))
            elif token.content in ("", "else"):
                return token
            else:
                items.append(self._container(token, depth + 1))
        return None

    def _container(self, opening: Token, depth: int) -> Container:
        origin = self._origin(opening)
        if depth > limits.NESTING:
            message = _("Blocks are nested more than {limit} deep. Close each with `:::`.")
            raise refusal("limit", message.format(limit=limits.NESTING), origin)
        container = open_container(opening.content, origin, self.findings)
        items: list[Item] = []
        otherwise: list[Item] = []
        fence, divided = self._gather(items, depth), False
        while fence and fence.content == "else":
            if divided or container.name not in ("when", ""):
                self._fault(_("`::: else` belongs once inside `::: when`. Remove this one."), fence)
            fence, divided = self._gather(otherwise, depth), True
        if not fence:
            message = _("`::: {line}` is never closed. Add a line with `:::` where it ends.")
            self._fault(message.format(line=opening.content), opening)
        return replace(container, items=tuple(items), otherwise=tuple(otherwise))

    def _items(self, token: Token) -> Iterator[Item]:
        origin, meta = self._origin(token), token.meta
        spans = self.spans.read(token.content, origin)
        attributes = read_attributes(meta.get("braces"), CLAUSE_KEYS, origin, self.findings)
        indent = meta.get("indent", -1)
        # Points may stand within a bulleted list; anything else ends it.
        if not meta.get("marker", "").isalpha():
            self.indents = [outer for outer in self.indents if outer + 1 < indent]
        if token.type == "heading":
            yield SourceHeading(origin, meta["level"], spans, attributes)
        elif token.type == "marked":
            yield NumberedItem(origin, meta["marker"], spans, attributes)
        elif token.type == "table":
            yield self._table(token)
        elif token.type == "bullet":
            self.indents.append(indent)
            yield SourceParagraph(origin, spans, min(len(self.indents), _DEEPEST_BULLET))
        elif spans:
            yield SourceParagraph(origin, spans)

    def _table(self, token: Token) -> PipeTable:
        width = len(token.meta["align"])
        check_table_size(len(token.meta["rows"]), width, self._origin(token))
        rows = []
        for line, cells in token.meta["rows"]:
            origin = Origin(self.file, line + 1)
            if len(cells) > width:
                message = _(
                    'This row has {count} cells but the table has {width} columns, so "{text}" '
                    "would be lost. Remove a cell, or write \\| for a bar within one."
                ).format(count=len(cells), width=width, text=" | ".join(cells[width:]))
                self.findings.append(error("table", message, origin))
            padded = [*cells, *[""] * width][:width]
            rows.append(PipeRow(origin, tuple(self.spans.read(cell, origin) for cell in padded)))
        return PipeTable(self._origin(token), token.meta["align"], rows[0], tuple(rows[1:]))

    def _origin(self, token: Token) -> Origin:
        return Origin(self.file, token.map[0] + 1 if token.map else 0)

    def _fault(self, message: str, token: Token) -> None:
        self.findings.append(error("syntax", message, self._origin(token)))


def check_table_size(rows: int, columns: int, origin: Origin) -> None:
    if rows > limits.TABLE_ROWS or columns > limits.TABLE_COLUMNS:
        message = _("A table can have {rows} rows and {columns} columns at most. Split this one.")
        message = message.format(rows=limits.TABLE_ROWS, columns=limits.TABLE_COLUMNS)
        raise refusal("limit", message, origin)
