"""The redline in a terminal. [-Deleted-] and {+inserted+} words read the same without colour."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from click import style

from builder.messages import _
from builder.resolve.plan_tables import GENERATED
from builder.text.flat import printable
from notify.diff.changes import Change, Comparison, Edit
from notify.diff.words import edits
from notify.redline.summary import labels

_COLOURS = {"added": "green", "removed": "red", "modified": "yellow", "moved": "cyan"}
_MARKS = {"deleted": ("[-", "-]", "red"), "inserted": ("{+", "+}", "green")}
_INDENT = "    "
_MOST_ROWS = 5


def terminal_summary(
    title: str, comparison: Comparison, notes: Mapping[str, str] | None = None
) -> str:
    """A comparison as coloured terminal text: each change, then amounts, plans and parameters.

    `notes` holds a sentence to print under a change, by the change's key.
    """
    lines = [style(printable(title), bold=True), labels.tally(comparison)]
    changes = (change for change in comparison.changes if change.kind != "renumbered")
    notes = notes or {}
    for _table, run in groupby(changes, key=_table_of):
        if len(rows := list(run)) > _MOST_ROWS:
            lines += ["", *_rows(rows, notes)]
        else:
            for change in rows:
                lines += ["", *_change(change, comparison, notes.get(change.key, ""))]
    sections = {
        _("Renumbered"): labels.renumbering(comparison),
        _("Amounts"): _aligned(labels.fee_rows(comparison)),
        _("Plans"): _aligned(map(labels.plan_cells, comparison.plans)),
        _("Parameters"): _aligned(labels.parameter_cells(comparison)),
    }
    for name, entries in sections.items():
        if entries:
            lines += [
                "",
                style(name, bold=True),
                *(_INDENT + printable(entry) for entry in entries),
            ]
    return "\n".join(lines)


def _change(change: Change, comparison: Comparison, note: str) -> Iterator[str]:
    kind = style(labels.kinds()[change.kind].upper(), fg=_COLOURS[change.kind], bold=True)
    yield f"{kind} {printable(labels.place(change))} {style(f'#{change.id}', dim=True)}"
    if change.row and change.kind == "modified":
        yield from (_INDENT + cell for cell in _cells(change))
    else:
        yield from (_INDENT + line for line in _marked(labels.excerpt(change)).splitlines() if line)
    for remark in filter(None, [*labels.remarks(change, comparison), note]):
        yield _INDENT + style(f"» {printable(remark)}", italic=True)


def _table_of(change: Change) -> object:
    """A grouping key that the modified rows of one table share; other changes have their own."""
    return change.key.split("/")[:2] if change.row and change.kind == "modified" else change.key


def _rows(changes: Sequence[Change], notes: Mapping[str, str]) -> Iterator[str]:
    """The lines for many modified rows of one table, one line for each row.

    Rows in which only values of plans.toml changed are just counted, since those are listed later.
    """
    first = changes[0]
    kind = style(labels.kinds()[first.kind].upper(), fg=_COLOURS[first.kind], bold=True)
    place = printable(labels.place(replace(first, subject="table")))
    yield f"{kind} {place} {style(f'#{first.id}', dim=True)}"
    typed = [one for one in changes if not _is_listed(one)]
    yield from (f"{_INDENT}{printable(one.title)}  {'; '.join(_cells(one))}" for one in typed)
    if count := len(changes) - len(typed):
        yield _INDENT + _("Rows whose new values are listed below: {count}").format(count=count)
    remarks = dict.fromkeys(filter(None, (notes.get(change.key) for change in changes)))
    if len(remarks) > _MOST_ROWS:
        # A note reads "consequence; plans". Drop the plans, which differ from row to row.
        remarks = dict.fromkeys(remark.partition("; ")[0] for remark in remarks)
    yield from (_INDENT + style(f"» {printable(remark)}", italic=True) for remark in remarks)


def _is_listed(change: Change) -> bool:
    """Whether only values from plans.toml changed in a row."""
    assert change.row
    cells = (cell.listed for cell in change.row.cells if cell.changed)
    return change.row.table.id in GENERATED or all(cells)


def _cells(change: Change) -> Iterator[str]:
    for cell in change.row.cells if change.row else ():
        if cell.changed:
            words = _marked(edits(cell.old, cell.new))
            yield f"{cell.column}: {words}" if cell.column else words


def _marked(found: Iterable[Edit]) -> str:
    """The edits as text with [-deleted-] and {+inserted+} words.

    Each line has its own marks, so that none is lost to a pager or to grep.
    """
    return "".join(edit.text if edit.action == "kept" else _mark(edit) for edit in found)


def _mark(edit: Edit) -> str:
    opening, closing, colour = _MARKS[edit.action]
    return re.sub(".+", lambda line: style(opening + line[0] + closing, fg=colour), edit.text)


def _aligned(rows: Iterable[Sequence[str]]) -> list[str]:
    """The rows as lines like "name  old → new  (more)", with the names padded to one width."""
    listed = list(rows)
    width = min(max((len(row[0]) for row in listed), default=0), 60)
    return [
        f"{name:<{width}}  {old} → {new}" + "".join(f"  ({each})" for each in more if each)
        for name, old, new, *more in listed
    ]
