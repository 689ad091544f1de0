"""Sorts the untagged text of a tagged PDF into running headers and footers, and real text."""

import re
from collections import Counter
from collections.abc import Sequence

from builder.importers.readers.pdf.lines import PdfLine, lines_of
from builder.importers.readers.pdf.pages import PageContent

_MARGIN = 0.12
"""The share of a page's height, at the top and the bottom, in which headers and footers stand."""


def untagged_lines(
    pages: Sequence[PageContent], unread: set[int], headers: Sequence[str]
) -> tuple[list[PdfLine], list[PdfLine]]:
    """The lines that the PDF's tags miss, in two lists: repeated page matter, and real text.

    The first has running headers, footers, page numbers and repeated table headers. `unread` holds
    the `id` of each fragment that the tags miss. `headers` are the first rows of the tables, which
    are drawn again on each page but tagged only once.
    """
    lines = [
        (page, line)
        for page in pages
        for line in lines_of(f for f in page.fragments if id(f) in unread)
    ]
    counts = Counter((line.text, round(line.main.baseline)) for _page, line in lines)
    header_words = [set(re.findall(r"\w+", header)) for header in set(headers)]
    running_lines: list[PdfLine] = []
    strays: list[PdfLine] = []
    for page, line in lines:
        in_margin = not _MARGIN < line.main.baseline / page.height < 1 - _MARGIN
        words = set(re.findall(r"\w+", line.text))
        is_repeat = counts[line.text, round(line.main.baseline)] > 2 or not words
        is_header = page.number > 1 and any(words <= header for header in header_words)
        is_running = (in_margin and len(pages) > 1) or is_repeat or is_header
        (running_lines if is_running else strays).append(line)
    return running_lines, strays
