"""`aszf diff`."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aszf.options import Invocation, format_option, provider_option
from aszf.output import show_findings, show_json, shown_path
from builder.messages import _

if TYPE_CHECKING:
    from aszf.workflows.diff import Diff, ProviderDiff


@click.command(
    "diff",
    short_help=_("Show what changed between two versions."),
    help=_(
        "Show what changed between two versions. OLD and NEW are each a date (the release in "
        "force on it), a git revision, a workspace or an importable file. By default OLD is the "
        "latest release and NEW is the working tree."
    ),
)
@click.argument("old", required=False)
@click.argument("new", required=False)
@provider_option()
@format_option("markdown")
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help=_("Also write the redline as PDF, Word (tracked changes) and HTML into this folder."),
)
@click.pass_obj
def command(
    invocation: Invocation,
    old: str | None,
    new: str | None,
    provider: str | None,
    output_format: str,
    output: Path | None,
) -> None:
    from aszf.workflows.diff import diff

    found = diff(invocation.folder, provider, old=old, new=new, output=output)
    show_findings(found.findings)
    if output_format == "json":
        show_json(_json(found))
    else:
        click.echo(_markdown(found) if output_format == "markdown" else _text(found))
    for path in (path for each in found.providers for path in each.redlines):
        click.echo(_("Wrote {path}").format(path=shown_path(path.resolve())), err=True)


def _notes(each: ProviderDiff) -> Mapping[str, str]:
    """Return, by each change's key, its legal consequence and audience as a line of text."""
    from notify.assessment.report import audience_text, consequence_text

    return {
        key: f"{consequence_text(one.consequence)}; {audience_text(one.plans, one.services)}"
        for one in each.assessment
        for key in one.keys
    }


def _json(found: Diff) -> dict[str, Any]:
    from notify.diff.records import comparison_json

    joined: dict[str, Any] = {"changes": [], "fees": [], "plans": [], "parameters": []}
    for each in found.providers:
        lists = comparison_json(each.comparison)
        assessed = {key: one for one in each.assessment for key in one.keys}
        for record in lists["changes"]:
            one = assessed[record["key"]]
            record["consequence"], record["may_terminate"] = one.consequence, one.may_terminate
            record["affected_plans"], record["affected_services"] = one.plans, one.services
        for name, records in lists.items():
            joined[name] += records
    joined["providers"] = [
        {
            "id": each.provider,
            "old": each.old,
            "new": each.new,
            "changed": bool(each.comparison),
            "redlines": [path.resolve() for path in each.redlines],
        }
        for each in found.providers
    ]
    return joined | {"findings": found.findings}


def _text(found: Diff) -> str:
    from notify.redline.summary.terminal import terminal_summary

    parts = [
        terminal_summary(_title(each), each.comparison, _notes(each)) for each in found.providers
    ]
    return "\n\n".join([*parts, *_touched(found)])


def _markdown(found: Diff) -> str:
    from notify.redline.summary.markdown import escaped, markdown_summary

    lines = [*_touched(found), *map(str, found.findings)]
    parts = [
        markdown_summary(_title(each), each.comparison, _notes(each)) for each in found.providers
    ]
    return "\n\n".join([*(f"> {escaped(line)}" for line in lines), *parts])


def _title(each: ProviderDiff) -> str:
    sides = f"{each.old} → {each.new}"
    return f"{each.provider}: {sides}" if each.provider else sides


def _touched(found: Diff) -> list[str]:
    """Return a paragraph that says which providers each changed clause reaches, if several."""
    if len(found.providers) < 2:
        return []
    reached: dict[str, dict[str, None]] = {}
    for each in found.providers:
        for change in each.comparison.changes:
            if change.kind != "renumbered":
                reached.setdefault(change.id, {})[each.provider] = None
    edits: dict[str, list[str]] = {}
    for clause, providers in reached.items():
        edits.setdefault(", ".join(providers), []).append(f"#{clause}")
    lines = [
        _("Changed for {providers}: {clauses}").format(providers=who, clauses=", ".join(clauses))
        for who, clauses in edits.items()
    ]
    if same := [each.provider for each in found.providers if not each.comparison]:
        lines.append(_("Unchanged: {providers}").format(providers=", ".join(same)))
    return ["\n".join(lines)] if lines else []
