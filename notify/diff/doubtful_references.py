"""Finds references whose meaning an edit may have altered, which only the author can judge."""

from collections.abc import Iterator

from builder.findings import Origin
from builder.model import Clause
from notify.diff.alignment import Alignment
from notify.diff.outline import Part
from notify.diff.references import RedirectedReference
from notify.diff.typed_references import with_foreign_targets


def redirected_if_ours(alignment: Alignment) -> Iterator[tuple[RedirectedReference, Origin]]:
    """The references that seem to cite another document, but change target if they cite ours."""

    def read(part: Part, reading: str) -> str:
        path = [one.clause for one in (*part.ancestors, part) if one.is_clause and one.parent]
        return with_foreign_targets(reading, part.targets, part.node, path)

    for old, before, new, after, origin in _paired_texts(alignment):
        # "\x01" opens each reference in a reading.
        if "\x01" in (foreign := read(old, before)):
            found = alignment.references.redirected(foreign, read(new, after))
            yield from ((one, origin) for one in found)


def altered_ranges(alignment: Alignment) -> Iterator[tuple[str, Clause, Origin]]:
    """Each cited range, such as "(1)–(3)", that gained or lost a clause.

    Yields the range as printed, one such clause, and the source line of the text that cites it.
    """
    for _old, before, _new, after, origin in _paired_texts(alignment):
        if after.count("\x01") > 1:  # A range takes two references.
            for words, clause in alignment.references.altered_ranges(before, after):
                yield words, clause, origin


def _paired_texts(alignment: Alignment) -> Iterator[tuple[Part, str, Part, str, Origin]]:
    """Each heading, paragraph, caption and row that both versions have.

    Yields the old part and its text, the new part and its text, and the new text's source line.
    """
    for old, new in alignment.pairs.new_of.items():
        yield old, old.reading, new, new.reading, new.node.origin
        if new.is_table:
            yield old, " | ".join(old.header), new, " | ".join(new.header), new.node.origin
            for before, after in alignment.tables[new].pairs.new_of.items():
                rows = " | ".join(before.readings), " | ".join(after.readings)
                yield old, rows[0], new, rows[1], after.row.origin
