"""`aszf check`."""

from collections.abc import Sequence
from pathlib import Path

import click

from aszf.options import Invocation, format_option, provider_option
from aszf.output import show_json
from builder.findings import Finding
from builder.messages import _, ngettext

_WIDTH = 160


@click.command("check", help=_("Find faults in the terms, or in a Word, PDF or text FILE."))
@click.argument("file", required=False, type=click.Path(dir_okay=False, path_type=Path))
@provider_option()
@format_option("github")
@click.pass_obj
def command(
    invocation: Invocation, file: Path | None, provider: str | None, output_format: str
) -> None:
    from aszf.workflows import check as workflow

    if file and provider:
        raise click.UsageError(_("A FILE is checked on its own. Leave out either FILE or -p."))
    if file:
        root, findings = Path(), workflow.check_file(file)
    else:
        workspace = invocation.workspace
        root, findings = workspace.root, workflow.check(workspace, provider)
    if output_format == "json":
        show_json({"findings": findings})
    elif output_format == "github":
        for finding in findings:
            click.echo(_annotation(finding, root))
    else:
        _show_text(findings, root)
    if any(finding.severity == "error" for finding in findings):
        raise click.exceptions.Exit(1)


def _show_text(findings: Sequence[Finding], root: Path) -> None:
    from builder.checks.sources import SourceFileLines

    sources = SourceFileLines(root)
    for finding in findings:
        click.secho(str(finding), fg="red" if finding.severity == "error" else "yellow")
        if line := _excerpt(sources.line(finding.file, finding.line), finding.message):
            click.echo(f"{finding.line:>6} | {line}")
    errors = sum(finding.severity == "error" for finding in findings)
    warnings = len(findings) - errors
    counts = (
        ngettext("{count} error", "{count} errors", errors).format(count=errors),
        ngettext("{count} warning", "{count} warnings", warnings).format(count=warnings),
    )
    click.echo(", ".join(counts) + "." if findings else _("No findings."))


def _excerpt(line: str, message: str) -> str:
    """Shorten a long source line to the part around the words that the message quotes."""
    line = " ".join(line.split())
    words = message.partition('"')[2].partition('"')[0].split()
    starts = (line.find(" ".join(words[:count])) for count in range(len(words), 0, -1))
    at = next((start for start in starts if start >= 0), 0)
    start = max(min(at - _WIDTH // 3, len(line) - _WIDTH), 0)
    before, after = "…" if start else "", "…" if start + _WIDTH < len(line) else ""
    return before + line[start : start + _WIDTH] + after


def _annotation(finding: Finding, root: Path) -> str:
    """Format a finding as a GitHub Actions annotation, with its path from the repository's root."""
    path = (root / finding.file).resolve()
    top = next((folder for folder in path.parents if (folder / ".git").exists()), None)
    file = path.relative_to(top).as_posix() if top and finding.file else finding.file
    fields = {"file": file, "line": finding.line, "title": finding.rule}
    named = ",".join(
        f"{key}={_escaped(str(value)).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in fields.items()
        if value
    )
    return f"::{finding.severity} {named}::{_escaped(finding.message)}"


def _escaped(text: str) -> str:
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")
