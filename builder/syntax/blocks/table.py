"""The block rule for pipe tables. It keeps a row's surplus cells, so that they can be reported."""

import re

from markdown_it.rules_block import StateBlock

from builder.syntax.blocks.lines import emit, line_at
from builder.syntax.notes import NOTE_LINE

_RULER = re.compile(r":?-+:?")
# An escaped bar, or one in `{{ name | filter }}` or `[@id|form]`, divides no cells.
_PIECES = re.compile(r"\\.|\{\{[^{}]*\}\}|\[@[^\[\]]*\]|\|")


def table(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    if start + 1 >= end or "|" not in line_at(state, start) or "|" not in line_at(state, start + 1):
        return False
    ruler = _cells(line_at(state, start + 1))
    if not ruler or not all(_RULER.fullmatch(cell) for cell in ruler):
        return False
    if silent:
        return True
    rows = [(start, _cells(line_at(state, start)))]
    after = start + 2
    while after < end and ("|" in (line := line_at(state, after)) or line == NOTE_LINE):
        if line != NOTE_LINE:
            rows.append((after, _cells(line)))
        after += 1
    align = tuple(
        "left" if cell[-1] != ":" else "center" if cell[0] == ":" else "right" for cell in ruler
    )
    return emit(state, "table", start, after, "", align=align, rows=rows)


def _cells(line: str) -> list[str]:
    bars = [match.start() for match in _PIECES.finditer(line) if match[0] == "|"]
    edges = zip([-1, *bars], [*bars, len(line)], strict=True)
    cells = [line[left + 1 : right].strip() for left, right in edges]
    return cells[0 if cells[0] else 1 : None if cells[-1] else -1]
