"""Sorting the differences between the sources and the Word file into separate edits."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby, takewhile

from builder.render.docx.units import ComparedUnit, report_text
from builder.roundtrip.edits.adding import new_blocks, new_rows, row_place
from builder.roundtrip.edits.edit import START, SourceEdit
from builder.roundtrip.edits.places import (
    Conditions,
    InsertionPoint,
    choose_place,
    clause_conditions,
    conditions,
    spacing,
)
from builder.roundtrip.edits.removing import moved_lines, moved_rows, removals, whole_tables
from builder.roundtrip.edits.rewording import reworded
from builder.roundtrip.edits.text import LAST, SpliceWriter, unused_footnotes
from builder.roundtrip.edits.values import LiveValues
from builder.roundtrip.pairing import pair
from builder.roundtrip.report import Action, CannotCarryOver, WordEdit, excerpts
from builder.roundtrip.sources.printed import PrintedTerms
from builder.roundtrip.sources.splices import Splice


class EditPlan:
    """Works out the edits that make the sources print the `wanted` units.

    The results are in `edits`, and in `left` for the differences that cannot be carried over.
    Throughout, `i` is an index of the old units and `j` of the new ones.
    """

    def __init__(self, printed: PrintedTerms, wanted: Sequence[ComparedUnit]) -> None:
        self.printed, self.old, self.new = printed, printed.units, list(wanted)
        self.edits: list[SourceEdit] = []
        self.left: list[tuple[WordEdit, ComparedUnit | None]] = []
        """The report entries of the edits that cannot be carried over, each with its wanted unit.

        If the sources end up printing that unit anyway, the entry is dropped.
        """
        pairing = pair(self.old, wanted)
        self.staying, self.moved = pairing.staying, pairing.moved
        self.partners = dict(sorted((self.staying | self.moved).items()))
        self.gone = sorted(set(range(len(self.old))) - set(self.partners.values()))
        changed = {j: i for j, i in self.partners.items() if self.old[i].key != self.new[j].key}
        self.values = LiveValues(printed, (self.old[i] for i in (*changed.values(), *self.gone)))
        self.taken: set[str] = set()
        self.places: dict[SourceEdit, InsertionPoint] = {}
        for j, i in changed.items():
            self._reword(i, self.new[j])
        for _offset, run in groupby(enumerate(self.gone), lambda entry: entry[1] - entry[0]):
            indexes = tuple(index for _at, index in run)
            entries = self._entries("removed", indexes)
            self._attempt(entries, partial(self._remove, entries, indexes))
        self._place_all()

    def _writer(self) -> SpliceWriter:
        return SpliceWriter(self.printed, self.values, self.taken)

    def _attempt(
        self, entries: Sequence[WordEdit], make: Callable[[], SourceEdit]
    ) -> SourceEdit | None:
        """Add and return the edit that `make` builds; if it fails, record `entries` as left."""
        try:
            self.edits.append(make())
        except CannotCarryOver as fault:
            self.left += ((fault.reported(entry), None) for entry in entries)
            return None
        return self.edits[-1]

    def _entries(self, action: Action, indexes: Sequence[int]) -> tuple[WordEdit, ...]:
        units = [self.old[index] for index in indexes]
        return tuple(
            self.printed.report_entry(action, unit, report_text(unit), "") for unit in units
        )

    def _reword(self, index: int, new: ComparedUnit) -> None:
        old, writer = self.old[index], self._writer()

        def entry(before: ComparedUnit, after: ComparedUnit) -> WordEdit:
            texts = [report_text(unit) for unit in (before, after)]
            if texts[0] == texts[1]:
                texts = [
                    f"{report_text(u)} ({u.kind} {u.level or ''}".strip() + ")"
                    for u in (old, after)
                ]
            return self.printed.report_entry("changed", old, *excerpts(*texts))

        new = replace(new, number=old.number) if new.kind == old.kind else new
        try:
            result = replace(reworded(index, new, writer), number=new.number)
        except CannotCarryOver as fault:
            self.left.append((fault.reported(entry(old, new)), new))
            return
        if result.key != old.key:
            self.edits.append(
                SourceEdit((entry(old, result),), (*writer.splices,), {index: result})
            )
        faults = writer.left
        if not faults and result.key != new.key:
            faults = [CannotCarryOver("unplaced")]
        self.left += dict.fromkeys((fault.reported(entry(result, new)), new) for fault in faults)

    def _remove(self, entries: tuple[WordEdit, ...], indexes: tuple[int, ...]) -> SourceEdit:
        splices = removals(self.printed, [self.old[index] for index in indexes])
        return SourceEdit(entries, tuple(splices), removed=indexes)

    def _place_all(self) -> None:
        """Plan an edit for each run of new or moved units, after the last unit that stayed."""
        anchor = START
        for stays, group in groupby(range(len(self.new)), self.staying.__contains__):
            indexes = list(group)
            if stays:
                anchor = self.staying[indexes[-1]]
                continue
            previous: SourceEdit | None = None
            for at, piece in enumerate(self._pieces(indexes)):
                moves = piece[0] in self.moved
                entries = self._placed_entries(piece, anchor, moves)
                make = partial(self._move if moves else self._add, entries, piece, anchor, previous)
                previous = self._attempt(entries, make if previous or not at else _refuse_dependent)
                for run in self._additions_within(piece) if moves else ():
                    inner = self.moved[run[0] - 1]
                    entries = self._placed_entries(run, inner, False)
                    make = partial(self._add, entries, run, inner, previous, within=True)
                    self._attempt(entries, make if previous else _refuse_dependent)

    def _pieces(self, indexes: list[int]) -> Iterator[list[int]]:
        """Split the indexes of neighbouring new and moved units into groups, one for each edit.

        A group is a block that moved as one, with any units added inside it, or a run of new units.
        """
        while indexes:
            size = 1
            for at, j in enumerate(indexes[1:], 1):
                last = indexes[size - 1]
                if last in self.moved and j not in self.moved:
                    continue
                if not self._continues_piece(indexes[0], last, j):
                    break
                size = at + 1
            yield indexes[:size]
            indexes = indexes[size:]

    def _continues_piece(self, first: int, last: int, j: int) -> bool:
        """Whether the new unit `j` belongs to the group that runs from `first` to `last`."""
        if last not in self.moved:
            alike = self._existing_table(last) == self._existing_table(j)
            return j not in self.moved and alike and self.new[j].rank >= self.new[first].rank
        before, after = self.old[self.moved[last]], self.old[self.moved[j]]
        files = {self.printed.markdown_origin(unit).file for unit in (before, after)}
        together = len(files) == 1 or any("/overrides/" in file for file in files)
        skipped = range(self.moved[last] + 1, self.moved[j])
        return together and self.moved[j] > self.moved[last] and set(skipped) <= set(self.gone)

    def _additions_within(self, piece: list[int]) -> list[list[int]]:
        return [list(run) for moves, run in groupby(piece, self.moved.__contains__) if not moves]

    def _existing_table(self, j: int) -> object:
        """The table of the new row `j`, if the sources already have that table; else None."""
        table = self.new[j].table if self.new[j].kind == "row" else None
        known = (self.new[k] for k in self.partners if table is not None)
        return table if any(u.table == table and u.kind == "row" for u in known) else None

    def _placed_entries(self, piece: list[int], anchor: int, moves: bool) -> tuple[WordEdit, ...]:
        near = self.old[max(anchor, 0)] if self.old else None
        if moves:
            there = self.printed.report_entry("moved", near, "", "").clause
            entries = self._entries("moved", [self.moved[j] for j in piece if j in self.moved])
            return tuple(replace(entry, new=f"→ {there}".strip()) for entry in entries)
        return tuple(
            self.printed.report_entry("added", near, "", report_text(self.new[j])) for j in piece
        )

    def _place(
        self, j: int, anchor: int, previous: SourceEdit | None, wanted: Conditions | None, row: bool
    ) -> InsertionPoint:
        """Where to insert the new unit `j`.

        It goes where the `previous` edit's text went if it follows that text, unless it opens a
        higher clause.
        """
        before = self.places.get(previous) if previous and previous.anchor == anchor else None
        if row:
            leads = (
                not j or self.new[j - 1].kind != "row" or self.new[j - 1].table != self.new[j].table
            )
            return before or row_place(self.printed, anchor, leads=leads)
        chain = takewhile(lambda k: k not in self.staying, range(j - 1, -1, -1))
        held = any(self.new[k].rank <= self.new[j].rank for k in chain)
        if before and before.above and held and wanted in (None, conditions(before.inside)):
            return before
        return choose_place(self.printed, anchor, self.new[j], wanted)

    def _add(
        self,
        entries: tuple[WordEdit, ...],
        piece: list[int],
        anchor: int,
        previous: SourceEdit | None,
        within: bool = False,
    ) -> SourceEdit:
        units, writer, order = [self.new[j] for j in piece], self._writer(), piece[0] + 1
        row = self._existing_table(piece[0]) is not None
        place = self._place(piece[0], anchor, previous, None, row)
        if row:
            lines, placed = new_rows(units, place.source, writer)
            text = "".join(lines)
        else:
            text, placed = new_blocks(units, anchor, place.source, writer)
            text = text.join(self._spacing(place, units, previous))
        holder = previous.splices[0].fetch if previous and within else None
        splice = Splice(place.source.name, place.offset, place.offset, text, order, within=holder)
        self.left += ((fault.reported(entries[0]), None) for fault in writer.left[:1])
        edit = SourceEdit(
            entries, (splice, *writer.splices), {}, (), anchor, order, (*placed,), previous
        )
        self.places[edit] = place
        return edit

    def _spacing(
        self, place: InsertionPoint, units: list[ComparedUnit], previous: SourceEdit | None
    ) -> tuple[str, str]:
        before, after = spacing(place, units[0], units[-1])
        follows = previous is not None and self.places[previous] == place
        return place.source.newline if follows else before, after

    def _move(
        self,
        entries: tuple[WordEdit, ...],
        piece: list[int],
        anchor: int,
        previous: SourceEdit | None,
    ) -> SourceEdit:
        indexes = tuple(range(self.moved[piece[0]], self.moved[piece[-1]] + 1))
        units, order = [self.old[index] for index in indexes], piece[0] + 1
        row = not whole_tables(self.printed, units)
        if row and any(unit.kind != "row" for unit in units):
            raise CannotCarryOver("unplaced")
        lines, wanted = (moved_rows if row else moved_lines)(self.printed, units)
        place = self._place(piece[0], anchor, previous, wanted, row)
        rank = min(unit.rank for unit in units)
        here, there = (clause_conditions(self.printed, at, rank) for at in (indexes[0] - 1, anchor))
        if here != there or wanted != conditions(place.inside):
            raise CannotCarryOver("condition")
        before, after = ("", "") if row else self._spacing(place, units, previous)
        target, at = place.source, place.offset
        splices = [Splice(target.name, at, at, before, order, lines, after)]
        source = self.printed.source(lines.file)
        for note in unused_footnotes(source, source.text[lines.start : lines.end]):
            if source is not target and not lines.start <= source.starts[note.first] < lines.end:
                own = Splice(source.name, source.starts[note.first], source.starts[note.after])
                end = len(target.text)
                splices.append(Splice(target.name, end, end, target.newline, LAST, own))
        edit = SourceEdit(entries, tuple(splices), {}, (), anchor, order, indexes, previous)
        self.places[edit] = place
        return edit


def _refuse_dependent() -> SourceEdit:
    raise CannotCarryOver("dependent")
