"""Finds the footnotes of an untagged PDF: small type that opens with a mark raised in the text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from builder.importers.manuscript import ImportedTable
from builder.importers.readers.pdf.lines import LineJoiner, PdfLine
from builder.importers.readers.pdf.order import PageBlock
from builder.importers.recovery.wrapping import ends_sentence
from builder.importers.runs import OBJECT, ImportedRun, ImportedRuns, cut, tidy


class PdfFootnotes:
    """The footnotes of an untagged PDF, which it moves from the foot of the page to their marks."""

    def __init__(
        self, pages: Sequence[Sequence[PageBlock]], size: float, joiner: LineJoiner
    ) -> None:
        """Find the footnotes in `pages`, the blocks of each page. `size` is the body font size."""
        self._size, self._joiner = size, joiner
        self._notes: dict[tuple[int, str], list[PdfLine]] = {}
        """The lines of each footnote, by the page that has its mark and by the mark itself."""
        self._marks: dict[str, int] = {}
        """The page of each raised mark whose footnote has not been found yet."""
        last: list[PdfLine] = []
        for page, blocks in enumerate(pages, 1):
            # A note that does not fit stands, or goes on, at the foot of the next page.
            self._marks = {mark: at for mark, at in self._marks.items() if at == page - 1}
            last = self._read(
                page, blocks, last if last and not ends_sentence(last[-1].text) else []
            )
        self.lines = {id(line) for note in self._notes.values() for line in note}
        """The `id` of every line that belongs to a footnote."""

    def _read(
        self, page: int, blocks: Sequence[PageBlock], unfinished: list[PdfLine]
    ) -> list[PdfLine]:
        """Collect the marks and footnotes of one page, and return the lines of its last footnote.

        `unfinished` is the footnote of the page before that may continue on this page.
        """
        note: list[PdfLine] = []
        last: list[PdfLine] = []
        for index, block in enumerate(blocks):
            if isinstance(block, PdfLine) and self._is_small(block):
                mark = "".join(block.non_blank[0].text.split()[:1])
                if len(block.text) > len(mark) and self._opens(block, mark, page):
                    note = last = self._notes[self._marks.pop(mark), mark] = [block]
                    unfinished = []
                    continue
                if (
                    note
                    and 0 < note[-1].main.baseline - block.main.baseline < 1.6 * block.main.size
                ):
                    note.append(block)
                    continue
                if unfinished and self._continues_note(unfinished[-1], block, blocks[index:]):
                    note, last, unfinished = unfinished, unfinished, []
                    note.append(block)
                    continue
            note = []
            self._marks |= dict.fromkeys(_marks(block), page)
        return last

    def _is_small(self, line: PdfLine) -> bool:
        return line.main.size < self._size * 0.95

    def _opens(self, line: PdfLine, mark: str, page: int) -> bool:
        return mark in self._marks and (
            self._marks[mark] == page or "superscript" in line.runs[0].styles
        )

    def _continues_note(self, before: PdfLine, line: PdfLine, rest: Sequence[PageBlock]) -> bool:
        """Whether `line` continues a footnote whose last line on the previous page is `before`.

        The two must be set alike, and `rest`, the remainder of the page, must be small type apart
        from a footer.
        """
        is_alike = line.main.size == before.main.size and abs(line.left - before.left) < 20
        is_foot = all(isinstance(block, PdfLine) and self._is_small(block) for block in rest[:-1])
        is_footer = line.main.baseline < before.main.baseline - 2
        return (
            is_alike
            and is_foot
            and not is_footer
            and (len(before.text) > 60 or line.text[0].islower())
        )

    def placed(self, runs: ImportedRuns, page: int) -> ImportedRuns:
        """The runs of a text on `page`, with each footnote mark replaced by its footnote."""

        def note_for(run: ImportedRun) -> ImportedRun:
            mark = run.text.strip()
            if "superscript" not in run.styles or (page, mark) not in self._notes:
                return run
            note = self._joiner.join(self._notes.pop((page, mark)))
            return ImportedRun(OBJECT, note=tidy(cut(note, len(mark))))

        return tuple(map(note_for, runs))

    def placed_in(self, grid: ImportedTable, page: int) -> ImportedTable:
        rows = (
            replace(row, cells=tuple(self.placed(cell, page) for cell in row.cells))
            for row in grid.rows
        )
        return replace(grid, rows=tuple(rows))


def _marks(block: PageBlock) -> Iterator[str]:
    texts = (
        [c for row in block.rows for c in row.cells]
        if isinstance(block, ImportedTable)
        else [block.runs]
    )
    return (run.text.strip() for runs in texts for run in runs[1:] if "superscript" in run.styles)
