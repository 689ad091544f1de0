"""`aszf prices`: the amounts of plans.toml."""

from pathlib import Path
from typing import TYPE_CHECKING, Literal

import click

from aszf.options import Invocation, OrderedGroup, format_option, provider_option
from aszf.output import show_findings, show_json, shown_path
from builder.messages import _

if TYPE_CHECKING:
    from aszf.workflows.prices.changing import Repricing

_dry_run = click.option("--dry-run", is_flag=True, help=_("Report, and change nothing."))


@click.group("prices", cls=OrderedGroup, help=_("List and change the prices in plans.toml."))
def command() -> None:
    pass


@command.command("adopt", help=_("Enter the plans and fees that the terms print in plans.toml."))
@provider_option()
@click.option(
    "--unmarked",
    type=click.Choice(["gross", "net"]),
    help=_("What an amount is where the terms do not say."),
)
@_dry_run
@format_option()
@click.pass_obj
def adopt(
    run: Invocation,
    provider: str | None,
    unmarked: Literal["gross", "net"] | None,
    dry_run: bool,
    output_format: str,
) -> None:
    from aszf.views.adoption import adoption_lines
    from aszf.workflows.prices.adopting import adopt_prices

    adoption = adopt_prices(run.workspace, provider, unmarked=unmarked or "", dry_run=dry_run)
    if output_format == "json":
        show_json(adoption)
    else:
        show_findings(adoption.findings)
        click.echo("\n".join(adoption_lines(adoption)))


@command.command("list", help=_("List the plans with their monthly prices."))
@provider_option()
@format_option()
@click.pass_obj
def list_(run: Invocation, provider: str | None, output_format: str) -> None:
    from aszf.views.prices import plan_lines
    from aszf.workflows.prices.listing import list_prices

    listed = list_prices(run.workspace, provider)
    if output_format == "json":
        show_json(listed)
    else:
        click.echo("\n".join(plan_lines(listed)))


@command.command("raise", help=_("Raise or cut the gross monthly prices by a percentage."))
@provider_option()
@click.option("--percent", required=True, metavar="N", help=_("Like 4.2; a negative one cuts."))
@click.option("--round", "round_to", metavar="FT", help=_("Round to the nearest multiple of this."))
@click.option(
    "--round-down", is_flag=True, help=_("Round down, so that no rise exceeds the percentage.")
)
@click.option(
    "--plan", "plans", multiple=True, metavar="ID", help=_("Only this plan, by its id or name.")
)
@click.option(
    "--service",
    "services",
    multiple=True,
    metavar="NAME",
    help=_("Only this service: `internet`, `phone`, `tv`, `mobile` or `other`."),
)
@click.option(
    "--audience",
    "audiences",
    multiple=True,
    metavar="NAME",
    help=_("Only the plans for this audience: `residential`, `business` or `both`."),
)
@click.option(
    "--kind",
    "kinds",
    multiple=True,
    metavar="NAME",
    help=_(
        "What to raise: `plan` (the default), the fees `monthly`, `yearly`, `one_off` and "
        "`usage`, `option`, `discount`, `device_rent`, `device_price`, `device_discount` or "
        "`down_payment`. This and the three above can be repeated."
    ),
)
@_dry_run
@format_option()
@click.pass_obj
def raise_(
    run: Invocation,
    provider: str | None,
    percent: str,
    round_to: str | None,
    round_down: bool,
    plans: tuple[str, ...],
    services: tuple[str, ...],
    audiences: tuple[str, ...],
    kinds: tuple[str, ...],
    dry_run: bool,
    output_format: str,
) -> None:
    from aszf.workflows.prices.raising import raise_prices

    result = raise_prices(
        run.workspace,
        provider,
        percent=percent,
        round_to=round_to,
        round_down=round_down,
        plans=plans,
        services=services,
        audiences=audiences,
        kinds=kinds,
        dry_run=dry_run,
    )
    _report(result, output_format)


@command.command(help=_("Write the prices into a workbook, for editing in Excel."))
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@provider_option()
@format_option()
@click.pass_obj
def export(run: Invocation, file: Path, provider: str | None, output_format: str) -> None:
    from aszf.workflows.prices.sheets import export_prices

    result = export_prices(run.workspace, provider, file=file)
    show_findings(result.findings)
    if output_format == "json":
        show_json(result)
        return
    shown = shown_path(result.file)
    click.echo(_("Prices written to {file}: {count}").format(file=shown, count=result.rows))
    message = _("Next: edit them, then `aszf prices import {file} -p {id}`.")
    click.echo(message.format(file=shown, id=result.provider))


@command.command("import", help=_("Take the edited prices back from an exported workbook."))
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@provider_option()
@_dry_run
@format_option()
@click.pass_obj
def import_(
    run: Invocation, file: Path, provider: str | None, dry_run: bool, output_format: str
) -> None:
    from aszf.workflows.prices.sheets import import_prices

    _report(import_prices(run.workspace, provider, file=file, dry_run=dry_run), output_format)


def _report(result: "Repricing", output_format: str) -> None:
    from aszf.views.prices import change_lines

    if output_format == "json":
        show_json(result)
    else:
        click.echo("\n".join(change_lines(result)))
    show_findings(result.findings)
