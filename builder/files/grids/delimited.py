"""Reads the rows of a CSV file as a stream, detecting its encoding and separator."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from statistics import median

from builder.files import limits
from builder.files.grids.grid import SheetGrid, Workbook
from builder.files.text import OLD_CODE_PAGES, detect_encoding
from builder.findings import Origin, refusal, warning
from builder.messages import _

SAMPLE_BYTES = 4 * limits.MEGABYTE
"""How much of a file's start is read to detect its format and encoding."""

# An export writes ="000101" so that Excel keeps the zeros.
_KEPT_AS_TEXT = re.compile(r'^="([^"]*)"$')


def csv_workbook(path: Path, name: str, start: bytes) -> Workbook:
    """Open a CSV file as a workbook of one sheet. `start` is the file's first `SAMPLE_BYTES`."""
    whole = len(start) < SAMPLE_BYTES
    sample = start if whole else start[: start.rfind(b"\n")]
    encoding = detect_encoding(sample, name, old_code_pages=True)

    def grid(_title: str) -> SheetGrid:
        found = SheetGrid(_rows(path, name, encoding, start[:65536].decode(encoding, "ignore")))
        if encoding in OLD_CODE_PAGES:
            message = _(
                "The file was read in the old code page {encoding}. Check its accents, "
                "or save it as UTF-8."
            ).format(encoding=encoding)
            found.findings.append(warning("encoding", message, Origin(name, 1)))
        return found

    return Workbook({"": True}, grid)


def _rows(path: Path, name: str, encoding: str, sample: str) -> Iterator[list[str]]:
    declared = re.match(r'"?sep=(.)"?\r?\n', sample)
    delimiter = declared[1] if declared else _delimiter(sample)
    number = 0
    with path.open(encoding=encoding, newline="") as file:
        if declared:
            file.readline()
        try:
            for cells in _records(file, delimiter):
                number += 1
                yield cells
        except UnicodeError:
            message = _("This line is not valid {encoding}. Retype it and save the file as UTF-8.")
            origin = Origin(name, _undecodable_line(path, encoding) or number + 1)
            raise refusal("encoding", message.format(encoding=encoding), origin) from None
        except csv.Error:
            message = _("A quotation mark in this row is out of place. Close it or double it.")
            raise refusal("unreadable-file", message, Origin(name, number + 1)) from None


def _records(file: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in file:
            # DOS programs end a file with Ctrl-Z.
            taken.append(line.rstrip(" \r\n\x1a"))
            yield taken[-1] + "\n"

    reader = csv.reader(lines(), delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            if len(taken) > 1 or len(taken[0]) > csv.field_size_limit():
                raise
            cells = _with_undoubled_quotes(taken[0], delimiter)
        if len(taken) > 1:
            # Two stray quotation marks in one column would swallow the rows between them.
            inside = max(cell.count(delimiter) for cell in cells if "\n" in cell)
            if inside >= max(3, len(cells) - 1):
                raise csv.Error
        if '="' in taken[0]:
            cells = [_KEPT_AS_TEXT.sub(r"\1", cell) for cell in cells]
        taken.clear()
        yield cells


def _with_undoubled_quotes(line: str, delimiter: str) -> list[str]:
    """Split a CSV line whose cells hold unescaped pairs of quotes, like `1;"Példa" Bt.;9999`."""
    cells, cell = [], ""
    for piece in line.split(delimiter):
        cell += piece
        if cell.count('"') % 2 and cell.lstrip().startswith('"'):
            cell += delimiter
            continue
        cell = cell.strip()
        if len(cell) > 1 and cell[0] == cell[-1] == '"':
            doubled = '"' not in cell[1:-1].replace('""', "")
            cell = cell[1:-1].replace('""', '"') if doubled else cell[1:-1]
        cells.append(cell)
        cell = ""
    if cell:
        raise csv.Error
    return cells


def _undecodable_line(path: Path, encoding: str) -> int:
    """The number of the file's first line that is not valid in `encoding`; 0 if there is none.

    The file is read again, since decoding runs ahead of the CSV rows and fails at an earlier one.
    """
    with path.open(encoding=encoding, errors="replace") as file:
        return next((number for number, line in enumerate(file, 1) if "\ufffd" in line), 0)


def _delimiter(sample: str) -> str:
    """Guess a CSV file's separator: the one that splits the most rows into equally many cells."""
    widths = {mark: _widths(sample, mark) for mark in "\t;,|"}
    best = max(widths, key=lambda mark: max(Counter(widths[mark]).values(), default=0))
    if best == ",":
        # Rows may leave out their last cells, while every address has its one comma.
        for mark in "\t;":
            if len(widths[mark]) >= len(widths[best]) and median(widths[mark]) > median(
                widths[best]
            ):
                return mark
    return best


def _widths(sample: str, delimiter: str) -> list[int]:
    rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), 200)
    return [len(row) for row in rows if len(row) > 1]
