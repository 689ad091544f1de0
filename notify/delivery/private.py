"""The folders that hold campaigns' personal data, and writing CSV tables that are safe in Excel."""

import csv
from collections.abc import Iterable, Sequence
from io import TextIOWrapper
from pathlib import Path

from builder.files.atomic import staged_file
from builder.files.private import private_folder
from builder.workspace import Workspace

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")


def campaigns_folder(workspace: Workspace, provider_id: str) -> Path:
    return workspace.private / provider_id / "campaigns"


def histories_folder(workspace: Workspace, provider_id: str) -> Path:
    return workspace.private / provider_id / "histories"


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> Path:
    """Stream rows into a CSV file for a Hungarian Excel, in which no cell is a formula."""
    private_folder(path.parent)
    with (
        staged_file(path, private=True) as stream,
        TextIOWrapper(stream, encoding="utf-8-sig", newline="") as file,
    ):
        # Quoting keeps a cell whole even in a program that splits at commas.
        writer = csv.writer(file, delimiter=";", quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(header)
        writer.writerows(map(_as_text, row) for row in rows)
    return path


def _as_text(cell: object) -> object:
    """Put an apostrophe before a cell that a spreadsheet would run as a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
