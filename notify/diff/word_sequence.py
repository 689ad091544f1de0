"""A text as one sequence of words, clause numbers included, beside the blocks that hold them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, assert_never

from builder.model import Blocks, Box, Clause, Inlines, PageBreak, Paragraph, Table, Text, text
from builder.text.flat import FlatText, Leaf, rebuild
from notify.diff.outline import PartNode

Role = Literal["number", "text", "cell"]

# A number with its minus ("-1,5", but "10-20" is three words), a run of letters, or any other sign.
_WORD = re.compile(r"(?:(?<!\S)[-−–])?\d+(?:[.,]\d+)*|[^\W\d]+|\S")
_SPACE = Leaf(Text(" "), " ", ())


@dataclass(eq=False, slots=True)
class SequenceBlock:
    """A paragraph, a table, or a clause's number and heading, as a range of a `WordSequence`."""

    node: PartNode
    parent: SequenceBlock | None
    box: Box | None
    start: int
    """The index of the block's first word in the sequence."""
    slots: list[SequenceSlot] = field(default_factory=list)

    @property
    def end(self) -> int:
        return self.slots[-1].end


@dataclass(eq=False, frozen=True, slots=True)
class SequenceSlot:
    """One clause number, heading, paragraph, caption or cell, with the index range of its words."""

    unit: SequenceBlock
    role: Role
    column: int
    content: Inlines
    flat: FlatText
    start: int
    end: int


class SequenceWord(NamedTuple):
    """A word, number or sign of a `WordSequence`, with the heading, paragraph or cell it is in."""

    text: str
    slot: SequenceSlot
    start: int
    end: int
    """With `start`, the word's span in the text of its slot."""


class WordSequence:
    """All the words of a document in reading order, each linked to the block that holds it."""

    def __init__(self, body: Blocks) -> None:
        self.words: list[SequenceWord] = []
        self.units: list[SequenceBlock] = []
        self._read(body, None, None)
        self.texts = [word.text for word in self.words]

    def _read(self, blocks: Blocks, parent: SequenceBlock | None, box: Box | None) -> None:
        for block in blocks:
            match block:
                case Box():
                    self._read(block.body, parent, box or block)
                case Clause() | Paragraph() | Table():
                    unit = SequenceBlock(block, parent, box, len(self.words))
                    self.units.append(unit)
                    for role, column, content in _contents(block):
                        self._add(unit, role, column, content)
                    if isinstance(block, Clause):
                        self._read(block.body, unit, None)
                case PageBreak():
                    pass
                case _:
                    assert_never(block)

    def _add(self, unit: SequenceBlock, role: Role, column: int, content: Inlines) -> None:
        flat, start = FlatText(content), len(self.words)
        found = list(_WORD.finditer(flat.text))
        slot = SequenceSlot(unit, role, column, content, flat, start, start + len(found))
        unit.slots.append(slot)
        self.words += (SequenceWord(word[0], slot, *word.span()) for word in found)

    def opens_slot(self, place: int) -> bool:
        """Whether word number `place` begins a heading, paragraph or cell, or is past the end."""
        return place == len(self.words) or self.words[place].slot.start == place

    def is_spaced(self, place: int) -> bool:
        """Whether white space or a break stands before the word at index `place`."""
        return self.opens_slot(place) or self.words[place - 1].end < self.words[place].start

    def cut(self, start: int, end: int, spaced: Mapping[int, bool]) -> Inlines:
        """The words from index `start` to `end` as running text, with their styles.

        `spaced` says, by a word's index, whether to put a space before it, whatever the text had.
        """
        breaks = [at for at in range(start + 1, end) if at in spaced or self.opens_slot(at)]
        if start == end:
            return ()
        slot = self.words[start].slot
        if not breaks and (slot.start, slot.end) == (start, end):
            return slot.content
        leaves: list[Leaf] = []
        for first, after in zip([start, *breaks], [*breaks, end], strict=True):
            if leaves and spaced.get(first, True):
                leaves.append(_SPACE)
            word = self.words[first]
            leaves += word.slot.flat.cut(word.start, self.words[after - 1].end)
        return rebuild(leaves)


def words_in(line: str) -> list[str]:
    return _WORD.findall(line)


def _contents(node: PartNode) -> Iterator[tuple[Role, int, Inlines]]:
    """The role, column and text of a block's number, heading, paragraph, caption or cells."""
    if isinstance(node, Clause):
        yield "number", 0, text(node.number)
        yield "text", 0, node.heading
    elif isinstance(node, Paragraph):
        yield "text", 0, node.content
    else:
        yield "text", 0, node.caption
        for row in node.all_rows:
            yield from (("cell", column, cell) for column, cell in enumerate(row.cells))
