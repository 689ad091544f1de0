"""Three-way merging of the edits made in Word with the changes of the sources since the build."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from builder.render.docx.stamp import BuildStamp, UnitDigests, unit_digests
from builder.render.docx.units import ComparedUnit
from builder.roundtrip.pairing import DiffRange, gaps, likeness
from builder.roundtrip.word.references import renumbered

_SAME_PARAGRAPH = 0.6


@dataclass(eq=False)
class EditedRegion:
    """A region of the document that was edited in Word, in its three versions.

    `built` has its hashes from the build, `edited` its units in Word, and `current` its indexes
    among the units that the sources print.
    """

    built: Sequence[UnitDigests]
    edited: Sequence[ComparedUnit]
    current: range
    contested: bool
    """Whether the edit conflicts with a change of the sources, so that it is not applied."""
    added: Counter[str] = field(init=False)
    """How many more copies of each unit Word has here than the build had, by the unit's loose hash.

    The count is negative for a unit that was deleted.
    """

    def __post_init__(self) -> None:
        self.added = Counter(unit_digests(unit).loose for unit in self.edited)
        self.added.subtract(mark.loose for mark in self.built)

    @property
    def touched(self) -> set[str]:
        """The loose hashes of the units that were added or deleted here in Word."""
        return {loose for loose, count in self.added.items() if count}


def merge(
    stamp: BuildStamp, edited: Sequence[ComparedUnit], current: Sequence[ComparedUnit]
) -> tuple[list[ComparedUnit], list[EditedRegion]]:
    """Merge the Word file's `edited` units with the sources' `current` ones, against the build.

    Returns the units that the sources should print, and the regions that conflict, where the
    sources' text is kept.
    """
    built = stamp.marks
    base, now = [mark.exact for mark in built], [unit_digests(unit) for unit in current]
    if base == [mark.exact for mark in now]:
        return list(edited), []
    theirs = gaps(base, [unit_digests(unit).exact for unit in edited])
    ours = gaps([mark.loose for mark in built], [mark.loose for mark in now])
    regions = _edited_regions(built, edited, theirs, ours)
    # What the sources already have, from an earlier run or by hand, is not done again.
    have, had = Counter(mark.loose for mark in now), Counter(mark.loose for mark in built)
    regions = [s for s in regions if not (s.contested and _is_already_applied(s, now))]
    net: Counter[str] = Counter()
    for region in regions:
        net.update(region.added)
    wanted = Counter(unit_digests(unit).loose for unit in edited)
    for region in regions:
        for loose in region.touched:
            result = have[loose] + net[loose]
            too_many = result > max(wanted[loose], have[loose]) or have[loose] < had[loose]
            region.contested |= too_many or result < min(wanted[loose], have[loose])
    _spread_conflicts(regions, current)
    merged, same = list(current), {unit.loose_key: [unit] for unit in current}
    for region in reversed(regions):
        if not region.contested:
            place = slice(region.current.start, region.current.stop)
            merged[place] = (
                renumbered(unit, stamp.has_reference, same.get(unit.loose_key, current[place]))
                for unit in region.edited
            )
    return merged, [region for region in regions if region.contested]


def _edited_regions(
    built: Sequence[UnitDigests],
    edited: Sequence[ComparedUnit],
    theirs: list[DiffRange],
    ours: list[DiffRange],
) -> list[EditedRegion]:
    """Group overlapping differences into regions, and return those that include an edit in Word.

    `theirs` are the differences from the build to Word, and `ours` those from the build to the
    sources.
    """
    groups: list[list[tuple[DiffRange, bool]]] = []
    both = [*((gap, True) for gap in theirs), *((gap, False) for gap in ours)]
    for gap, in_word in sorted(both, key=lambda entry: (entry[0].old.start, entry[0].old.stop)):
        if not groups or not any(_overlap(gap, other) for other, _side in groups[-1]):
            groups.append([])
        groups[-1].append((gap, in_word))
    regions, shifts = [], {True: 0, False: 0}
    for group in groups:
        start, stop = group[0][0].old.start, max(gap.old.stop for gap, _side in group)
        before = dict(shifts)
        for gap, in_word in group:
            shifts[in_word] += len(gap.new) - len(gap.old)
        sides = {in_word for _gap, in_word in group}
        if True in sides:
            units = edited[start + before[True] : stop + shifts[True]]
            current = range(start + before[False], stop + shifts[False])
            regions.append(EditedRegion(built[start:stop], units, current, False in sides))
    return regions


def _overlap(later: DiffRange, earlier: DiffRange) -> bool:
    """Whether two differences from the built text overlap.

    Adjacent ones count too if both change the number of units, since their order is then unknown.
    """
    reworded = any(len(gap.old) == len(gap.new) for gap in (later, earlier))
    return later.old.start < earlier.old.stop + (not reworded)


def _is_already_applied(region: EditedRegion, now: Sequence[UnitDigests]) -> bool:
    """Whether the sources already print what this region says in Word."""
    ours = [mark.loose for mark in now[region.current.start : region.current.stop]]
    theirs = [unit_digests(unit) for unit in region.edited]
    exact, loose = {mark.exact for mark in region.built}, {mark.loose for mark in region.built}
    retyped_reference = any(mark.exact not in exact and mark.loose in loose for mark in theirs)
    if retyped_reference:
        return [m.exact for m in theirs] == [now[index].exact for index in region.current]
    return ours == [mark.loose for mark in theirs]


def _spread_conflicts(regions: list[EditedRegion], current: Sequence[ComparedUnit]) -> None:
    """Mark as contested each region that shares a moved paragraph with a contested region.

    Applying only one end of a move would bring old wording back.
    """
    waiting = [region for region in regions if region.contested]
    while waiting:
        lost = waiting.pop()
        shrinks = len(lost.edited) < len(lost.built)
        kept = [current[index] for index in lost.current if shrinks]
        for region in regions:
            if not region.contested and (
                region.touched & lost.touched
                or any(likeness(a, b) > _SAME_PARAGRAPH for a in kept for b in region.edited)
            ):
                region.contested = True
                waiting.append(region)


def retyped_numbers(built: Sequence[UnitDigests], edited: Sequence[ComparedUnit]) -> list[int]:
    """The indexes of the units whose number was typed or changed in Word."""
    marks, known = [unit_digests(unit) for unit in edited], set(built)
    found: list[int] = []
    for gap in gaps(built, marks):
        numbers = {built[index].number for index in gap.old}
        texts = {built[index].exact for index in gap.old}
        found += (
            index
            for index in gap.new
            if marks[index] not in known
            and (marks[index].exact in texts or marks[index].number not in numbers)
        )
    return found
