"""One version as a tree of parts that know their place. Boxes and page breaks are formatting."""

from __future__ import annotations

from collections.abc import Container, Iterator
from functools import cached_property
from typing import assert_never, cast

from builder.model import Blocks, Box, Clause, Inlines, PageBreak, Paragraph, Table
from builder.text.targets import Targets
from notify.diff.pairs import sketch
from notify.diff.passages import lines, reading, shown, unnumbered
from notify.diff.typed_references import with_targets

Node = Clause | Paragraph | Table


class Part:
    """A clause, paragraph or table. The root is a clause without an id or a number."""

    def __init__(self, node: Node, parent: Part | None = None, box: Box | None = None) -> None:
        self.node = node
        self.parent = parent
        self.box = box
        self.parts: list[Part] = []
        self.typed: Blocks = (node,)
        """The paragraphs that it was joined from, where only the breaks between them changed."""
        self.is_clause = isinstance(node, Clause)
        self.is_table = isinstance(node, Table)
        self.is_paragraph = isinstance(node, Paragraph)
        self.targets: Targets = parent.targets if parent else Targets(self.clause.body)
        """Of the whole version."""
        self._path: tuple[Clause, ...] = parent._path if parent else ()
        if parent and isinstance(node, Clause):
            self._path += (node,)
        self.reading = self._read(self.content)

    def _read(self, content: Inlines) -> str:
        return with_targets(reading(content), self.targets, self.node, self._path)

    @property
    def content(self) -> Inlines:
        """A clause's heading, a table's caption or a paragraph's text."""
        if isinstance(self.node, Clause):
            return self.node.heading
        return self.node.caption if isinstance(self.node, Table) else self.node.content

    @property
    def clause(self) -> Clause:
        """Itself, or the clause that holds it."""
        return self.node if isinstance(self.node, Clause) else cast(Part, self.parent).clause

    @property
    def table(self) -> Table:
        return cast(Table, self.node)

    @property
    def paragraphs(self) -> list[Part]:
        return [part for part in self.parts if part.is_paragraph]

    @property
    def ancestors(self) -> list[Part]:
        """The clauses around it, outermost first, without the root."""
        return [*self.parent.ancestors, self.parent] if self.parent and self.parent.parent else []

    @cached_property
    def header(self) -> tuple[str, ...]:
        return tuple(map(self._read, self.table.header.cells)) if self.table.header else ()

    @cached_property
    def rows(self) -> list[tuple[str, ...]]:
        return [tuple(map(self._read, row.cells)) for row in self.table.rows]

    @cached_property
    def signature(self) -> str:
        """All its words, apart from computed numbers and the order of table rows."""
        if self.is_table:
            rows = sorted(unnumbered(" | ".join(row)) for row in self.rows)
            return lines([unnumbered(self.reading), unnumbered(" | ".join(self.header)), *rows])
        inner = (part.signature for part in self.parts)
        return " ".join(filter(None, [unnumbered(self.reading), *inner]))

    @cached_property
    def sketch(self) -> str:
        return sketch(self.signature)

    def walk(self, skip: Container[Part] = ()) -> Iterator[Part]:
        """Itself and all that it holds, in reading order."""
        waiting = [self]
        while waiting:
            yield (part := waiting.pop())
            if part.parts:
                waiting += [inner for inner in reversed(part.parts) if inner not in skip]

    def own_text(self) -> str:
        """A clause's heading and paragraphs; a table's caption and header."""
        if self.is_table:
            return shown(lines([self.reading, " | ".join(self.header)]))
        return shown(lines(part.reading for part in (self, *self.paragraphs)))

    def whole_text(self, skip: Container[Part] = ()) -> str:
        """Everything in it, with the numbers of its sub-clauses."""
        if self.is_table:
            return lines([self.own_text(), *(shown(" | ".join(row)) for row in self.rows)])
        texts = [shown(self.reading)]
        for part in self.parts:
            if part not in skip:
                number = part.clause.number if part.is_clause else ""
                texts.append(f"{number} {part.whole_text(skip)}".strip())
        return lines(texts)


def outline(body: Blocks) -> Part:
    root = Part(Clause("", "section", "", body=body))
    _fill(root, body, None)
    return root


def _fill(parent: Part, blocks: Blocks, box: Box | None) -> None:
    for block in blocks:
        match block:
            case Box():
                _fill(parent, block.body, box or block)
            case Clause() | Paragraph() | Table():
                part = Part(block, parent, box)
                if isinstance(block, Clause):
                    _fill(part, block.body, None)
                if part.reading or not part.is_paragraph:
                    parent.parts.append(part)
            case PageBreak():
                pass
            case _:
                assert_never(block)
