"""Checking one provider of a workspace."""

from collections.abc import Iterator
from functools import cache

from builder.checks import wording
from builder.checks.analysis import Analysis
from builder.checks.fault import ProseSpan
from builder.checks.places import SourceLocator
from builder.checks.rules import RULES
from builder.checks.silence import IgnoreNote, ignore_notes
from builder.checks.sources import SourceFileLines
from builder.findings import Finding, Origin, Refusal, suggestion, warning
from builder.messages import _
from builder.model import Document
from builder.resolve import resolve_terms
from builder.workspace import Workspace


def check_provider(workspace: Workspace, provider_id: str) -> tuple[Document | None, list[Finding]]:
    """Resolve a provider's terms and run every rule on them, leaving out what is silenced.

    The document is None where the settings cannot be read. If a finding is an error, the document
    may be incomplete.
    """
    try:
        document, resolving = resolve_terms(workspace, provider_id)
    except Refusal as refused:
        return None, list(refused.findings)
    return document, check_resolved(workspace, document, resolving)


def check_resolved(
    workspace: Workspace, document: Document, resolving: list[Finding]
) -> list[Finding]:
    """Check terms that are already resolved, and return the findings that no note silences.

    `resolving` holds the findings that resolving `document` gave, which are included.
    """
    provider_id, sources = document.provider.id, SourceFileLines(workspace.root)

    @cache
    def notes(file: str) -> list[IgnoreNote]:
        return list(ignore_notes(file, sources.lines(file)))

    def is_silenced(rule: str, *origins: Origin) -> bool:
        return any(
            rule in note.rules and origin.line in note.covered
            for origin in origins
            for note in notes(origin.file)
        )

    findings = [
        finding
        for finding in (*resolving, *wording.check_wording(workspace, document))
        if finding.severity == "error"
        or not is_silenced(finding.rule, Origin(finding.file, finding.line))
    ]
    for finding, origins in _run_rules(document, sources):
        if not is_silenced(finding.rule, *origins):
            findings.append(finding)
    known = {*RULES, wording.RULE, *(finding.rule for finding in resolving)}
    for path in workspace.source_files(provider_id):
        if path.suffix in (".md", ".toml"):
            name = workspace.name(path)
            findings += _unknown_rules(name, notes(name), known)
    return in_order(findings)


def _unknown_rules(file: str, notes: list[IgnoreNote], known: set[str]) -> Iterator[Finding]:
    """A warning for each "check: ignore" note that names no rule, or one that does not exist."""
    for note in notes:
        for rule in note.rules or ("",):
            if rule not in known:
                message = _('There is no rule "{rule}" to ignore. Name the one in the finding.')
                message = message.format(rule=rule) + suggestion(rule, known)
                yield warning("unknown-rule", message, Origin(file, note.line))


def in_order(findings: list[Finding]) -> list[Finding]:
    """Sort findings by file and line, and drop duplicates."""
    return sorted(dict.fromkeys(findings), key=lambda finding: (finding.file, finding.line))


def _run_rules(
    document: Document, sources: SourceFileLines
) -> Iterator[tuple[Finding, list[Origin]]]:
    """Run every rule, and yield each finding with the lines at which a note may silence it."""
    analysis = Analysis(document, sources)
    locator = SourceLocator(analysis.prose, sources, document.provider.id)
    for rule, find in RULES.items():
        for fault in find(analysis):
            origin = locator.origin(fault.place)
            origins = [origin]
            if isinstance(fault.place, ProseSpan):
                # A spreadsheet holds no notes, so the line that prints it speaks for its rows.
                table = analysis.prose.passage_at(fault.place.start).table
                if table and table.origin.file != origin.file:
                    origins.append(table.origin)
            yield Finding(rule, fault.severity, origin.file, origin.line, fault.message), origins
