"""Reads a Word file (.docx) into a `Manuscript`. Paragraphs keep their style name and bookmarks.

`package` opens the XML parts, and `styles` and `numbering` load their definitions. `body` walks the
paragraphs and tables, `paragraphs` reads the text of each with `fields` and `equations`, and
`blocks` turns the result into the manuscript's pieces. `elements` lists how each XML element is
treated, and `remarks` collects what the import report must mention.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from builder.files.packages import open_package
from builder.files.text import one_line
from builder.importers.manuscript import Manuscript, Remark, struck_remark
from builder.importers.readers.word.blocks import pieces_of
from builder.importers.readers.word.body import WordDocument
from builder.importers.readers.word.package import WordPackage, tag
from builder.importers.readers.word.remarks import ParagraphRemarks, typed_text
from builder.messages import _


def read(path: Path) -> Manuscript:
    with open_package(path, str(path)) as archive:
        document = WordDocument(WordPackage(archive, str(path)))
        pieces = tuple(pieces_of(document.blocks()))
        placed = (
            remark for found in document.remarks.values() for remark in _paragraph_remarks(found)
        )
        remarks = (*_tracked_changes(document), *placed, *_left_out(document))
        return Manuscript(pieces, "paragraph", remarks)


def _paragraph_remarks(found: ParagraphRemarks) -> Iterator[Remark]:
    """The report's remarks for one paragraph, with its number, and its struck and hidden text."""
    yield from (replace(remark, place=found.place) for remark in found.remarks)
    if struck := one_line("".join(found.struck)):
        yield struck_remark([struck], found.place)
    if hidden := one_line("".join(found.hidden)):
        yield Remark(
            "dropped", _("Hidden text, which Word does not print."), found.place, (hidden,)
        )


def _left_out(document: WordDocument) -> Iterator[Remark]:
    """Remarks that quote the headers, footers and comments, which are not imported."""

    def lines(kind: str) -> list[str]:
        paragraphs = (line for root in document.parts(kind) for line in root.iter("{*}p"))
        return list(filter(None, map(typed_text, paragraphs)))

    for message, quoted, routine in (
        (_("The page headers and footers."), lines("header") + lines("footer"), True),
        (_("The comments in the margin."), lines("comments"), False),
    ):
        if quoted:
            yield Remark("dropped", message, 0, tuple(dict.fromkeys(quoted)), routine)


def _tracked_changes(document: WordDocument) -> Iterator[Remark]:
    signs = {"ins": "+", "moveTo": "+", "del": "-", "moveFrom": "-"}
    names = [f"{{*}}{name}" for name in signs]
    changes = [change for root in document.texts for change in root.iter(*names)]
    if changes:
        message = _(
            "The file has pending tracked changes ({count}), which were imported as if accepted. "
            "If that is wrong, accept or reject them in Word and import the file again."
        )
        worded = ((tag(change), typed_text(change)) for change in changes)
        quoted = tuple(f"{signs[name]} {words}" for name, words in worded if words)
        yield Remark("review", message.format(count=len(changes)), 0, quoted)
