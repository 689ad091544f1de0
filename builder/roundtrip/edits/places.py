"""Choosing the line of the sources at which new or moved text is inserted.

Between two printed paragraphs the source may close conditions, or hold text for other providers.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from builder.findings import NOWHERE, Origin
from builder.render.docx.units import ComparedUnit
from builder.roundtrip.report import CannotCarryOver
from builder.roundtrip.sources.printed import PrintedTerms
from builder.syntax.attributes import CLAUSE_KEYS, read_attributes
from builder.syntax.containers import OVERRIDES
from builder.syntax.source_text import Fence, SourceBlock, SourceText

Conditions = list[tuple[str, bool]]
"""The `::: when` lines around a block, each with whether the block is in its `else` branch."""


@dataclass(frozen=True, slots=True)
class InsertionPoint:
    """A position between two lines of a Markdown file, at which text can be inserted."""

    source: SourceText
    line: int
    """The index, from 0, of the line before which the text is inserted."""
    inside: tuple[Fence, ...] = ()
    """The `:::` containers that are open at this position."""
    above: SourceBlock | None = None

    @property
    def offset(self) -> int:
        return self.source.starts[self.line]


def conditions(inside: tuple[Fence, ...]) -> Conditions:
    """The `::: when` conditions among the open containers `inside`."""
    return [(fence.line, fence.otherwise) for fence in inside if fence.name == "when"]


def clause_conditions(printed: PrintedTerms, after: int, rank: int) -> list[str]:
    """The `when` attributes of the clauses that would enclose a unit inserted after index `after`.

    `rank` is that unit's nesting rank.
    """
    found = []
    for unit in printed.units[: after + 1][::-1]:
        if _opens_clause(unit) and unit.rank < rank:
            rank, braces = unit.rank, printed.block(unit.origin)[1].meta.get("braces")
            found.append(read_attributes(braces, CLAUSE_KEYS, NOWHERE, []).get("when", ""))
    return list(filter(None, found))


def origin_of(source: SourceText, block: SourceBlock) -> Origin:
    return Origin(source.name, block.first + 1)


def is_printed(printed: PrintedTerms, source: SourceText, block: SourceBlock) -> bool:
    return block.is_text and origin_of(source, block) in printed.origins


def unprinted_under(
    printed: PrintedTerms, source: SourceText, last: SourceBlock, rank: int
) -> list[SourceBlock]:
    """The text blocks right after `last` that this provider does not print.

    Only those inside the current clause of nesting rank `rank` are returned.
    """
    found = []
    for block in source.blocks[last.index + 1 :]:
        if is_printed(printed, source, block) or (block.is_text and block.rank <= rank):
            break
        if block.is_text:
            found.append(block)
    return found


def choose_place(
    printed: PrintedTerms, anchor: int, unit: ComparedUnit, wanted: Conditions | None
) -> InsertionPoint:
    """Choose where in the sources to insert `unit`, after the printed unit at index `anchor`.

    The best place is under the conditions of the enclosing clause and no others. `wanted` are the
    conditions that moved text must keep. Raises `CannotCarryOver` if no place will do.
    """
    places = [
        place for place in _points_between(printed, anchor) if _can_hold(printed, place, unit)
    ]
    if not places:
        for neighbour in printed.units[max(anchor, 0) : anchor + 2]:
            printed.refuse_uneditable(neighbour)
        raise CannotCarryOver("unplaced")
    if wanted is not None:
        places = [place for place in places if conditions(place.inside) == wanted]
        if not places:
            raise CannotCarryOver("condition")
    parent = next((u for u in printed.units[: anchor + 1][::-1] if _encloses(u, unit)), None)
    held = conditions(printed.block(parent.origin)[1].inside) if parent else []

    def unfitness(place: InsertionPoint) -> tuple[bool, int, bool]:
        own, above = conditions(place.inside), place.above
        adopts = bool(above and unprinted_under(printed, place.source, above, unit.rank))
        return own[: len(held)] != held, len(own), adopts and _opens_clause(unit)

    faults = []
    for place in sorted(places, key=unfitness):
        try:
            _refuse_shared(printed, place, parent)
        except CannotCarryOver as fault:
            faults.append(fault)
        else:
            return place
    raise faults[0]


def _opens_clause(unit: ComparedUnit) -> bool:
    return unit.kind in ("heading", "annex", "section", "paragraph", "point")


def _encloses(outer: ComparedUnit, inner: ComparedUnit) -> bool:
    return _opens_clause(outer) and outer.rank < inner.rank


def _points_between(printed: PrintedTerms, anchor: int) -> Iterator[InsertionPoint]:
    """Yield the insertion points between the printed unit at `anchor` and the next one.

    The last of them stands right before the next unit, which may be in another file.
    """
    if anchor >= 0:
        source, block = printed.block(printed.markdown_text_origin(printed.units[anchor]))
        yield InsertionPoint(source, block.after, block.inside, block)
        for later in source.blocks[block.index + 1 :]:
            if is_printed(printed, source, later):
                break
            if later.kind != "footnote":
                yield InsertionPoint(source, later.after, later.inside, later)
    if anchor + 1 < len(printed.units):
        source, block = printed.block(printed.markdown_origin(printed.units[anchor + 1]))
        if block.index:
            above = source.blocks[block.index - 1]
            yield InsertionPoint(source, above.after, above.inside, above)
        else:
            yield InsertionPoint(source, block.first)


def _can_hold(printed: PrintedTerms, place: InsertionPoint, unit: ComparedUnit) -> bool:
    """Whether the folder and the containers of `place` allow `unit` to be inserted there."""
    names = [fence.name for fence in place.inside]
    folder = place.source.name.removeprefix(printed.own_folder).removeprefix("aszf_source/")
    folder = folder.partition("/")[0]
    if folder == "overrides" and not set(names) & (set(OVERRIDES) - {"drop"}):
        return False
    if unit.rank == 1 and folder == ("clauses" if unit.kind == "annex" else "annexes"):
        return False
    return not {"table", "for", "pagebreak"} & set(names) and ("box" in names) == unit.boxed


def _refuse_shared(
    printed: PrintedTerms, place: InsertionPoint, parent: ComparedUnit | None
) -> None:
    """Raise `CannotCarryOver` if other providers would print text inserted at `place`.

    They would if they print both its `parent` clause and some block beside it.
    """
    source, depth = place.source, len(place.inside)
    beside = (block for block in source.blocks if block.inside[:depth] == place.inside)
    origins = [origin_of(source, block) for block in beside]
    try:
        printed.refuse_shared(*origins)
    except CannotCarryOver:
        if parent is None or parent.origin.file != source.name:
            raise
        printed.refuse_shared(parent.origin)


def spacing(place: InsertionPoint, first: ComparedUnit, last: ComparedUnit) -> tuple[str, str]:
    """The blank line, or "", to put before and after new text that runs from `first` to `last`.

    Points and bullets follow each other without blank lines.
    """
    source, above = place.source, place.above
    below = source.block_at.get(place.line)
    listing = ("point", "bullet")
    opens = above is None or (above.kind == "container" and bool(above.content))
    ends = (
        above
        and above.kind in ("marked", "bullet", "paragraph")
        and marker_can_follow(above.content)
    )
    apart = source.is_blank(place.line) and above and source.is_blank(above.first - 1)
    tight = first.kind in listing and ends and not (apart and above and above.rank == first.rank)
    closes = below is not None and below.kind == "container" and below.content in ("", "else")
    goes_on = below is not None and below.kind in ("marked", "bullet") and last.kind in listing
    after = source.is_blank(place.line) or closes or goes_on
    return "" if opens or tight else source.newline, "" if after else source.newline


def marker_can_follow(text: str) -> bool:
    """Whether a marker such as "a)" can stand on the line right after `text`, with no blank line.

    It cannot if it would be read as the rest of a wrapped citation or bracket.
    """
    last = "".join(text.split()[-1:])
    cites = last in ("a", "az", "A", "Az", "bekezdés", "bek.", "cikk", "pont") or "§" in last
    return not cites and text.rfind("(") <= text.rfind(")")
