"""`aszf contract`."""

from datetime import date
from pathlib import Path

import click

from aszf.options import DATE, Invocation, format_option, provider_option
from aszf.output import progress, show_findings, show_json, shown_path
from builder.messages import _

_LISTED = 10
"""How many contracts have their file names printed."""


@click.command(
    "contract",
    help=_(
        "Make individual contracts, as PDF and DOCX.\n\n"
        "FILE holds one subscriber (TOML or JSON) or a list (CSV or XLSX)."
    ),
)
@click.argument("file", required=False, type=click.Path(dir_okay=False, path_type=Path))
@provider_option()
@click.option("--on", type=DATE, help=_("Give the contract as in force on this day."))
@click.option("--blank", is_flag=True, help=_("Make a blank form instead."))
@click.option("--plan", metavar="ID", help=_("The plan to print on the blank form."))
@click.option("--only", type=click.Choice(["pdf", "docx"]), help=_("Make this format alone."))
@format_option()
@click.pass_obj
def command(
    invocation: Invocation,
    file: Path | None,
    provider: str | None,
    on: date | None,
    blank: bool,
    plan: str | None,
    only: str | None,
    output_format: str,
) -> None:
    from aszf.workflows.contract import blank_contract, make_contracts

    if blank == bool(file) or (plan and not blank):
        raise click.UsageError(_("Give either FILE or --blank. --plan goes with --blank."))
    workspace, today = invocation.workspace, invocation.today
    formats = (only,) if only else ("pdf", "docx")
    if file:
        with progress(_("Making contracts")) as report:
            result = make_contracts(
                workspace, provider, file=file, on=on, formats=formats, today=today, progress=report
            )
    else:
        result = blank_contract(workspace, provider, plan=plan, formats=formats, today=on or today)
    show_findings(result.findings)
    if output_format == "json":
        show_json(result)
    else:
        for contract in result.contracts[:_LISTED]:
            click.echo("\n".join(map(shown_path, contract.files)))
        message = _("Contracts made: {made}. Refused: {refused}.")
        click.echo(message.format(made=len(result.contracts), refused=result.refused))
    if result.refused:
        raise click.exceptions.Exit(1)
