"""Pairs the parts of two versions. The changes and the redline are both read from this."""

from collections.abc import Iterator
from dataclasses import dataclass

from builder.model import Blocks
from builder.prices.scopes import ParameterScopes
from notify.diff.match_blocks import match_blocks
from notify.diff.match_clauses import match_clauses
from notify.diff.match_rows import Line, TableMatch, match_rows
from notify.diff.outline import Part, outline
from notify.diff.pairs import Pairs, side_by_side
from notify.diff.references import ReferenceComparer

PartPair = tuple[Part | None, Part | None]
"""An old and a new part that stand side by side; None on the side that has nothing there."""

# Far above any text's length, so that the fewest moves win and length only breaks a tie.
_ONE_MOVE = 10**9


@dataclass(frozen=True, slots=True)
class Place:
    """Where a change lies: its clause or table in each version, and its row if it has one."""

    old: Part | None
    new: Part | None
    old_line: Line | None = None
    new_line: Line | None = None


class Alignment:
    """Which clause, paragraph, table and row of the old version became which of the new one."""

    def __init__(
        self, old: Blocks, new: Blocks, *, trust_ids: bool, owners: ParameterScopes
    ) -> None:
        self.owners = owners
        """Tells which plans each parameter of the new version's price list concerns."""
        self.old, self.new = outline(old), outline(new)
        self.pairs = match_clauses(self.old, self.new, trust_ids=trust_ids)
        match_blocks(self.old, self.new, self.pairs)
        self.references = ReferenceComparer(self.pairs)
        self.tables: dict[Part, TableMatch] = {
            after: match_rows(before, after)
            for after, before in self.pairs.old_of.items()
            if after.is_table
        }
        """The pairing of rows and columns for each table in both versions, by the new table."""
        self.apart = {
            part for pair in self.pairs.new_of.items() for part in pair if not part.is_paragraph
        }
        """The clauses and tables, old and new, that have a partner in the other version.

        Each is compared on its own, so the text of an added or removed clause leaves them out.
        """
        self.settled = _settled(self.pairs)
        """The new parts that did not move: they kept their parent, and their order within it."""
        self.steps = list(self._steps())
        """The (old, new) parts in one reading order. A moved part comes once for each side."""
        self.in_place = {after for before, after in self.steps if before and after}
        """The new parts that kept their place in reading order, even if their parent changed."""

    def paragraph_steps(self, old: Part, new: Part) -> list[PartPair]:
        """The paragraphs of two paired clauses as (old, new) pairs, in one reading order.

        An added, removed or moved paragraph has None on one side. Sub-clauses are left out.
        """
        olds, news = old.paragraphs, new.paragraphs
        place = {part: index for index, part in enumerate(olds)}
        chain = [
            (place[self.pairs.old_of[part]], index)
            for index, part in enumerate(news)
            if part in self.settled
        ]
        return list(side_by_side(olds, news, chain))

    def _steps(self) -> Iterator[PartPair]:
        olds, news = list(self.old.walk()), list(self.new.walk())
        anchored = {self.new}
        for part in news:
            if part in self.settled and part.parent in anchored:
                anchored.add(part)
        chain = self.pairs.in_order(
            olds, news, lambda part: _ONE_MOVE if part in anchored else 1 + len(part.reading)
        )
        return side_by_side(olds, news, chain, _interleaved)


def _settled(pairs: Pairs[Part]) -> set[Part]:
    """The new parts that kept their parent and their order among its other parts."""
    return {
        new.parts[index]
        for old, new in pairs.new_of.items()
        if old.is_clause
        for _old, index in pairs.in_order(
            old.parts, new.parts, lambda part: _ONE_MOVE + len(part.signature)
        )
    }


def _interleaved(removed: list[Part], added: list[Part]) -> Iterator[PartPair]:
    """Put the removed and the added parts between two unchanged ones into one reading order.

    A removed part comes first, unless it would close a clause that the added part belongs to.
    """
    at_old = at_new = 0
    while at_old < len(removed) and at_new < len(added):
        old, new = removed[at_old], added[at_new]
        if (len(old.ancestors), not old.is_clause) >= (len(new.ancestors), not new.is_clause):
            yield old, None
            at_old += 1
        else:
            # An inserted clause is never interrupted by deleted text.
            end = at_new + 1
            while end < len(added) and new in added[end].ancestors:
                end += 1
            yield from ((None, part) for part in added[at_new:end])
            at_new = end
    yield from ((part, None) for part in removed[at_old:])
    yield from ((None, part) for part in added[at_new:])
