"""Recovering tables: building them from tabbed lines, joining split ones, and finding headers."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from builder.importers.manuscript import ImportedPassage, ImportedRow, ImportedTable, Piece, Remark
from builder.importers.recovery.markers import marker_of
from builder.importers.runs import (
    ImportedRun,
    ImportedRuns,
    cut,
    split,
    text_of,
    tidy,
    untabbed,
    wholly,
    words_of,
)
from builder.messages import _
from builder.text.cells import is_figure, merged_price_doubt
from builder.text.quantities import mentions_money

# An amount and its unit in one cell: "6,14 Ft perc".
_WITH_UNIT = re.compile(r"((?:\d[\d ,.]*|- )(?:Ft|HUF)) ([^\W\d]{1,8})")
# The usual title of a first column: "Megnevezés", "Szolgáltatás neve", "Díjcsomag".
_FIRST_COLUMN = re.compile(
    r"(?:\w+ )?(?:neve|megnevezése?)|(?:díj)?csomag|fogalom|termék", re.IGNORECASE
)
# A word that is usual in a column's title: "Hívásirány", "Nettó díj".
_COLUMN_NAME = re.compile(
    r"megnevezés|\bneve\b|csomag|irány|típus|jellemző|mutató|paraméter|sorszám|időszak|nettó|bruttó",
    re.IGNORECASE,
)


def gather_rows(pieces: Sequence[Piece]) -> list[Piece]:
    """Turn each stretch of tab-separated lines into a table."""
    cells = [_cells(piece) for piece in pieces]
    gathered: list[Piece] = []
    start = 0
    while start < len(pieces):
        end = start + 1
        while cells[start] and _is_next_row(pieces, cells, end):
            end += 1
        lines = [piece for piece in pieces[start:end] if isinstance(piece, ImportedPassage)]
        filled = sum(map(bool, cells[start]))
        after_table = bool(gathered) and isinstance(gathered[-1], ImportedTable)
        last = gathered[-1] if after_table and not filled else None
        if isinstance(last, ImportedTable) and (mended := _with_row_continued(last, pieces, start)):
            gathered[-1] = mended
        elif end - start > 1 or filled > 2 or (filled == 2 and after_table):
            rows = zip(lines, cells[start:end], strict=True)
            gathered.append(
                ImportedTable(tuple(ImportedRow(row or (p.runs,), p.place) for p, row in rows))
            )
        elif lines and "\t" in lines[0].text:
            gathered.append(replace(lines[0], runs=untabbed(lines[0].runs)))
        else:
            gathered.append(pieces[start])
        start = end
    return gathered


def _with_row_continued(
    table: ImportedTable, pieces: Sequence[Piece], index: int
) -> ImportedTable | None:
    """The table with the passage at `index` appended to the longest cell of its last row.

    None unless that passage is the rest of the row, cut off by the end of a page.
    """
    before, piece = pieces[index - 1 : index + 1]
    if not isinstance(piece, ImportedPassage) or not isinstance(before, ImportedPassage):
        return None
    is_cut = piece.page > before.page if "\t" in before.text else piece.close
    if not is_cut or piece.bullet or not piece.text[:1].islower() or marker_of(piece.text):
        return None
    *rows, last = table.rows
    longest = max(last.cells, key=lambda cell: len(text_of(cell)))
    if len(piece.text) > len(text_of(longest)) + 10:
        return None
    rest = (ImportedRun(" "), *piece.runs)
    cells = tuple(tidy((*cell, *rest)) if cell is longest else cell for cell in last.cells)
    return replace(table, rows=(*rows, replace(last, cells=cells)))


def _cells(piece: Piece) -> tuple[ImportedRuns, ...]:
    """The cells of a line typed with tabs; empty if the line is no table row.

    A tab after a clause number, or before the text, is only an indent.
    """
    if (
        not isinstance(piece, ImportedPassage)
        or piece.level
        or piece.bullet
        or "\t" not in piece.text
    ):
        return ()
    cells = tuple(split(piece.runs, "\t"))
    filled = [text_of(cell) for cell in cells if cell]
    marker = (marker_of(filled[0]) or marker_of(f"{filled[0]} ")) if filled else None
    numbered = marker and marker.printed == filled[0]
    if marker and marker.bare:
        # "1.1" has no stop, like a quantity; but a unit follows one of those.
        words = filled[-1].split()
        is_text = len(words) > 2 or (len(filled[-1]) > 4 and filled[-1][:2].istitle())
        numbered = numbered and len(marker.parts) > 1 and is_text
    if numbered and len(filled) == 2 and cells[-1] and not is_figure(filled[1]):
        return ()
    return () if len(filled) == 1 and cells[-1] else cells


def _is_next_row(
    pieces: Sequence[Piece], cells: list[tuple[ImportedRuns, ...]], index: int
) -> bool:
    """Whether the piece at `index` is another row of the tabbed table above it."""
    piece = pieces[index] if index < len(pieces) else None
    if not isinstance(piece, ImportedPassage) or not piece.close or piece.level or piece.bullet:
        return False
    if piece.page != getattr(pieces[index - 1], "page", piece.page):
        return False
    if cells[index]:
        return True
    # A line without tabs between two rows, such as the title of a group of rows.
    after = pieces[index + 1] if index + 1 < len(pieces) else None
    between = (
        isinstance(after, ImportedPassage) and after.close and cells[index + 1] and cells[index - 1]
    )
    is_label = len(piece.text) < 60 and not marker_of(piece.text)
    return bool(between) and is_label and not _is_header(cells[index + 1], [cells[index - 1]])


def settle_tables(pieces: Sequence[Piece], remarks: list[Remark]) -> Iterator[Piece]:
    """Yield the pieces with split tables joined, rows made equally long, and headers decided."""
    for is_table, group in groupby(pieces, lambda piece: isinstance(piece, ImportedTable)):
        if not is_table:
            yield from group
            continue
        grids = (_normalised(grid) for grid in group if isinstance(grid, ImportedTable))
        tables: list[tuple[ImportedTable, list[ImportedRow]]] = []
        for grid in filter(None, grids):
            rest = _continuation(*tables[-1], grid) if tables else None
            if rest is None:
                tables.append((grid, list(grid.rows)))
                continue
            message = _("This table was joined to the one before it, as the rest of it.")
            dropped = grid.rows[: len(grid.rows) - len(rest)]
            quoted = tuple(" ".join(map(words_of, row.cells)) for row in dropped)
            remarks.append(Remark("guessed", message, grid.place, quoted))
            rows = tables[-1][1]
            if rest and _is_cut_row(rows[-1], rest[0]):
                pairs = zip(rows[-1].cells, rest.pop(0).cells, strict=True)
                rows[-1] = replace(
                    rows[-1], cells=tuple(tidy((*a, ImportedRun(" "), *b)) for a, b in pairs)
                )
            rows += rest
        for grid, rows in tables:
            remarks += _merged_price_remarks(rows)
            yield replace(grid, rows=tuple(rows))


def _merged_price_remarks(rows: list[ImportedRow]) -> Iterator[Remark]:
    """Yield a remark for each price in a merged cell that reads as several fees once split."""
    for row in rows[1:]:
        for columns in row.spread:
            texts = [words_of(cell) for cell in row.cells]
            titles = [words_of(cell) for cell in rows[0].cells[columns.start : columns.stop]]
            if titles and (doubt := merged_price_doubt(texts[columns.start], texts[0], titles)):
                yield Remark("review", doubt, row.place, (" | ".join(texts),))


def _normalised(grid: ImportedTable) -> ImportedTable | None:
    """The table with no empty rows, rows of one length and its header decided; None if empty."""
    rows = [row for row in grid.rows if any(row.cells)]
    if not rows:
        return None
    width = max(len(row.cells) for row in rows)
    while width > 2 and not any(any(row.cells[width - 1 :]) for row in rows):
        width -= 1
    rows = [replace(row, cells=(*row.cells, *[()] * width)[:width]) for row in rows]
    if grid.headed is None:
        headed = _is_header(rows[0].cells, [row.cells for row in rows[1:9]])
    else:
        # Converters must give every Markdown table a header, so they take a row of prices for one.
        headed = grid.headed and any(grid.rows[0].cells) and not _has_price(rows[0].cells)
    if headed and width > 2 and rows[0].cells[-1]:
        rows[1:] = (
            replace(row, cells=_with_unit(row.cells[:-1]))
            if not row.cells[-1] and _WITH_UNIT.fullmatch(text_of(row.cells[-2]))
            else row
            for row in rows[1:]
        )
    return replace(grid, rows=tuple(rows), headed=headed and len(rows) > 1)


def _with_unit(cells: tuple[ImportedRuns, ...]) -> tuple[ImportedRuns, ...]:
    """The cells with a last one such as "6,14 Ft perc" split into its amount and its unit.

    Converters run these two columns together.
    """
    if not (match := _WITH_UNIT.fullmatch(text_of(cells[-1]))):
        return cells
    return (*cells[:-1], cut(cells[-1], *match.span(1)), cut(cells[-1], *match.span(2)))


def _has_price(cells: tuple[ImportedRuns, ...]) -> bool:
    return any(is_figure(text) and mentions_money(text) for text in map(words_of, cells))


def _is_header(cells: tuple[ImportedRuns, ...], below: list[tuple[ImportedRuns, ...]]) -> bool:
    texts = [words_of(cell) for cell in cells]
    filled = [text for text in texts if text]
    if not below or _has_price(cells) or len(filled) < max(min(2, len(texts) - 1), len(texts) / 2):
        return False
    if _is_bold(cells) and not _is_bold(below[0]):
        return True
    if len(texts) > 2 and _FIRST_COLUMN.fullmatch(texts[0]):
        return True
    if texts[0].endswith(":"):
        return False
    if any(is_figure(text) for text in filled):
        return False
    for column, text in enumerate(texts):
        values = [words_of(row[column]) for row in below if column < len(row) and row[column]]
        is_name = text[:1].isupper() or column == 0
        if is_name and sum(is_figure(value) for value in values) * 2 > len(values):
            return True
    named = any(_COLUMN_NAME.search(text) for text in filled)
    return named and all(text[0].isupper() and len(text) < 60 for text in filled)


def _is_bold(cells: tuple[ImportedRuns, ...]) -> bool:
    return wholly(tuple(run for cell in cells for run in cell), "strong")


def _continuation(
    table: ImportedTable, rows: list[ImportedRow], grid: ImportedTable
) -> list[ImportedRow] | None:
    """The rows of `grid` fitted to the columns of `table`; None if it is a separate table."""
    if grid.whole:
        return None
    width, own_width = len(rows[0].cells), len(grid.rows[0].cells)
    if list(map(words_of, rows[0].cells)) == list(map(words_of, grid.rows[0].cells)):
        return list(grid.rows[1:]) if table.headed else None
    if grid.headed:
        return None
    if own_width == width:
        return list(grid.rows)
    # Without the header above them, converters lose empty columns and run narrow ones together.
    body = rows[bool(table.headed) :][:200]
    used = [column for column in range(width) if any(row.cells[column] for row in body)]
    own = [column for column in range(own_width) if any(row.cells[column] for row in grid.rows)]
    fitted = []
    for row in grid.rows:
        cells = tuple(row.cells[column] for column in own)
        if len(cells) != len(used) or not all(cells):
            filled = tuple(filter(None, cells))
            choices = (filled, _with_unit(filled))
            cells = next((choice for choice in choices if len(choice) == len(used)), cells)
        if len(cells) != len(used):
            return _by_usual_columns(body, grid, own)
        placed = dict(zip(used, cells, strict=True))
        fitted.append(
            ImportedRow(tuple(placed.get(column, ()) for column in range(width)), row.place)
        )
    return fitted


def _by_usual_columns(
    body: list[ImportedRow], grid: ImportedTable, own: list[int]
) -> list[ImportedRow] | None:
    """The price rows of `grid`, placed in the columns that similar rows of `body` usually fill.

    `own` are the columns that `grid` uses. None if the rows do not fit.
    """
    parts = [tuple(row.cells[column] for column in own) for row in grid.rows]
    parted = [_with_unit(cells) for cells in parts]
    if sum(len(cells) > len(own) for cells in parted) * 2 > len(parts):
        parts = [(*cells, ())[: len(own) + 1] for cells in parted]
    shapes = Counter(_shape(row.cells) for row in body)
    shape, count = Counter(map(_shape, parts)).most_common(1)[0]
    kinds = [is_amount for _column, is_amount in shape]
    if len(shape) != len(parts[0]) or not any(kinds) or count * 2 <= len(parts):
        return None
    alike = (one for one, _count in shapes.most_common() if [kind for _at, kind in one] == kinds)
    if not (columns := [column for column, _is_amount in next(alike, ())]):
        return None
    width = range(len(body[0].cells))
    placed = (dict(zip(columns, cells, strict=True)) for cells in parts)
    return [
        ImportedRow(tuple(cells.get(column, ()) for column in width), row.place)
        for cells, row in zip(placed, grid.rows, strict=True)
    ]


def _shape(cells: tuple[ImportedRuns, ...]) -> tuple[tuple[int, bool], ...]:
    """For each filled cell of a row, its column and whether it holds a figure."""
    return tuple((at, is_figure(text_of(c))) for at, c in enumerate(cells) if c)


def _is_cut_row(before: ImportedRow, row: ImportedRow) -> bool:
    """Whether `row` is the rest of the row `before`, which a page break cut in two."""
    texts = [words_of(cell) for cell in row.cells if cell]
    goes_on = all(text[:1].islower() or text[:1] == "(" for text in texts)
    return bool(before.cells[0]) and not row.cells[0] and goes_on
