"""One version as a tree of clauses, paragraphs and tables, each linked to its parent.

Boxes and page breaks are formatting, and are not parts of the tree.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from functools import cached_property
from typing import assert_never, cast

from builder.model import Blocks, Box, Clause, Inlines, PageBreak, Paragraph, Table
from builder.text.targets import Targets
from notify.diff.pairs import sketch
from notify.diff.passages import join_lines, printed_text, reading, unnumbered
from notify.diff.typed_references import with_targets

PartNode = Clause | Paragraph | Table


class Part:
    """A clause, paragraph or table in the diff's tree of one version, with its parent and parts.

    The root is a clause without an id or a number.
    """

    def __init__(self, node: PartNode, parent: Part | None = None, box: Box | None = None) -> None:
        self.node = node
        self.parent = parent
        self.box = box
        self.parts: list[Part] = []
        self.typed: Blocks = (node,)
        """The blocks that the part stands for: its node, or the paragraphs it was joined from."""
        self.is_clause = isinstance(node, Clause)
        self.is_table = isinstance(node, Table)
        self.is_paragraph = isinstance(node, Paragraph)
        self.targets: Targets = parent.targets if parent else Targets(self.clause.body)
        """The index of the whole version's clauses, for looking up typed references."""
        self._path: tuple[Clause, ...] = parent._path if parent else ()
        if parent and isinstance(node, Clause):
            self._path += (node,)
        self.reading = self._read(self.content)
        """The part's heading, caption or text as a string, with reference targets marked."""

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
        """The part's own clause if it is one, or else the clause that holds it."""
        return self.node if isinstance(self.node, Clause) else cast(Part, self.parent).clause

    @property
    def table(self) -> Table:
        return cast(Table, self.node)

    @property
    def paragraphs(self) -> list[Part]:
        return [part for part in self.parts if part.is_paragraph]

    @property
    def ancestors(self) -> list[Part]:
        """The clauses around the part, outermost first, without the root."""
        return [*self.parent.ancestors, self.parent] if self.parent and self.parent.parent else []

    @cached_property
    def header(self) -> tuple[str, ...]:
        """The text of a table's header cells, with the targets of references marked."""
        return tuple(map(self._read, self.table.header.cells)) if self.table.header else ()

    @cached_property
    def rows(self) -> list[tuple[str, ...]]:
        """The text of each cell of a table's rows, with the targets of references marked."""
        return [tuple(map(self._read, row.cells)) for row in self.table.rows]

    @cached_property
    def signature(self) -> str:
        """All the text in the part, as a key for finding the same part in the other version.

        Clause numbers, the numbers in references and the order of table rows do not affect it.
        """
        if self.is_table:
            rows = sorted(unnumbered(" | ".join(row)) for row in self.rows)
            return join_lines(
                [unnumbered(self.reading), unnumbered(" | ".join(self.header)), *rows]
            )
        inner = (part.signature for part in self.parts)
        return " ".join(filter(None, [unnumbered(self.reading), *inner]))

    @cached_property
    def sketch(self) -> str:
        """The part's whole text as one character for each word, for measuring likeness."""
        return sketch(self.signature)

    def walk(self, skip: Container[Part] = ()) -> Iterator[Part]:
        """This part and all inside it, in reading order, leaving out the subtrees in `skip`."""
        waiting = [self]
        while waiting:
            yield (part := waiting.pop())
            if part.parts:
                waiting += [inner for inner in reversed(part.parts) if inner not in skip]

    def own_text(self) -> str:
        """The printed heading and paragraphs of a clause, or the caption and header of a table."""
        if self.is_table:
            return printed_text(join_lines([self.reading, " | ".join(self.header)]))
        return printed_text(join_lines(part.reading for part in (self, *self.paragraphs)))

    def whole_text(self, skip: Container[Part] = ()) -> str:
        """All the printed text in the part, with its sub-clauses' numbers, except for `skip`."""
        if self.is_table:
            return join_lines(
                [self.own_text(), *(printed_text(" | ".join(row)) for row in self.rows)]
            )
        texts = [printed_text(self.reading)]
        for part in self.parts:
            if part not in skip:
                number = part.clause.number if part.is_clause else ""
                texts.append(f"{number} {part.whole_text(skip)}".strip())
        return join_lines(texts)


def outline(body: Blocks) -> Part:
    """Build the tree of parts for a document's body, and return its root."""
    root = Part(Clause("", "section", "", body=body))
    _fill(root, body, None)
    return root


def _fill(parent: Part, blocks: Blocks, box: Box | None) -> None:
    """Add `blocks` to `parent` as parts, unwrapping boxes and dropping empty paragraphs."""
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
