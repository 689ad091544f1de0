"""Separating the terms from the shell: the cover, headers and other text of the Word template."""

from collections.abc import Sequence

from builder.render.docx.stamp import line_digest
from builder.roundtrip.word.reading import WordFile


def body_range(file: WordFile) -> range:
    """The indexes of the Word file's units that are the terms, without the cover and back pages."""
    digests = [list(map(line_digest, lines)) for lines in file.lines]
    start = _shell_length(digests, file.stamp.front, file.contents_end)
    if not file.contents_end:
        # Nothing else marks the cover's end, so a reworded last line of it shows only by count.
        lost = len(file.stamp.front) - sum(map(len, digests[:start]))
        surplus = len(digests) - start - len(file.stamp.marks) - len(file.stamp.back)
        start += max(min(lost, surplus), 0)
    rest = [own[::-1] for own in reversed(digests[start:])]
    return range(start, len(digests) - _shell_length(rest, file.stamp.back[::-1], 0))


def _shell_length(units: list[list[str]], shell: Sequence[str], at_least: int) -> int:
    """How many of the leading `units` belong to the Word template, whose line digests are `shell`.

    The count runs to the last unit that has one of those lines, in their order.
    """
    length, remaining = at_least, list(shell)
    for index, own in enumerate(units):
        if index > length + len(remaining):
            break
        for line in own:
            if line in remaining:
                del remaining[: remaining.index(line) + 1]
                length = max(length, index + 1)
    return length


def shell_edits(file: WordFile, body: range) -> tuple[list[str], set[str]]:
    """Compare the cover, headers and footers with the build's.

    Returns the lines that are new, and the digests of the lines that are gone.
    """
    outside = (*file.lines[: body.start], *file.lines[body.stop :], file.margins)
    lines = {line_digest(line): line for own in outside for line in own}
    built = {*file.stamp.front, *file.stamp.back, *file.stamp.margins}
    return [line for found, line in lines.items() if found not in built], built - set(lines)
