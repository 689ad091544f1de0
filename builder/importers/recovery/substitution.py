"""Putting references and parameters in place of the text that they print."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from builder.importers.manuscript import ImportedRow, ImportedTable
from builder.importers.recovery.outline import OutlineEntry
from builder.importers.runs import ImportedRun, ImportedRuns, cut


@dataclass(frozen=True, slots=True)
class Substitute:
    """Markup to write in place of the characters from `start` to `end` of a text."""

    start: int
    end: int
    markup: str


def substituted(runs: ImportedRuns, substitutes: Iterable[Substitute]) -> ImportedRuns:
    """The runs with the substitutes applied, except any not within one run of plain text."""
    done: list[ImportedRun] = []
    position = 0
    for substitute in substitutes:
        covered = cut(runs, substitute.start, substitute.end)
        if len(covered) != 1 or not covered[0].is_text or substitute.start < position:
            continue
        run = covered[0]
        if run.url and run.url.removeprefix("mailto:") != run.text and not run.url.startswith("#"):
            continue
        done += (
            *cut(runs, position, substitute.start),
            ImportedRun(run.text, run.styles, markup=substitute.markup),
        )
        position = substitute.end
    return (*done, *cut(runs, position)) if done else runs


def rewritten(
    block: OutlineEntry | ImportedTable, rewrite: Callable[[ImportedRuns], ImportedRuns]
) -> OutlineEntry | ImportedTable:
    """The block with `rewrite` applied to its text, its cells and its footnotes."""

    def deeply(runs: ImportedRuns) -> ImportedRuns:
        if any(run.note for run in runs):
            runs = tuple(replace(run, note=rewrite(run.note)) if run.note else run for run in runs)
        return rewrite(runs) if runs else runs

    if isinstance(block, OutlineEntry):
        runs = deeply(block.runs)
        return block if runs is block.runs else replace(block, runs=runs)
    rows = tuple(ImportedRow(tuple(map(deeply, row.cells)), row.place) for row in block.rows)
    return replace(block, rows=rows)
