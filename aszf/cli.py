"""The `aszf` command: global options, the list of commands, and how refusals are shown."""

import gc
import os
import pkgutil
import re
import sys
from datetime import date
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from aszf import commands
from aszf.click_texts import translate_click
from aszf.options import DATE, Invocation
from aszf.output import show_findings, show_refusal
from builder.files.system_errors import file_fault
from builder.findings import Refusal
from builder.messages import _
from builder.version import VERSION

_ORDER_OF_WORK = (
    *("demo", "init", "import", "provider", "status", "preview", "check", "build", "prices"),
    *("references", "diff", "change", "release", "site", "notify", "contract", "archive"),
)


class Commands(click.Group):
    """Finds each command in the module of its name, and loads only the one that runs."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        names = {module.name.rstrip("_") for module in pkgutil.iter_modules(commands.__path__)}
        return [*_ORDER_OF_WORK, *sorted(names.difference(_ORDER_OF_WORK))]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = "import_" if cmd_name == "import" else cmd_name
        command: click.Command = import_module(f"aszf.commands.{module}").command
        _word_help(command)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # Python keeps bytes that it cannot decode as surrogates, which no file of ours can hold.
        garbled = [word for word in args if re.search("[\udc80-\udcff]", word)]
        if garbled and not ctx.resilient_parsing:
            message = _(
                '"{text}" is in another encoding than the system\'s. Set the terminal to UTF-8 '
                "and type it again; if it is a file's name, rename the file."
            )
            raise click.UsageError(message.format(text=click.format_filename(garbled[0])), ctx)
        return super().parse_args(ctx, args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        try:
            return super().resolve_command(ctx, args)
        except click.NoSuchCommand as unknown:
            # click suggests only among the commands that are loaded.
            known = self.list_commands(ctx)
            raise click.NoSuchCommand(unknown.command_name, possibilities=known, ctx=ctx) from None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except Refusal as raised:
            refused = raised
        except BrokenPipeError:
            raise
        except OSError as fault:
            refused = Refusal(file_fault(fault))
        show_refusal(refused, as_json=ctx.meta.get("format") == "json")
        raise click.exceptions.Exit(1)


def _word_help(command: click.Command) -> None:
    """Translate a command's usage line, and stop click from cutting its summary short."""
    command.short_help = command.get_short_help_str(limit=sys.maxsize)
    command.options_metavar = _("[OPTIONS]")
    if isinstance(command, click.Group):
        command.subcommand_metavar = _("COMMAND [ARGS]...")
        for subcommand in command.commands.values():
            _word_help(subcommand)


@click.group(
    "aszf",
    cls=Commands,
    help=_("Build, compare, release and archive a telecom provider's general terms (ÁSZF)."),
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.option(
    "-C",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default=".",
    metavar="WORKSPACE",
    help=_("The folder that holds aszf_source."),
)
@click.option("--today", type=DATE, help=_("The day on which rules are judged."))
@click.version_option(VERSION, message="aszf %(version)s", help=_("Show the version and exit."))
@click.pass_context
def cli(ctx: click.Context, folder: Path, today: date | None) -> None:
    ctx.obj = Invocation(folder, today)


def main() -> None:
    if sys.getfilesystemencoding() == "ascii":
        # No accented name or argument could be read, and Python fixes this choice at its start.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    # Hungarian text must come out whole under any locale, and JSON is UTF-8 by definition.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # A document is a great many small objects without cycles; scanning them often wastes a tenth.
    gc.set_threshold(500_000, 20, 20)
    translate_click()
    _word_help(cli)
    try:
        cli(prog_name="aszf")
    except OSError as fault:
        # The help is printed before `invoke`, and on Windows a closed pipe is a plain OSError.
        show_findings([file_fault(fault)])
        sys.exit(1)
    finally:
        # Or Python would search all of them for cycles, several times, on its way out.
        gc.freeze()
