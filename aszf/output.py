"""What commands print: results on standard output, problems and progress on standard error."""

import dataclasses
import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from pathlib import Path

import click

from builder.findings import Finding, Refusal
from builder.hungarian.numbers import decimal_string
from builder.runtime.progress import Progress, no_progress


def _json_value(value: object) -> object:
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, Decimal):
        return decimal_string(value)
    if isinstance(value, Path):
        return str(value)
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    raise TypeError(type(value))


def show_json(value: object) -> None:
    """Print dataclasses, dates (ISO), money (decimal strings) and paths as JSON."""
    click.echo(json.dumps(value, default=_json_value, ensure_ascii=False, indent=2))


def show_findings(findings: Iterable[Finding]) -> None:
    for finding in findings:
        click.secho(str(finding), err=True, fg="red" if finding.severity == "error" else "yellow")


def show_refusal(refused: Refusal, *, as_json: bool) -> None:
    show_findings(refused.findings)
    if as_json:
        show_json({"findings": refused.findings})


def shown_path(path: Path) -> str:
    """A path as short as it can be while still working from the current folder."""
    return os.path.relpath(path) if path.is_relative_to(Path.cwd()) else str(path)


@contextmanager
def progress(description: str) -> Iterator[Progress]:
    """Yield `report(done, total)`, which draws a bar where standard error is a terminal."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress as Bar

    with Bar(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(escape(description), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total or None)
