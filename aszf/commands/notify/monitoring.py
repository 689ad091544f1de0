"""`aszf notify status`, `proof`, `history`, `restart` and `purge`."""

from pathlib import Path
from typing import Any

import click

from aszf.commands.notify.options import campaign_options, output_option
from aszf.options import Invocation, format_option, provider_option
from aszf.output import show_findings, show_json, shown_path
from aszf.views.delivery import (
    show_hint,
    show_purge,
    show_status,
)
from builder.messages import _


@click.command(help=_("Show who is sent, posted or outstanding, and the days left."))
@campaign_options
@click.option("--list", "listed", is_flag=True, help=_("Also write a table of the subscribers."))
@output_option
@click.pass_obj
def status(
    run: Invocation, /, output_format: str, listed: bool, output: Path | None, **options: Any
) -> None:
    from aszf.workflows.delivery import campaign_statuses, list_subscribers

    statuses = campaign_statuses(run.workspace, today=run.today, **options)
    table = list_subscribers(run.workspace, output=output, **options) if listed or output else None
    if output_format == "json":
        show_json({"campaigns": statuses, "list": table})
        return
    for one in statuses:
        show_status(one)
    if table:
        click.echo(_("Every subscriber is listed in {path}").format(path=shown_path(table)))
    if not statuses:
        show_hint(
            _("No campaign is prepared. Start one with `aszf notify prepare`."), options["kind"]
        )


@click.command(help=_("Write the proof of notice, for the campaign or one subscriber."))
@campaign_options
@click.option("--subscriber", metavar="ID", help=_("Only for this subscriber."))
@output_option
@click.pass_obj
def proof(run: Invocation, /, output_format: str, **options: Any) -> None:
    from aszf.workflows.delivery import write_proof

    done = write_proof(run.workspace, **options)
    if output_format == "json":
        show_json(done)
        return
    for path in filter(None, (done.path, done.table)):
        click.echo(shown_path(path))


@click.command(help=_("Write one PDF of everything that a subscriber was told, and when."))
@provider_option()
@click.option("--subscriber", required=True, metavar="ID", help=_("The subscriber's id."))
@output_option
@format_option()
@click.pass_obj
def history(run: Invocation, /, output_format: str, **options: Any) -> None:
    from aszf.workflows.delivery import write_history

    done = write_history(run.workspace, **options)
    show_findings(done.findings)
    if output_format == "json":
        show_json(done)
    else:
        click.echo(shown_path(done.path))


@click.command(help=_("Give up a lost journal, so that its campaign can be sent again."))
@campaign_options
@click.option("--yes", is_flag=True, help=_("Give it up. Without it, only show what that means."))
@click.pass_obj
def restart(run: Invocation, /, output_format: str, yes: bool, **options: Any) -> None:
    from aszf.workflows.delivery import restart_campaign

    done = restart_campaign(run.workspace, confirm=yes, **options)
    if output_format == "json":
        show_json(done)
    elif done.restarted:
        if done.moved_to:
            message = _(
                "The damaged journal and its files are now in {path}. They hold personal data: "
                "delete them yourself when the campaign is purged."
            )
            click.echo(message.format(path=shown_path(done.moved_to)))
        show_hint(
            _("The lost journal is given up. Go on with `aszf notify prepare`."), options["kind"]
        )
    else:
        message = _(
            "Subscribers who may be notified a second time: {count}. Their time to terminate would "
            "start again. If the journal is on no other computer and in no backup, add --yes."
        )
        if options["kind"] not in (None, "change"):
            message = _(
                "Notices that may be sent a second time: {count}. If the journal is on no other "
                "computer and in no backup, add --yes."
            )
        click.echo(message.format(count=done.told))


@click.command(help=_("Erase the personal data of campaigns whose period has run out."))
@provider_option()
@click.option("--yes", is_flag=True, help=_("Erase. Without it, only show what is due."))
@format_option()
@click.pass_obj
def purge(run: Invocation, provider: str | None, yes: bool, output_format: str) -> None:
    from aszf.workflows.delivery import purge_campaigns

    purges = purge_campaigns(run.workspace, provider, delete=yes, today=run.today)
    if output_format == "json":
        show_json({"campaigns": purges})
        return
    for one in purges:
        show_purge(one)
    if not purges:
        click.echo(_("No campaign holds personal data."))
