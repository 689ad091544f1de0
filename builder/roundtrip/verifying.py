"""Trying edits on a scratch copy of the sources, and keeping those that print what was typed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from builder.findings import Finding
from builder.render.docx.units import ComparedUnit, with_printed_levels
from builder.roundtrip.edits.edit import START, SourceEdit
from builder.roundtrip.report import CannotCarryOver
from builder.roundtrip.sources.printed import PrintedTerms, Resolved, printed_units, resolved
from builder.roundtrip.sources.splices import spliced
from builder.workspace import Workspace


@dataclass
class VerifiedEdits:
    """The edits that passed verification, the files that they give, and the edits that failed."""

    units: list[ComparedUnit]
    """The units that the sources print once the passing edits are applied."""
    edits: list[SourceEdit] = field(default_factory=list)
    files: dict[str, bytes] = field(default_factory=dict)
    failed: dict[SourceEdit, CannotCarryOver] = field(default_factory=dict)


def verify(
    printed: PrintedTerms, edits: Sequence[SourceEdit], workspace: Workspace
) -> VerifiedEdits:
    """Try the edits in `workspace`, a scratch copy, and keep those that print as planned.

    All are tried at once; a set that fails is split in half, and each half is tried again.
    """
    result = VerifiedEdits(printed.units)
    if not edits:
        return result
    scratch = _ScratchSources(printed, workspace)

    def attempt(some: Sequence[SourceEdit]) -> None:
        together = [*result.edits, *some]
        try:
            result.files, result.units = scratch.check(together)
            result.edits = together
        except CannotCarryOver as fault:
            if len(some) == 1:
                result.failed[some[0]] = fault
            else:
                attempt(some[: len(some) // 2])
                attempt(some[len(some) // 2 :])

    attempt(edits)
    # A clause can go once the references to it have gone, whichever came first.
    if result.edits and (again := list(result.failed)):
        result.failed = {}
        attempt(again)
    return result


class _ScratchSources:
    def __init__(self, printed: PrintedTerms, workspace: Workspace) -> None:
        self.printed, self.workspace = printed, workspace
        self.changed: set[str] = set()

    def check(self, edits: Sequence[SourceEdit]) -> tuple[dict[str, bytes], list[ComparedUnit]]:
        """Apply `edits` to the copy, and return the changed files and the units that it prints.

        Raises `CannotCarryOver` if it does not build, prints something unplanned, or changes
        another provider's terms.
        """
        printed = self.printed
        if any(edit.needs and edit.needs not in edits for edit in edits):
            raise CannotCarryOver("dependent")
        files = spliced((splice for edit in edits for splice in edit.splices), printed.source)
        for name in self.changed | set(files):
            (self.workspace.root / name).write_bytes(files.get(name, printed.source(name).stored))
        self.changed = set(files)
        document, findings = resolved(self.workspace, printed.provider_id)
        if (errors := _errors(findings)) or document is None:
            raise CannotCarryOver("error", message=errors[0])
        units = printed_units(document, printed.look)
        expected = with_printed_levels(_expected(printed.units, edits))
        if [unit.loose_key for unit in units] != [unit.loose_key for unit in expected]:
            raise CannotCarryOver("unplaced")
        if not all(name.startswith(printed.own_folder) for name in files):
            others = printed.others.items()
            if ids := [o for o, was in others if not _same(was, resolved(self.workspace, o))]:
                raise printed.shared_error(ids)
        return files, units


def _errors(findings: list[Finding]) -> list[str]:
    return [finding.message for finding in findings if finding.severity == "error"]


def _same(old: Resolved, new: Resolved) -> bool:
    return old[0] == new[0] and len(_errors(old[1])) == len(_errors(new[1]))


def _expected(units: Sequence[ComparedUnit], edits: Sequence[SourceEdit]) -> Iterator[ComparedUnit]:
    """Yield the units that the sources should print once `edits` are applied."""
    reworded = {index: unit for edit in edits for index, unit in edit.reworded.items()}
    removed = {index for edit in edits for index in edit.removed}
    following: dict[int, list[ComparedUnit | int]] = defaultdict(list)
    for edit in sorted(edits, key=lambda edit: edit.order):
        following[edit.anchor] += edit.placed
    moved = {entry for placed in following.values() for entry in placed if isinstance(entry, int)}

    def from_unit(index: int) -> Iterator[ComparedUnit]:
        if index != START and index not in removed:
            yield reworded.get(index, units[index])
        for entry in following.get(index, ()):
            yield from from_unit(entry) if isinstance(entry, int) else (entry,)

    for index in range(START, len(units)):
        if index not in moved:
            yield from from_unit(index)
