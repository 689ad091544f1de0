"""Options and groups that several commands share."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

import click

from builder.findings import Refusal
from builder.hungarian.dates import parse_date
from builder.messages import _
from builder.workspace import Workspace

Command = TypeVar("Command", bound=Callable[..., Any])


@dataclass(frozen=True)
class Invocation:
    """The global options, which commands receive through `click.pass_obj`."""

    folder: Path
    today: date | None
    """The day given with --today; None means the real day in Budapest."""

    @property
    def workspace(self) -> Workspace:
        return Workspace.open(self.folder)


class OrderedGroup(click.Group):
    """A group whose help lists its commands in the order of their definition, not by name."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


def _date(value: str | date) -> date:
    day = value if isinstance(value, date) else parse_date(value)
    if not 1990 <= day.year <= 2099:
        raise ValueError(_("The year {year} looks mistyped. Correct it.").format(year=day.year))
    return day


_date.__name__ = "date"
DATE = click.types.convert_type(_date)


def _release(value: str | date) -> date:
    """Parse 2027-03-01, or 2027-03-01/2 for the second release that was made for that date."""
    if isinstance(value, str) and (named := re.fullmatch(r"(\d{4}-\d\d-\d\d)/([1-9]\d*)", value)):
        from archive.store.naming import NumberedDay

        return NumberedDay.of(_date(named[1]), int(named[2]))
    return _date(value)


_release.__name__ = "date"
RELEASE = click.types.convert_type(_release)


def _complete_provider(ctx: click.Context, _param: click.Parameter, start: str) -> list[str]:
    # The shell hands over the words as they were typed, so ~ is not yet expanded.
    folder = Path(ctx.find_root().params.get("folder") or ".")
    try:
        known = Workspace.open(folder.expanduser()).provider_ids()
    except (Refusal, OSError, RuntimeError):
        return []
    return [name for name in known if name.startswith(start)]


def provider_option(*, required: bool = False) -> Callable[[Command], Command]:
    """`-p ID`, passed as `provider`."""
    return click.option(
        "-p",
        "--provider",
        metavar="ID",
        required=required,
        shell_complete=_complete_provider,
        help=_("The provider: its folder's name under aszf_source/providers."),
    )


def _remember_format(ctx: click.Context, _param: click.Parameter, value: str) -> str:
    ctx.meta["format"] = value
    return value


def format_option(*more: str) -> Callable[[Command], Command]:
    """`--format text|json|...`, passed as `output_format`."""
    return click.option(
        "--format",
        "output_format",
        type=click.Choice(["text", "json", *more]),
        default="text",
        callback=_remember_format,
        help=_("The form of the output."),
    )
