"""Ways to pair the items of an old list with those of a new one. No item is paired twice."""

import re
import zlib
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Generic, TypeVar

from rapidfuzz.distance import Indel

Item = TypeVar("Item", bound=Hashable)
SideBySide = Iterator[tuple[Item | None, Item | None]]
"""(old, new) items in one order, with None on the side that has nothing at that place."""

FEWEST_SHARED_WORDS = 5
"""The fewest words that two texts must share to count as related; fewer may be chance."""

MOST_COMPARISONS = 40_000
"""The most old-by-new comparisons to try. Past it, comparing each with each is given up."""

# A word's first six letters, "szolgá" of "szolgáltatónak": Hungarian inflects at the end.
_STEM = re.compile(r"(\w{1,6})\w*")
_SKETCH_LETTERS = 200_000


class Pairs(Generic[Item]):
    """A one-to-one pairing of old and new items, which each method extends with unpaired ones."""

    def __init__(self) -> None:
        self.new_of: dict[Item, Item] = {}
        self.old_of: dict[Item, Item] = {}

    def add(self, old: Item, new: Item) -> None:
        """Pair two items, unless either is already paired."""
        if old not in self.new_of and new not in self.old_of:
            self.new_of[old], self.old_of[new] = new, old

    def free(self, olds: Iterable[Item], news: Iterable[Item]) -> tuple[list[Item], list[Item]]:
        """Those of `olds` and of `news` that are not paired yet."""
        return (
            [old for old in olds if old not in self.new_of],
            [new for new in news if new not in self.old_of],
        )

    def unique(
        self,
        olds: Iterable[Item],
        news: Iterable[Item],
        key: Callable[[Item], Hashable],
        accept: Callable[[Item, Item], bool] = lambda old, new: True,
    ) -> None:
        """Pair an old and a new item if they share a key that no other unpaired item has.

        An empty key pairs nothing, and `accept` may refuse a pair.
        """
        olds, news = self.free(olds, news)
        if olds and news:
            after = _grouped(news, key)
            for name, group in _grouped(olds, key).items():
                if name and len(group) == len(after[name]) == 1 and accept(*group, *after[name]):
                    self.add(group[0], after[name][0])

    def in_turn(
        self, olds: Iterable[Item], news: Iterable[Item], key: Callable[[Item], Hashable]
    ) -> None:
        """Pair old and new items with equal keys, which may repeat; in order, where possible."""
        olds, news = self.free(olds, news)
        if not (olds and news):
            return
        codes: dict[Hashable, int] = {}
        spelled = [
            [codes.setdefault(key(item), len(codes)) for item in side] for side in (olds, news)
        ]
        for block in Indel.opcodes(*spelled).as_matching_blocks():
            for step in range(block.size):
                self.add(olds[block.a + step], news[block.b + step])
        olds, news = self.free(olds, news)
        after = _grouped(news, key)
        for name, group in _grouped(olds, key).items():
            for old, new in zip(group, after[name], strict=False):
                self.add(old, new)

    def best(self, scored: Iterable[tuple[float, Item, Item]]) -> None:
        """Pair (score, old, new) candidates, highest score first; among equals, the earliest."""
        for _score, old, new in sorted(scored, key=lambda entry: -entry[0]):
            self.add(old, new)

    def in_order(
        self,
        olds: Sequence[Item],
        news: Sequence[Item],
        weight: Callable[[Item], float] = lambda new: 1,
    ) -> list[tuple[int, int]]:
        """The (old, new) indexes of the pairs that kept their order; the other pairs have moved.

        Of the sets of pairs that stand in the same order in both lists, the one of most `weight`
        wins.
        """
        place = {old: index for index, old in enumerate(olds)}
        paired = [
            (place[self.old_of[new]], index)
            for index, new in enumerate(news)
            if self.old_of.get(new) in place
        ]
        if paired == sorted(paired):
            return paired
        return _heaviest_chain(paired, [weight(news[index]) for _old, index in paired], len(olds))

    def gaps(
        self, olds: Sequence[Item], news: Sequence[Item]
    ) -> Iterator[tuple[list[Item], list[Item]]]:
        """The unpaired old and new items in each gap between pairs, where both sides have some."""
        at_old = at_new = 0
        for old, new in [*self.in_order(olds, news), (len(olds), len(news))]:
            if old > at_old and new > at_new:
                before, after = self.free(olds[at_old:old], news[at_new:new])
                if before and after:
                    yield before, after
            at_old, at_new = old + 1, new + 1


def _one_after_another(removed: list[Item], added: list[Item]) -> SideBySide[Item]:
    yield from ((item, None) for item in removed)
    yield from ((None, item) for item in added)


def side_by_side(
    olds: list[Item],
    news: list[Item],
    chain: list[tuple[int, int]],
    between: Callable[[list[Item], list[Item]], SideBySide[Item]] = _one_after_another,
) -> SideBySide[Item]:
    """Merge two lists into one sequence of (old, new) items.

    `chain` holds the indexes of the items that stand together. Every other item gets None as its
    partner, in the order that `between` gives.
    """
    at_old = at_new = 0
    for old, new in chain:
        if old > at_old or new > at_new:
            yield from between(olds[at_old:old], news[at_new:new])
        yield olds[old], news[new]
        at_old, at_new = old + 1, new + 1
    yield from between(olds[at_old:], news[at_new:])


def sketch(text: str) -> str:
    """Encode a text as one character for each word's stem, so that `likeness` compares words."""
    stems = _STEM.findall(text[:_SKETCH_LETTERS].casefold())
    return "".join([chr(zlib.crc32(stem.encode(errors="replace")) % 0xD000) for stem in stems])


def likeness(old: str, new: str) -> float:
    """The similarity of two strings, from 0 to 1: the share that they have in common, in order."""
    return Indel.normalized_similarity(old, new) if old and new else 0.0


def _grouped(items: list[Item], key: Callable[[Item], Hashable]) -> dict[Hashable, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def _heaviest_chain(
    paired: list[tuple[int, int]], weights: list[float], size: int
) -> list[tuple[int, int]]:
    """The subsequence of index pairs whose old indexes rise and whose weights sum highest.

    A Fenwick tree holds the best chain that ends at each of the `size` old indexes.
    """
    tree = [(0.0, -1)] * (size + 1)
    previous, top = [], (0.0, -1)
    for index, ((place, _new), weight) in enumerate(zip(paired, weights, strict=True)):
        best, node = (0.0, -1), place
        while node:
            best, node = max(best, tree[node]), node & (node - 1)
        previous.append(best[1])
        best, node = (best[0] + weight, index), place + 1
        top = max(top, best)
        while node <= size:
            tree[node] = max(tree[node], best)
            node += node & -node
    chain, index = [], top[1]
    while index >= 0:
        chain.append(paired[index])
        index = previous[index]
    return chain[::-1]
