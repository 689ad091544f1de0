"""Working out what an edited Word file changes in a provider's sources. Nothing is written."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from builder.findings import Origin, refusal
from builder.merge.trees import scratch_copy
from builder.messages import _
from builder.render import render
from builder.render.docx.package import parse, unpack
from builder.render.docx.stamp import UnitDigests, line_digest, typed_lines, unit_digests
from builder.render.docx.units import ComparedUnit, report_text, with_printed_levels
from builder.roundtrip.edits.planning import EditPlan
from builder.roundtrip.merging import EditedRegion, merge, retyped_numbers
from builder.roundtrip.pairing import Pairing, pair
from builder.roundtrip.prices.carrying import PriceEdits
from builder.roundtrip.report import CannotCarryOver, WordEdit, excerpts
from builder.roundtrip.sources.printed import PrintedTerms
from builder.roundtrip.verifying import verify
from builder.roundtrip.word.cover import body_range, shell_edits
from builder.roundtrip.word.numbers import as_read_before, with_number
from builder.roundtrip.word.reading import WordFile, read_word_file
from builder.workspace import Workspace


@dataclass(frozen=True, slots=True)
class WordUpdateResult:
    """What an edited Word file changes in the sources, and which of its edits are left undone."""

    files: Mapping[str, tuple[bytes, bytes]]
    """The old and the new content of each file that changes, by its name in the workspace."""
    applied: tuple[WordEdit, ...]
    left: tuple[WordEdit, ...]
    stale: bool
    """Whether the sources print something other than what the Word file was built from."""


def compute_update(workspace: Workspace, provider_id: str, path: Path) -> WordUpdateResult:
    """Work out the source changes for the edited Word file at `path`, without writing them."""
    file = read_word_file(path)
    if file.stamp.provider != provider_id:
        message = _(
            'This file was built for the provider "{built}", not for "{id}". '
            "Run this with -p {built}, or edit build/{id}/aszf.docx."
        ).format(built=file.stamp.provider, id=provider_id)
        raise refusal("other-provider", message, Origin(str(path)))
    printed, built, body = PrintedTerms(workspace, provider_id), file.stamp.marks, body_range(file)
    marks, numbers = set(built), {unit.number for unit in printed.units}
    edited = list(
        with_printed_levels(with_number(file.units[index], marks, numbers) for index in body)
    )
    pairing = pair(printed.units, edited)
    sources = pairing.staying | pairing.moved
    edited = _corrected_by_sources(edited, {j: printed.units[i] for j, i in sources.items()}, marks)
    wanted, conflicts = merge(file.stamp, edited, printed.units)
    prices = PriceEdits(printed, wanted)
    while True:
        plan = EditPlan(printed, prices.units)
        with scratch_copy(workspace, workspace.provider_ids()) as scratch:
            result = verify(printed, plan.edits, scratch)
        if not prices.withdraw_where_rewording_failed(result.units):
            break
    now = {unit.key for unit in result.units}
    left = [
        *_cover_edits(printed, file, body),
        *(entry for entry, unit in plan.left if not unit or unit.key not in now),
        *(fault.reported(entry) for edit, fault in result.failed.items() for entry in edit.entries),
        *(
            _conflict(printed, region)
            for region in conflicts
            if not prices.is_already_carried(region)
        ),
        *prices.left(),
    ]
    # A new picture shows both as an edit of its paragraph and as one that was not built.
    listed = {(entry.reason, entry.id) for entry in left if entry.reason == "picture"}
    remarks = _remarks(printed, file, body, edited, sources, result.units)
    left += (entry for entry in remarks if (entry.reason, entry.id) not in listed)
    files = {name: (printed.source(name).stored, content) for name, content in result.files.items()}
    applied = [entry for edit in result.edits for entry in edit.entries]
    return WordUpdateResult(
        files | prices.files(),
        _in_order(printed, [*applied, *prices.applied()]),
        _in_order(printed, left),
        built != tuple(map(unit_digests, printed.units)),
    )


def _corrected_by_sources(
    edited: list[ComparedUnit], was: Mapping[int, ComparedUnit], marks: set[UnitDigests]
) -> list[ComparedUnit]:
    """The edited units, corrected by the source units that they match (`was`, by index).

    A misread number or bullet is undone, and each table gets the identity that it has in the
    sources.
    """
    tables = {edited[j].table: old.table for j, old in was.items() if old.table and edited[j].table}
    units = (
        as_read_before(was[j], unit) if j in was and unit_digests(unit) not in marks else unit
        for j, unit in enumerate(edited)
    )
    return [replace(u, table=tables[u.table]) if u.table in tables else u for u in units]


def _in_order(printed: PrintedTerms, entries: list[WordEdit]) -> tuple[WordEdit, ...]:
    order = {clause.id: at for at, clause in reversed(list(enumerate(printed.clauses.values())))}
    return tuple(sorted(entries, key=lambda entry: (order.get(entry.id, -1), entry.line)))


def _conflict(printed: PrintedTerms, region: EditedRegion) -> WordEdit:
    units, start = printed.units, region.current.start
    sides = (units[start : region.current.stop], region.edited)
    old, new = excerpts(*(" ¶ ".join(map(report_text, side)) for side in sides))
    near = units[min(start, len(units) - 1)] if units else None
    return CannotCarryOver("conflict").reported(printed.report_entry("changed", near, old, new))


def _remarks(
    printed: PrintedTerms,
    file: WordFile,
    body: range,
    edited: list[ComparedUnit],
    sources: Mapping[int, int],
    result: Sequence[ComparedUnit],
) -> Iterator[WordEdit]:
    """Yield report entries for comments and other non-text items, and for overruled typed numbers.

    A number typed in Word is overruled if the clause's computed number differs.
    """
    retyped = retyped_numbers(file.stamp.marks, edited)
    after = pair(result, edited) if retyped else Pairing({}, {})
    results = after.staying | after.moved

    def near(index: int) -> ComparedUnit | None:
        earlier = (sources[at] for at in range(index, -1, -1) if at in sources)
        return next((printed.units[at] for at in earlier), None)

    for item in file.non_text_items:
        in_shell = item.place < body.start or (file.stamp.back and item.place >= body.stop)
        if not in_shell or item.reason in ("comment", "struck"):
            entry = printed.report_entry("noted", near(item.place - body.start), "", item.words)
            yield CannotCarryOver(item.reason).reported(entry)
    built = {mark.exact for mark in file.stamp.marks}
    for index in retyped:
        typed = edited[index]
        if not typed.number and unit_digests(typed).exact not in built:
            # A heading that was typed without a number simply gets one.
            continue
        if index in sources and printed.units[sources[index]].number == typed.number:
            continue
        own = result[results[index]] if index in results else typed
        if own.number != typed.number and own.kind == typed.kind:
            old, new = excerpts(report_text(replace(typed, number=own.number)), report_text(typed))
            entry = printed.report_entry("changed", near(index), old, new)
            yield CannotCarryOver("number", number=own.number or "–").reported(entry)


def _cover_edits(printed: PrintedTerms, file: WordFile, body: range) -> Iterator[WordEdit]:
    """Yield a report entry if the cover, a header or a footer was edited in Word."""
    added, gone = shell_edits(file, body)
    if added or gone:
        parts = unpack(render(printed.document, printed.look, "docx"))
        pages = ("word/document.xml", "word/header", "word/footer")
        roots = (parse(part) for name, part in parts.items() if name.startswith(pages))
        lines = (line for root in roots for line in typed_lines(root) if line_digest(line) in gone)
        old, new = " ¶ ".join(dict.fromkeys(lines)), " ¶ ".join(added)
        settings = Origin(f"{printed.own_folder}provider.toml")
        yield CannotCarryOver("cover", settings).reported(
            printed.report_entry("changed", None, old, new)
        )
