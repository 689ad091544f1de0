"""The redline of the whole text: the new version, with removed parts shown where they stood."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import groupby

from builder.model import Block, Blocks, Box, Clause
from notify.diff.alignment import Alignment, PartPair
from notify.diff.outline import Part, PartNode
from notify.redline.blocks import marked_block, marked_clause, with_mark
from notify.redline.marks import inserted


@dataclass(slots=True)
class _Branch:
    """A node of the redline's tree: a part of the old version, of the new one, or of both."""

    old: Part | None
    new: Part | None
    stressed: PartNode | None = None
    """For a moved part whose words changed too, the block to print, with those highlighted."""
    branches: list[_Branch] = field(default_factory=list)


def whole_redline(alignment: Alignment, stressed: Mapping[Part, PartNode]) -> Blocks:
    """The body of the full redline. `stressed` has the blocks to print for changed moved parts."""
    return _body(alignment, _tree(alignment.steps, stressed))


def added_or_removed(alignment: Alignment, steps: Iterable[PartPair]) -> Blocks:
    """The marked blocks of one added or removed clause or table, whose parts are in `steps`."""
    return _body(alignment, _tree([(alignment.old, alignment.new), *steps], {}))


def _tree(steps: list[PartPair], stressed: Mapping[Part, PartNode]) -> _Branch:
    """Nest the flat list of (old, new) parts into one tree that holds both versions."""
    # For each step, the parent of the next new part, which must still be open by then.
    awaited: list[Part | None] = [None]
    for _old, new in reversed(steps[1:]):
        awaited.append(new.parent if new else awaited[-1])
    root = _Branch(*steps[0])
    stack = [root]
    for (old, new), needed in zip(steps[1:], reversed(awaited), strict=False):
        depth = next((at for at, open_ in enumerate(stack) if needed and open_.new is needed), 0)
        if old and not new:
            homes = (at for at, open_ in enumerate(stack) if open_.old is old.parent)
            depth = max(depth, next(homes, min(len(old.ancestors), len(stack) - 1)))
        del stack[depth + 1 :]
        part = new or old
        assert part
        branch = _Branch(old, new, stressed.get(part))
        stack[-1].branches.append(branch)
        if part.is_clause:
            stack.append(branch)
    return root


def _body(alignment: Alignment, parent: _Branch) -> Blocks:
    body: list[Block] = []
    boxes = _boxes(parent.branches)
    for box, run in groupby(zip(boxes, parent.branches, strict=True), lambda entry: entry[0]):
        blocks = tuple(block for _box, branch in run for block in _blocks(alignment, branch))
        marks = {block.mark for block in blocks}
        if not box:
            body += blocks
        elif len(marks) == 1:
            body.append(Box(_unmarked(blocks), mark=marks.pop()))
        else:
            body.append(Box(blocks))
    return tuple(body)


def _boxes(branches: list[_Branch]) -> list[int]:
    """For each branch, an id of the box that it is in, or 0. Deleted text joins an adjacent box."""
    found = [id(branch.new.box) if branch.new and branch.new.box else 0 for branch in branches]
    for index, branch in enumerate(branches):
        if branch.old and not branch.new and branch.old.box:
            beside = found[max(index - 1, 0) : index + 2]
            found[index] = next(filter(None, beside), id(branch.old.box))
    return found


def _blocks(alignment: Alignment, branch: _Branch) -> Blocks:
    old, new = branch.old, branch.new
    part = new or old
    assert part
    clause = branch.stressed or part.node
    if not isinstance(clause, Clause):
        if branch.stressed:
            return (with_mark(clause, "inserted" if new else "deleted"),)
        return marked_block(alignment, old, new)
    body = _body(alignment, branch)
    if old and new:
        return (marked_clause(alignment, old.clause, clause, body),)
    if old:
        return (with_mark(replace(clause, body=_unmarked(body)), "deleted"),)
    if all(block.mark == "inserted" for block in body):
        return (replace(clause, body=_unmarked(body), mark="inserted"),)
    # A heading put above text that was already there.
    return (replace(clause, heading=inserted(clause.heading), old_number="", body=body),)


def _unmarked(blocks: Blocks) -> Blocks:
    return tuple(replace(block, mark="") for block in blocks)
