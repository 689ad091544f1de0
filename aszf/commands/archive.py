"""`aszf archive`: the released versions, as evidence."""

import sys
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from aszf.options import DATE, RELEASE, Invocation, OrderedGroup, format_option, provider_option
from aszf.output import show_findings, show_json, shown_path
from aszf.views.archive import STEPS, show_outlook, show_table, show_versions
from builder.messages import _

if TYPE_CHECKING:
    from archive.store.ledger import ReleaseStep

_effective = click.option(
    "--effective",
    type=RELEASE,
    required=True,
    help=_("The release's effective date, or DATE/N for one of several on that date."),
)

_reason = click.option(
    "--reason",
    default="",
    metavar="TEXT",
    help=_("Why, for the ledger. It stays there for ever, so give a case number and no names."),
)


@click.group(
    "archive", cls=OrderedGroup, help=_("List, verify and look after the released versions.")
)
def command() -> None:
    pass


@command.command("list", help=_("List the versions, with how long each is public and kept."))
@provider_option()
@format_option()
@click.pass_obj
def list_(run: Invocation, provider: str | None, output_format: str) -> None:
    from aszf.workflows.archive import list_versions

    listed = list_versions(run.workspace, provider, today=run.today)
    empty = _("The archive is empty. Start it with `aszf release` or `aszf archive add`.")
    show_versions(listed, output_format, "" if listed.versions else empty)


@command.command(help=_("Show the version that is in force on a day."))
@provider_option()
@click.option("--at", type=DATE, help=_("The day; today if left out."))
@click.option(
    "--clause",
    metavar="NUMBER-OR-ID",
    help=_("Print this clause as it stood then, by its id or the number that it had then."),
)
@format_option()
@click.pass_obj
def show(
    run: Invocation, provider: str | None, at: date | None, clause: str | None, output_format: str
) -> None:
    from aszf.workflows.archive import clause_at, earlier_that_day, version_at
    from builder.law import deadlines

    version = version_at(run.workspace, provider, at=at, today=run.today)
    day = at or run.today or deadlines.today()
    found = None if clause is None else clause_at(run.workspace, provider, clause=clause, at=day)
    if output_format == "json":
        show_json(found or version)
    else:
        show_table([version])
        click.echo(shown_path(version.path / "data" / "aszf.pdf"))
        if found:
            click.secho(f"\n{found.citation or found.title}", bold=True)
            click.echo(found.text)
    show_findings(earlier_that_day(run.workspace, version.provider, day))


@command.command(help=_("Check every archived byte, and print the ledger's head hash."))
@provider_option()
@click.option(
    "--head",
    "heads",
    multiple=True,
    metavar="HASH",
    help=_("A head hash that was kept elsewhere, which the ledger must still hold. Repeatable."),
)
@format_option()
@click.pass_obj
def verify(
    run: Invocation, provider: str | None, heads: tuple[str, ...], output_format: str
) -> None:
    from aszf.workflows.archive import verify_archive

    result = verify_archive(run.workspace, provider, heads=heads)
    if output_format == "json":
        show_json(result)
    else:
        for audit in result.archives:
            line = _("{provider}: versions: {versions}, files: {files}, seals: {seals}").format(
                provider=audit.provider,
                versions=audit.versions,
                files=audit.files,
                seals=audit.seals,
            )
            click.echo(line)
            for sealer in audit.sealers:
                line = _("Sealed by {subject} (certificate SHA-256 {sha256})")
                click.echo("  " + line.format(subject=sealer.subject, sha256=sealer.sha256))
            if audit.head:
                click.echo("  " + _("Ledger head: {head}").format(head=audit.head))
        show_findings(result.findings)
        click.echo(_("The archive is intact.") if result.ok else _("The archive is NOT intact."))
    if not result.ok:
        raise click.exceptions.Exit(1)


@command.command(help=_("Take in a PDF from before this tool, with its dates."))
@click.argument("file", type=click.Path(path_type=Path))
@provider_option()
@click.option("--from", "first", type=DATE, required=True, help=_("Its first day in force."))
@click.option(
    "--to",
    "last",
    type=DATE,
    help=_("Its last day in force; if left out, the day before the next version."),
)
@format_option()
@click.pass_obj
def add(
    run: Invocation,
    file: Path,
    provider: str | None,
    first: date,
    last: date | None,
    output_format: str,
) -> None:
    from aszf.workflows.archive import add_version

    added = add_version(
        run.workspace, provider, file=file, effective_from=first, effective_to=last, today=run.today
    )
    show_versions(added, output_format, _("Added. Commit aszf_archive, and run `aszf site`."))


