"""The import report: what came in, and what was dropped, guessed or needs a look."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from builder.findings import Finding, Origin, warning
from builder.importers.conversion import Conversion
from builder.importers.manuscript import ImportedTable, PlaceUnit, Remark
from builder.importers.recovery.outline import OutlineEntry
from builder.importers.runs import words_of
from builder.messages import _
from builder.model import Clause, Document, Table, clauses, walk
from builder.text.cells import is_figure

REPORT_FILE = "import-report.txt"

_LOOSE_FIGURES = 8
# A word that text recognition has damaged: "szolg6ltat", "el&fizet".
_DAMAGED = re.compile(r"\b[^\W\d_]{2,}[0-9&§][^\W\d_]+|\w*\ufffd\w*")


@dataclass(frozen=True, slots=True)
class ImportReport:
    """What an import produced: counts of its parts, the proposed settings, and remarks to read."""

    provider: str
    folder: Path
    """The provider's folder, into which the sources were written."""
    report_file: Path
    chapters: int
    annexes: int
    clauses: int
    tables: int
    parameters: Mapping[str, str]
    services: tuple[str, ...]
    unit: PlaceUnit
    """Whether the `place` of a remark counts lines, pages or paragraphs of the original file."""
    remarks: tuple[Remark, ...]


def make_report(
    conversion: Conversion, document: Document, folder: Path, report_file: Path
) -> ImportReport:
    top = [block for block in document.body if isinstance(block, Clause)]
    annexes = sum(clause.kind == "annex" for clause in top)
    return ImportReport(
        provider=folder.name,
        folder=folder,
        report_file=report_file,
        chapters=sum(clause.kind == "section" for clause in top),
        annexes=annexes,
        clauses=sum(bool(clause.number) for clause in clauses(document.body)),
        tables=sum(isinstance(block, Table) for block in walk(document.body)),
        parameters=conversion.parameters,
        services=conversion.services,
        unit=conversion.manuscript.unit,
        remarks=(
            *_review_remarks(conversion),
            *dict.fromkeys(conversion.remarks),
            *_number_remarks(conversion, document),
        ),
    )


def _review_remarks(conversion: Conversion) -> Iterator[Remark]:
    """Yield remarks on what was not found (name, services, headings), and on damaged text."""
    if "provider.name" not in conversion.parameters:
        yield Remark(
            "review",
            _("The provider's name was not found. Enter it under [company] in provider.toml."),
        )
    if not conversion.services:
        yield Remark("review", _("No service was recognised. Set [services] in provider.toml."))
    entries = [block for block in conversion.outline if not isinstance(block, ImportedTable)]
    if not any(entry.is_heading for entry in entries):
        yield Remark("review", _("No heading was recognised. Put # before each chapter's title."))
    yield from _damage_remarks(conversion)


def reading_warnings(conversion: Conversion, path: Path) -> Iterator[Finding]:
    """Yield a warning for each sign that the imported text may differ from what the file shows."""
    for remark in (*dict.fromkeys(conversion.remarks), *_damage_remarks(conversion)):
        if remark.kind == "guessed" or remark.routine:
            continue
        message = remark.message
        if remark.kind == "dropped":
            message = _("Left out: {what}").format(what=message)
        yield warning("import", message, Origin(str(path), remark.place or 1))


def _damage_remarks(conversion: Conversion) -> Iterator[Remark]:
    """Yield remarks on signs of a bad copy: tables that lost their columns, and misread words."""
    entries = [block for block in conversion.outline if not isinstance(block, ImportedTable)]
    figures = [entry for entry in entries if is_figure(words_of(entry.runs)[:40] or "?")]
    if len(figures) >= _LOOSE_FIGURES:
        message = _(
            "{count} paragraphs hold only a figure, so a table has probably lost its columns. "
            "Import the Word or PDF file itself, or retype the table."
        )
        yield Remark("review", message.format(count=len(figures)), figures[0].place)
    damaged = Counter(word for entry in entries for word in _DAMAGED.findall(words_of(entry.runs)))
    if len(damaged) >= 20 or any("\ufffd" in word for word in damaged):
        message = _(
            'Words such as "{word}" look damaged by text recognition ({count}). They were kept '
            "as they are: proofread the text, or import a better copy."
        ).format(word=damaged.most_common(1)[0][0], count=damaged.total())
        yield Remark("review", message, 0, tuple(damaged))


def _number_remarks(conversion: Conversion, document: Document) -> Iterator[Remark]:
    """Yield a remark for each clause number that differs from the original or had to be pinned."""
    numbered = [e for e in conversion.outline if isinstance(e, OutlineEntry) and e.marker]
    resolved = (clause for clause in clauses(document.body) if clause.number)
    for entry, clause in zip(numbered, resolved, strict=False):
        printed = entry.marker.printed if entry.marker else ""
        if printed != clause.number:
            message = _('"{number}" now prints as "{new}". Pin it with number="{number}".')
        elif clause.pinned and entry.is_heading and printed[0].isdecimal():
            message = _('"{number}" does not follow the number before it, so it was pinned.')
        else:
            continue
        yield Remark("review", message.format(number=printed, new=clause.number), entry.place)


def remark_line(remark: Remark, unit: PlaceUnit) -> str:
    forms = {
        "line": _("line {place}: {message}"),
        "page": _("page {place}: {message}"),
        "paragraph": _("paragraph {place}: {message}"),
    }
    return (
        forms[unit].format(place=remark.place, message=remark.message)
        if remark.place
        else remark.message
    )


def report_lines(report: ImportReport, *, most: int | None = None) -> Iterator[str]:
    """Yield the import report as lines of text.

    With `most`, only that many remarks of each kind are shown, without the texts that they quote.
    """
    yield _(
        "Chapters: {chapters}. Annexes: {annexes}. Numbered clauses: {clauses}. Tables: {tables}."
    ).format(
        chapters=report.chapters,
        annexes=report.annexes,
        clauses=report.clauses,
        tables=report.tables,
    )
    if report.parameters or report.services:
        yield from ("", _("Proposed in provider.toml:"))
        for name, value in report.parameters.items():
            table, _dot, key = name.replace("provider.", "company.").rpartition(".")
            yield f"  [{table}] {key} = {value}"
        if report.services:
            yield f"  [services] {', '.join(report.services)}"
    titles = {"dropped": _("Dropped:"), "guessed": _("Guessed:"), "review": _("Needs a look:")}
    for kind, title in titles.items():
        remarks = sorted((r for r in report.remarks if r.kind == kind), key=lambda r: r.place)
        if remarks:
            yield from ("", title)
        for remark in remarks[:most]:
            yield f"  {remark_line(remark, report.unit)}"
            yield from (f"      {text}" for text in remark.quoted if most is None)
        if most is not None and len(remarks) > most:
            yield "  " + _("… and {count} more.").format(count=len(remarks) - most)
