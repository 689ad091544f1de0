"""Finds the bullets that a PDF draws as shapes, and reports its struck-through text."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from builder.importers.manuscript import Remark, struck_remark
from builder.importers.readers.pdf.lines import PdfLine, lines_of
from builder.importers.readers.pdf.pages import PageContent, Rect


def dots_of(page: PageContent) -> list[Rect]:
    """The small shapes on a page that may be bullets. Browsers draw bullets as shapes."""
    return [box for box in page.rules if 2 < box[2] - box[0] < 7 and 2 < box[3] - box[1] < 7]


def has_bullet(line: PdfLine, dots: Sequence[Rect]) -> bool:
    """Whether one of the drawn `dots` stands just left of the line, as its bullet."""
    size, baseline = line.main.size, line.main.baseline
    return any(
        0 < line.left - right < 2 * size and baseline < (bottom + top) / 2 < baseline + size * 0.6
        for _left, bottom, right, top in dots
    )


def struck_text(pages: Sequence[PageContent]) -> Iterator[Remark]:
    """A remark for each page that has struck-through text, quoting that text."""
    for page in pages:
        stretches = (
            group for struck, group in groupby(page.fragments, lambda f: f.struck) if struck
        )
        texts = (line.text for stretch in stretches for line in lines_of(stretch))
        if words := [text for text in texts if any(map(str.isalnum, text))]:
            yield struck_remark(words, page.number)
