"""Checking an importable file, with no workspace."""

from pathlib import Path

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan
from builder.checks.places import SourceLocator
from builder.checks.rules import RULES
from builder.checks.sources import SourceFileLines
from builder.findings import Finding, Origin
from builder.importers import read_file
from builder.messages import _


def check_file(path: Path) -> list[Finding]:
    """Import a file and run every rule on it, returning the importer's warnings too.

    A finding's line is the page in a PDF, and the paragraph in a Word file.
    """
    file = read_file(path)
    analysis, sources = Analysis(file.document, None), SourceFileLines(Path())
    locator = SourceLocator(analysis.prose, sources, None)
    has_lines = bool(sources.lines(str(path)))
    findings = list(file.warnings)
    for rule, find in RULES.items():
        for fault in find(analysis):
            line = locator.origin(fault.place).line
            where = "" if has_lines else _location_prefix(analysis, fault, line, path)
            findings.append(
                Finding(rule, fault.severity, str(path), line or 1, where + fault.message)
            )
    return findings


def _location_prefix(analysis: Analysis, fault: Fault, page: int, path: Path) -> str:
    """A message prefix like "(page 3, 6.1.) ", to locate a fault in a file that has no lines."""
    parts = []
    if page and path.suffix.lower() == ".pdf":
        parts.append(_("page {page}").format(page=page))
    if isinstance(fault.place, ProseSpan):
        parts.append(analysis.prose.passage_at(fault.place.start).citation)
    elif isinstance(fault.place, Origin):
        parts += [c.citation for c in analysis.clauses if c.origin is fault.place][:1]
    where = ", ".join(filter(None, parts))
    return f"({where}) " if where else ""
