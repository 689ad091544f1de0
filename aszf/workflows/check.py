"""Finding what is wrong with a workspace's terms, or with a lone file."""

from pathlib import Path

from aszf.workflows.library_status import library_findings
from builder import checks
from builder.findings import Finding
from builder.workspace import Workspace


def check(workspace: Workspace, provider: str | None = None) -> tuple[Finding, ...]:
    """Return the errors and warnings of one provider, or of all, by file and line.

    A fault in a shared file is returned once.
    """
    findings = library_findings(workspace)
    for provider_id in workspace.provider_ids(provider):
        # Messages cannot tell repeats apart: they quote each provider's own numbers and values.
        reported = set(map(_place, findings))
        found = checks.check_provider(workspace, provider_id)[1]
        findings += (finding for finding in found if _place(finding) not in reported)
    return tuple(checks.in_order(findings))


def _place(finding: Finding) -> tuple[str, str, str, int]:
    return finding.rule, finding.severity, finding.file, finding.line


def check_file(file: Path | str) -> tuple[Finding, ...]:
    """Return the warnings for a Word, PDF, HTML, Markdown or text file, with no workspace.

    A finding's `line` is the page in a PDF, and the paragraph in a Word file.
    """
    # The importers are slow to load, and checking a workspace needs none of them.
    from builder.checks.file import check_file as findings_in

    return tuple(checks.in_order(findings_in(Path(file))))
