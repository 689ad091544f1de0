"""The options that the steps of `aszf notify` share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from aszf.options import RELEASE, Command, format_option, provider_option
from builder.messages import _

late_option = click.option(
    "--late", is_flag=True, help=_("Go on with less than 30 days left, and record it as late.")
)
output_option = click.option(
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="FOLDER",
    help=_("Write into this folder instead of the campaign's. It will hold personal data."),
)


def campaign_options(function: Command) -> Command:
    """Add to a command the options that choose the provider, release, kind and output format."""
    effective = click.option(
        "--effective",
        type=RELEASE,
        help=_("The release's effective date, or DATE/N where that day has several."),
    )
    kind = click.option(
        "--kind",
        metavar="KIND",
        help=_(
            "A notice other than a change's: expiry, best-tariff, child-filter, filtered-internet "
            "or one of your own."
        ),
    )
    decorators: list[Callable[[Any], Any]] = [format_option(), kind, effective, provider_option()]
    for decorate in decorators:
        function = decorate(function)
    return function


def _mapping(_ctx: click.Context, _param: click.Parameter, pairs: list[str]) -> dict[str, str]:
    if not all("=" in pair for pair in pairs):
        raise click.BadParameter(_('Write FIELD=TITLE, like --column "name=Ügyfél".'))
    return {pair.partition("=")[0].strip(): pair.partition("=")[2].strip() for pair in pairs}


column_option = click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="FIELD=TITLE",
    callback=_mapping,
    help=_("Read a field from the column of this title. May be repeated."),
)
