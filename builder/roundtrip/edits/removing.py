"""Finding the source lines to remove or move for units that were deleted or moved in Word."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from builder.findings import Origin
from builder.render.docx.units import ComparedUnit
from builder.roundtrip.edits.places import (
    Conditions,
    conditions,
    is_printed,
    origin_of,
    unprinted_under,
)
from builder.roundtrip.edits.text import unused_footnotes
from builder.roundtrip.report import CannotCarryOver
from builder.roundtrip.sources.printed import PrintedTerms
from builder.roundtrip.sources.splices import Splice, removal
from builder.syntax.source_text import SourceBlock, SourceText


def whole_tables(printed: PrintedTerms, units: Sequence[ComparedUnit]) -> bool:
    """Whether `units` include all the rows of every table that they include a part of."""
    tables, own = {unit.table for unit in units if unit.table}, set(units)
    return all(unit in own for unit in printed.units if unit.table in tables and unit.kind == "row")


def _blocks(printed: PrintedTerms, unit: ComparedUnit) -> Iterator[tuple[SourceText, SourceBlock]]:
    origins = [printed.markdown_origin(unit), printed.markdown_text_origin(unit)]
    printed.refuse_shared(*origins)
    for origin in origins:
        source, block = printed.block(origin)
        if any(fence.name == "for" for fence in block.inside):
            raise CannotCarryOver("repeated")
        yield source, block


def removals(printed: PrintedTerms, units: Sequence[ComparedUnit]) -> list[Splice]:
    """The splices that delete `units` from the sources.

    They also delete the units' editorial notes and footnotes, and any container that is left empty.
    """
    lines: dict[SourceText, set[int]] = defaultdict(set)
    partial = {
        table
        for table in {unit.table for unit in units if unit.table}
        if not whole_tables(printed, [unit for unit in units if unit.table == table])
    }
    for unit in units:
        if unit.kind == "row":
            printed.refuse_uneditable(unit)
        if unit.kind == "caption" and not any(u.table == unit.table for u in units if u != unit):
            raise CannotCarryOver("unplaced")
        for source, block in _blocks(printed, unit):
            whole = unit.table not in partial
            lines[source] |= {*range(block.first, block.after)} if whole else {unit.origin.line - 1}
        if clause := printed.clause_opened_by(unit):
            _refuse_unprinted_text(printed, unit.origin)
            if clause.id in printed.cited_in_wording:
                raise CannotCarryOver(
                    "cited", id=clause.id, file=printed.cited_in_wording[clause.id]
                )
    return [splice for source, own in lines.items() for splice in _splices(source, own)]


def _refuse_unprinted_text(printed: PrintedTerms, origin: Origin) -> None:
    """Raise `CannotCarryOver` if the clause at `origin` holds text this provider does not print."""
    source, opening = printed.block(origin)
    for block in source.blocks[opening.index + 1 :]:
        if block.is_text and block.rank <= opening.rank:
            return
        if block.is_text and not is_printed(printed, source, block):
            raise CannotCarryOver("unprinted")


def _splices(source: SourceText, lines: set[int]) -> Iterator[Splice]:
    for block in unused_footnotes(source, "\n".join(source.lines[line] for line in lines)):
        lines |= {*range(block.first, block.after)}
    for fence in sorted({f for line in lines for f in source.block_at[line].inside}, reverse=True):
        first, last = source.blocks[fence.opening].first, source.closing(fence).first
        inner = range(first + 1, last)
        if all(line in lines or source.is_blank(line) for line in inner):
            lines |= {first, last}
    ranges: list[list[int]] = []
    for line in sorted(lines):
        if ranges and all(map(source.is_blank, range(ranges[-1][1], line))):
            ranges[-1][1] = line + 1
        else:
            ranges.append([line, line + 1])
    return (removal(source, first, after) for first, after in ranges)


def moved_rows(printed: PrintedTerms, units: Sequence[ComparedUnit]) -> tuple[Splice, Conditions]:
    """The span of source lines to move for these table rows, and the conditions around it."""
    for unit in units:
        printed.refuse_uneditable(unit)
        printed.refuse_shared(unit.origin)
    source, block = printed.block(units[0].origin)
    first, after = units[0].origin.line - 1, units[-1].origin.line
    return Splice(source.name, source.starts[first], source.starts[after]), conditions(block.inside)


def moved_lines(printed: PrintedTerms, units: Sequence[ComparedUnit]) -> tuple[Splice, Conditions]:
    """The span of source lines to move for these units, and the conditions around it.

    The span includes text among them that only other providers print. Text that an override inserts
    among them is not included, since it follows them by itself.
    """
    found = [pair for unit in units for pair in _blocks(printed, unit)]
    source = found[0][0]
    own = {block.index for home, block in found if home is source}
    first, last = source.blocks[min(own)], source.blocks[max(own)]
    if first.kind in ("heading", "marked"):
        rank = min(source.blocks[index].rank for index in own)
        last = [last, *unprinted_under(printed, source, last, rank)][-1]
    outer = first.inside[:-1] if first.kind == "container" else first.inside
    while last.inside[: len(outer)] != outer:
        first, outer = source.blocks[outer[-1].opening], outer[:-1]
    if len(last.inside) > len(outer):
        last = source.closing(last.inside[len(outer)])
    # A container that holds nothing else goes along.
    while outer and outer[-1].opening == first.index - 1 and outer[-1].name in _MOVABLE:
        if (closing := source.closing(outer[-1])).index != last.index + 1:
            break
        first, last, outer = source.blocks[outer[-1].opening], closing, outer[:-1]
    span = source.blocks[first.index : last.index + 1]
    printed.refuse_shared(*(origin_of(source, block) for block in span))
    lines = Splice(source.name, source.starts[first.first], source.starts[last.after])
    return lines, conditions(outer)


_MOVABLE = ("when", "box", "table")
