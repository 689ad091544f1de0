"""What a reader finds in a file: passages and tables in reading order, not yet an outline."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, assert_never

from builder.importers.runs import ImportedRun, ImportedRuns, text_of, tidy, untabbed
from builder.messages import _

Joint = Literal["apart", "unsure", "wrapped"]
"""How a passage relates to the one before: a new paragraph, unknown, or the next wrapped line."""
PlaceUnit = Literal["line", "page", "paragraph"]
"""What the positions in an imported file count: its lines, pages or paragraphs."""


@dataclass(frozen=True, slots=True)
class ImportedPassage:
    """A paragraph of an imported file, or one line of it. A printed number is part of its text."""

    runs: ImportedRuns
    place: int
    """The number of the passage's line, page or paragraph in the original file, from 1."""
    level: int = 0
    """The heading level that the file gives the passage; 0 for running text."""
    bullet: int = 0
    """The passage's depth in a bulleted list, from 1; 0 if it has no bullet."""
    joint: Joint = "apart"
    """Whether the passage continues the one before it. With "unsure", the wording decides."""
    close: bool = False
    """Whether the passage follows the one before it directly, with no blank line between."""
    page: int = 0
    """The passage's page number, in files that mix running headers into the text; else 0."""
    contents: bool = False
    """Whether the file marks the passage as a line of its table of contents."""
    listed: bool = False
    """Whether the file's table of contents has an entry for the passage, which suggests a title."""
    boxed: bool = False
    style: str = ""
    """The name of the passage's paragraph style in Word."""
    bookmarks: tuple[str, ...] = ()
    dash: str = ""
    """The dash typed before the passage, if that dash was read as a bullet and removed."""

    @property
    def text(self) -> str:
        return text_of(self.runs)


@dataclass(frozen=True, slots=True)
class ImportedRow:
    """One row of an imported table, with its line, page or paragraph in the original file."""

    cells: tuple[ImportedRuns, ...]
    place: int
    spread: tuple[range, ...] = ()
    """For each merged cell whose text is repeated in several columns, the range of those columns.
    """


@dataclass(frozen=True, slots=True)
class ImportedTable:
    """A table of an imported file. Its rows may differ in length."""

    rows: tuple[ImportedRow, ...]
    headed: bool | None = None
    """Whether the first row is a header; None where the file does not say."""
    whole: bool = False
    """Whether the file marks the table's start and end, so that it cannot continue an earlier one.
    """

    @property
    def place(self) -> int:
        return self.rows[0].place


Piece = ImportedPassage | ImportedTable
"""One block of an imported file: a passage or a table."""


def flattened(pieces: Iterable[Piece]) -> ImportedRuns:
    """Join passages and tables into one text for a cell or footnote, a line per passage or row."""
    runs: list[ImportedRun] = []
    for piece in pieces:
        if isinstance(piece, ImportedPassage):
            runs += (ImportedRun("\n• " if piece.bullet else "\n"), *piece.runs)
        elif isinstance(piece, ImportedTable):
            for row in piece.rows:
                # With only a space between them, 100 and 200 would be one number.
                cells = [run for cell in row.cells if cell for run in (ImportedRun("; "), *cell)]
                runs += (ImportedRun("\n"), *cells[1:])
        else:
            assert_never(piece)
    return untabbed(tidy(runs))


@dataclass(frozen=True, slots=True)
class Remark:
    """One entry of the import report."""

    kind: Literal["dropped", "guessed", "review"]
    message: str
    place: int = 0
    quoted: tuple[str, ...] = ()
    """The full texts from the imported file that the remark is about."""
    routine: bool = False
    """Whether the remark is only about usual extras, such as page numbers, and not the terms."""


def struck_remark(texts: Iterable[str], place: int = 0) -> Remark:
    """A remark asking the user to review struck-through `texts`, imported as plain text."""
    quoted = tuple(texts)
    message = _(
        'Text that is struck through, such as "{text}", was imported as plain text. '
        "Remove it if it no longer applies."
    )
    return Remark("review", message.format(text=quoted[0].strip()[:60]), place, quoted)


@dataclass(frozen=True, slots=True)
class Manuscript:
    """All that a reader found in a file: its passages and tables in reading order, and remarks."""

    pieces: tuple[Piece, ...]
    unit: PlaceUnit
    """Whether the `place` of each passage, row and remark counts lines, pages or paragraphs."""
    remarks: tuple[Remark, ...] = ()
    title: str = ""
    """The title in the file's metadata. A title printed in the text takes precedence."""
