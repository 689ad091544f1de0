"""Finding where in a Markdown file a printed amount or name is typed."""

import re

from builder.model import Row, Text
from builder.prices.printed.entries import PrintedSpan
from builder.syntax.source_text import SourceText
from builder.text.flat import leaves_of

# Parameters, references, notes, attributes and link targets print no typed word.
_NOT_PRINTED = re.compile(
    r"\\.|\{\{.*?\}\}|\[[@^][^\]]*\]|\{[^{}]*\}|(?<=\])\([^)]*\)|<!--.*?-->", re.S
)
_CELL_END = re.compile(r"\\.|(\|)")


def typed_span(source: SourceText, place: PrintedSpan) -> tuple[int, int] | None:
    """The start and end in `source.text` of the characters that print `place`.

    None if they cannot be identified for certain, or if a loop prints them several times.
    """
    line = place.holder.origin.line - 1
    block = source.block_at.get(line)
    if not block or block.kind == "container" or any(f.name == "for" for f in block.inside):
        return None
    is_row = isinstance(place.holder, Row)
    start = source.starts[line if is_row else block.first]
    typed = source.text[start : source.starts[line + 1 if is_row else block.after]]
    typed = _NOT_PRINTED.sub(lambda m: m[0] if m[0][0] == "\\" else "\0" * len(m[0]), typed)
    first, last = 0, len(typed)
    if is_row:
        bars = [found.end() for found in _CELL_END.finditer(typed) if found[1]]
        bars = [*([] if typed.lstrip().startswith("|") else [0]), *bars, len(typed)]
        if place.cell + 1 >= len(bars):
            return None
        first, last = bars[place.cell : place.cell + 2]
    letters = (r"\s+" if letter == " " else rf"\\?{re.escape(letter)}" for letter in place.text)
    pattern = re.compile(rf"(?<!\d){''.join(letters)}(?!\d)")
    printed = "".join(
        leaf.text if isinstance(leaf.node, Text) else "\0" * len(leaf.text)
        for leaf in leaves_of(place.content)
    )
    starts = [found.start() for found in pattern.finditer(printed)]
    spans = [found.span() for found in pattern.finditer(typed, first, last)]
    if place.start not in starts or len(starts) != len(spans):
        return None
    begin, end = spans[starts.index(place.start)]
    return start + begin, start + end