@command.command(help=_("Take back a release that is not yet in force, or an added PDF."))
@provider_option()
@_effective
@_reason
@click.option("--dry-run", is_flag=True, help=_("Say what would follow; change nothing."))
@click.option("--yes", is_flag=True, help=_("Do not ask first."))
@format_option()
@click.pass_obj
def withdraw(
    run: Invocation,
    provider: str | None,
    effective: date,
    reason: str,
    dry_run: bool,
    yes: bool,
    output_format: str,
) -> None:
    from aszf.workflows.archive import withdraw_release

    act = partial(
        withdraw_release,
        run.workspace,
        provider,
        effective=effective,
        reason=reason,
        today=run.today,
    )
    asks = not (yes or dry_run) and output_format != "json" and sys.stdin.isatty()
    if asks:
        show_outlook(foreseen := act(dry_run=True))
        show_findings(foreseen.findings)
        if not click.confirm(_("Withdraw it?")):
            raise click.Abort
    done = act(dry_run=dry_run)
    if not asks and output_format != "json":
        show_outlook(done)
    closing = _("Withdrawn. Commit aszf_archive, and run `aszf site`.")
    if done.path:
        line = _("The withdrawal notice and the letter to the NMHH are in {path}")
        closing += "\n" + line.format(path=shown_path(done.path))
    show_versions(done, output_format, _("Dry run: nothing was withdrawn.") if dry_run else closing)


@command.command(help=_("Undo a withdrawal. The release keeps its date, notice and campaign."))
@provider_option()
@_effective
@format_option()
@click.pass_obj
def reinstate(run: Invocation, provider: str | None, effective: date, output_format: str) -> None:
    from aszf.workflows.archive import reinstate_release

    done = reinstate_release(run.workspace, provider, effective=effective, today=run.today)
    show_versions(done, output_format, _("Reinstated. Commit aszf_archive, and run `aszf site`."))


@command.command(
    help=_("Record that a release was published or filed, or its withdrawal told to subscribers.")
)
@click.argument("step", type=click.Choice(list(STEPS)))
@provider_option()
@_effective
@click.option("--on", type=DATE, help=_("The day; today if left out."))
@click.option("--reference", default="", metavar="TEXT", help=_("The NMHH's reference number."))
@format_option()
@click.pass_obj
def record(
    run: Invocation,
    step: "ReleaseStep",
    provider: str | None,
    effective: date,
    on: date | None,
    reference: str,
    output_format: str,
) -> None:
    from aszf.workflows.archive import record_step

    done = record_step(
        run.workspace,
        provider,
        step=step,
        effective=effective,
        on=on,
        reference=reference,
        today=run.today,
    )
    show_versions(done, output_format, _("Recorded. Commit aszf_archive."))


@command.command(help=_("Block deletion during a dispute, or end such a hold."))
@provider_option()
@click.option(
    "--at", type=DATE, help=_("Hold the version in force on this day; if left out, all of them.")
)
@_reason
@click.option("--lift", is_flag=True, help=_("End the hold."))
@format_option()
@click.pass_obj
def hold(
    run: Invocation,
    provider: str | None,
    at: date | None,
    reason: str,
    lift: bool,
    output_format: str,
) -> None:
    from aszf.workflows.archive import lift_hold, place_hold

    act = lift_hold if lift else place_hold
    held = act(run.workspace, provider, at=at, reason=reason, today=run.today)
    if output_format == "json":
        show_json(held)
    elif lift:
        click.echo(_("The hold is lifted."))
    elif held.bag:
        click.echo(_("The version {bag} is held and will not be pruned.").format(bag=held.bag))
    else:
        click.echo(_("Every version, later ones included, is held and will not be pruned."))


@command.command(help=_("List the versions past their keeping period, or delete them."))
@provider_option()
@click.option("--yes", is_flag=True, help=_("Delete them. The ledger keeps their hashes."))
@format_option()
@click.pass_obj
def prune(run: Invocation, provider: str | None, yes: bool, output_format: str) -> None:
    from aszf.workflows.archive import prune_archive

    due = prune_archive(run.workspace, provider, delete=yes, today=run.today)
    if not due.versions and due.findings:
        closing = _("Nothing was deleted.")
    elif not due.versions:
        closing = _("There is nothing to prune.")
    elif yes:
        closing = _("Deleted, and the ledger keeps their hashes. Commit aszf_archive.")
    else:
        closing = _("Nothing was deleted. Add --yes to delete these.")
    show_versions(due, output_format, closing)
