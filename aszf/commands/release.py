"""`aszf release`."""

import sys
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from aszf.options import DATE, Invocation, format_option, provider_option
from aszf.output import progress, show_findings, show_json, shown_path
from aszf.views.assessment import show_assessment, show_notices, timeline_steps
from builder.law import deadlines
from builder.messages import _

if TYPE_CHECKING:
    from aszf.workflows.release import Released
    from notify.timeline import Timeline


@click.command("release", help=_("Archive a version, with its notices, redline and NMHH pack."))
@provider_option()
@click.option("--effective", type=DATE, required=True, help=_("The day on which it takes effect."))
@click.option(
    "--dry-run", is_flag=True, help=_("Print the timeline and the assessment; write nothing.")
)
@click.option(
    "--draft",
    is_flag=True,
    help=_("A dry run that also writes the notices and other drafts under build/."),
)
@click.option(
    "--sources",
    metavar="FOLDER-OR-REVISION",
    help=_("The sources as they are to stand on that day, where a pending release overlaps."),
)
@format_option()
@click.pass_obj
def command(
    invocation: Invocation,
    provider: str | None,
    effective: date,
    dry_run: bool,
    draft: bool,
    sources: str | None,
    output_format: str,
) -> None:
    from aszf.workflows.release import release

    if not (dry_run or draft) and output_format != "json":
        _confirm_other_day(invocation.today)
    with progress(_("Writing the documents")) as report:
        released = release(
            invocation.workspace,
            provider,
            effective=effective,
            today=invocation.today,
            dry_run=dry_run,
            draft=draft,
            sources=sources,
            progress=report,
        )
    if output_format == "json":
        show_json(released)
    else:
        _show(released)
    # Last, where a long list of changes cannot push a missing ground off the screen.
    show_findings(released.findings)


def _confirm_other_day(today: date | None) -> None:
    """Ask at a terminal before releasing with a --today that is not the real day.

    A release whose date has come cannot be withdrawn, so a mistyped year must be caught here.
    """
    real = deadlines.today()
    if today and today != real and sys.stdin.isatty():
        question = _(
            "--today gives {given}, but today is {real}. The release is archived for good; "
            "--dry-run only rehearses. Release it?"
        )
        click.confirm(question.format(given=today, real=real), abort=True)


def _show(released: "Released") -> None:
    if released.previous:
        click.echo(_("Changes since the release of {day}:").format(day=released.previous))
        show_assessment(released.changes)
    else:
        click.echo(_("This is the baseline, which needs no notice."))
    show_notices(released)
    _show_timeline(released.timeline)
    for day in released.consolidated:
        line = _("The version of {day} gets these changes too. Its date and its notice stand.")
        click.echo(line.format(day=day))
    if released.nmhh:
        line = _("The NMHH pack to fill in and sign: {path}")
        click.echo(line.format(path=shown_path(released.nmhh)))
    click.echo(_outcome(released))


def _show_timeline(timeline: "Timeline") -> None:
    steps = timeline_steps(timeline)
    width = max(len(name) for _day, name, _what in steps)
    click.echo(_("Timeline:"))
    for day, name, what in steps:
        click.echo(f"  {name:{width}}  {day}  {what}".rstrip())


def _outcome(released: "Released") -> str:
    if released.path is None:
        message = _("Dry run: nothing was written. Add --draft to read the documents first.")
    elif released.dry_run:
        message = _("Nothing was released. The drafts are in {path}")
    elif released.notices:
        message = _(
            "Released to {path}\nNext: `aszf site`, then `aszf notify prepare -p {id} "
            "--subscribers FILE --effective {release}`."
        )
    else:
        message = _("Released to {path}\nNext: `aszf site`.")
    path = shown_path(released.path or Path())
    return message.format(path=path, id=released.provider, release=released.release)
