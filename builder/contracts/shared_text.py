"""Filling the contract's wording once for all the subscribers for whom it reads the same."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace

from builder.findings import Refusal
from builder.model import Block, Blocks, Document, PageBreak, transform
from builder.resolve import WordingTemplate
from builder.resolve.parameters import Values
from builder.runtime.recent import RecentValues


class SharedText:
    """Fills a contract's wording, and reuses the text around the slots between subscribers.

    Subscribers share a text only if they agree in every field of `order` that the wording has read.
    So a wording that prints `{{ order.name }}` is filled for each name.
    """

    def __init__(self, wording: WordingTemplate) -> None:
        self._wording = wording
        self._fields_read: set[str] = set()
        self._texts: RecentValues[Hashable, Document] = RecentValues(64)

    def fill(
        self, key: Hashable, values: Values, order: Values, slots: Mapping[str, Blocks]
    ) -> Document:
        """Fill the wording with `values` and `order`. An equal `key` must mean equal `values`."""

        def full_key() -> Hashable:
            fields = tuple((name, repr(order[name])) for name in sorted(self._fields_read))
            # A box around an empty slot is left out.
            return key, fields, tuple((name, bool(blocks)) for name, blocks in slots.items())

        if not (shared := self._texts.get(full_key())):
            markers = {name: blocks and (_SlotMarker(name),) for name, blocks in slots.items()}
            watched = _WatchedFields(order, self._fields_read)
            try:
                shared = self._wording.fill({**values, "order": watched}, markers)
            except Refusal:
                # The markers may be the fault: `::: table` around a slot needs the table itself.
                return self._wording.fill({**values, "order": order}, slots)
            self._texts.put(full_key(), shared)

        def filled(block: Block) -> Block | Blocks:
            return slots[block.name] if isinstance(block, _SlotMarker) else block

        return replace(shared, body=transform(shared.body, filled))


@dataclass(frozen=True, slots=True)
class _SlotMarker(PageBreak):
    """Holds the place of a slot in a shared text. It is a block without words, never printed."""

    name: str


class _WatchedFields(Mapping[str, object]):
    """A mapping that adds to `read` the name of each value that is taken from it."""

    def __init__(self, fields: Values, read: set[str]) -> None:
        self._fields, self._read = fields, read

    def __getitem__(self, name: str) -> object:
        value = self._fields[name]
        self._read.add(name)
        return value

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)
