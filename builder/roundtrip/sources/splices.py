"""Splices, which are replacements of text in source files, and applying them."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from builder.syntax.source_text import SourceText


@dataclass(frozen=True, slots=True)
class Splice:
    """A replacement of the characters from `start` to `end` of a source file with `text`."""

    file: str
    start: int
    end: int
    text: str = ""
    order: int = 0
    """The sort key that orders several insertions at the same offset."""
    fetch: "Splice | None" = None
    """For a move: the span of lines to move here, after `text`.

    Other splices inside that span are applied to the lines as they move.
    """
    tail: str = ""
    """For a move: the text to insert after the moved lines."""
    within: "Splice | None" = None
    """For an insertion into lines that are being moved: the span of those lines."""


def removal(source: SourceText, first: int, after: int) -> Splice:
    """The splice that deletes the lines from `first` up to `after`, and any surplus blank line."""
    closes = source.is_blank(after) or source.lines[after].strip() in (":::", "::: else")
    opens = not first or source.lines[first - 1].strip().startswith("::: ")
    if closes and first and source.is_blank(first - 1):
        first -= 1
    elif opens and after < len(source.lines) and source.is_blank(after):
        after += 1
    return Splice(source.name, source.starts[first], source.starts[after])


def spliced(splices: Iterable[Splice], source: Callable[[str], SourceText]) -> dict[str, bytes]:
    """Apply the splices in memory, and return the new content of each file that changes."""
    splices = list(splices)
    fetched = [splice.fetch for splice in splices if splice.fetch]
    places: dict[Splice | str, list[Splice]] = defaultdict(list)
    for splice in splices:
        holders = (
            lines
            for lines in fetched
            if lines.file == splice.file and (splice.within == lines or _lies_inside(splice, lines))
        )
        places[next(holders, splice.file)].append(splice)
    for lines in fetched:
        text = source(lines.file)
        first, after = text.starts.index(lines.start), text.starts.index(lines.end)
        places[lines.file].append(removal(text, first, after))

    def made(span: Splice, own: list[Splice]) -> str:
        text, cursor = source(span.file).text, span.start
        parts: list[str] = []
        for splice in sorted(own, key=lambda s: (s.start, s.end > s.start, s.order)):
            parts += (text[cursor : min(splice.start, span.end)], splice.text)
            if splice.fetch:
                moved = made(splice.fetch, places.get(splice.fetch, []))
                parts += (_with_line_ends(moved, source(splice.fetch.file), span), splice.tail)
            cursor = max(cursor, splice.end)
        return "".join([*parts, text[cursor : span.end]])

    def _with_line_ends(moved: str, origin: SourceText, span: Splice) -> str:
        return moved.replace(origin.newline, source(span.file).newline)

    files = {}
    for name in [place for place in places if isinstance(place, str)]:
        whole = Splice(name, 0, len(source(name).text))
        files[name] = source(name).encoded(made(whole, places[name]))
    return {name: content for name, content in files.items() if content != source(name).stored}


def _lies_inside(splice: Splice, lines: Splice) -> bool:
    if splice.order:
        return False
    return lines.start < splice.end <= lines.end and splice.start < lines.end
