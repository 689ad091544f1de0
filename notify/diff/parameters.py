"""Finds the parameters that changed texts print, and which of them changed their value."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from builder.model import Clause, Inlines, Parameter, Value, walk_inlines
from notify.diff.changes import Change, ParameterChange
from notify.diff.describe import PREAMBLE
from notify.diff.match_rows import Line
from notify.diff.outline import Part
from notify.diff.passages import is_setting


@dataclass(frozen=True, slots=True)
class ParameterUse:
    """One place where the old or new text of a change prints a parameter, and with what value."""

    change: Change
    clause: Clause
    is_new: bool
    value: Value


def find_parameter_uses(changes: Iterable[Change]) -> dict[str, list[ParameterUse]]:
    """Where the changed texts print each setting, by parameter name. Moves are left out."""
    found = defaultdict(list)
    for change in changes:
        if (place := change.place) and change.kind not in ("moved", "renumbered"):
            sides = ((False, place.old, place.old_line), (True, place.new, place.new_line))
            for is_new, part, line in sides:
                for clause, content in _passages(change, part, line) if part else ():
                    for node in walk_inlines(content):
                        if isinstance(node, Parameter) and is_setting(node):
                            use = ParameterUse(change, clause, is_new, node.value)
                            found[_standard_name(node.name)].append(use)
    return found


def parameter_changes(uses: dict[str, list[ParameterUse]]) -> Iterator[ParameterChange]:
    """The parameters that are printed with one value in the old text and another in the new."""
    for name, places in uses.items():
        old, new = ({at.value for at in places if at.is_new == side} for side in (False, True))
        # The field of a loop's variable has many values, and is not one that someone changed.
        if len(old) == len(new) == 1 and old != new:
            clauses = {at.clause.id or PREAMBLE: at.clause.citation for at in places if at.is_new}
            keys = tuple(dict.fromkeys(at.change.key for at in places))
            yield ParameterChange(
                name, old.pop(), new.pop(), tuple(clauses), tuple(clauses.values()), keys
            )


def _standard_name(name: str) -> str:
    """A parameter's standard name: `company.name` is an alias of `provider.name`."""
    return "provider." + name.removeprefix("company.") if name.startswith("company.") else name


def _passages(change: Change, part: Part, line: Line | None) -> Iterator[tuple[Clause, Inlines]]:
    """The headings, paragraphs and cells that one side of a change covers, each with its clause."""
    if change.subject == "row":
        yield from ((part.clause, cell) for cell in (line.row.cells if line else ()))
        return
    whole = change.kind != "modified"
    for inner in part.walk() if whole else (part, *part.paragraphs):
        yield inner.clause, inner.content
        if inner.is_table:
            for row in (inner.table.header, *(inner.table.rows if whole else ())):
                yield from ((inner.clause, cell) for cell in (row.cells if row else ()))
