"""Reads a PDF with a text layer into a `Manuscript`. A scan without text is refused.

1. `shown` reads each page into the text fragments and shapes of `pages`. It uses `annotations`,
   `drawing`, `visibility`, `letters` and `strikes` to find the visible letters, then `spacing`,
   `overlays`, `overprints` and `additions` to clean them up.
2. If the PDF has usable tags, `structure` loads them and `tagged` follows them, with `empty_cells`
   and `leftovers`.
3. Otherwise `untagged` infers the structure from the layout, with `ruled`, `unruled` and `cut_rows`
   for tables, `notes` for footnotes and `marks` for bullets.

Both ways join fragments with `lines`, and sort blocks with `order`.
"""

from pathlib import Path

import pypdfium2
import pypdfium2.raw as pdfium

from builder.files import limits
from builder.findings import Origin, refusal
from builder.importers.manuscript import Manuscript, Remark
from builder.importers.readers.pdf.marks import struck_text
from builder.importers.readers.pdf.pages import PageContent
from builder.importers.readers.pdf.shown import read_page
from builder.importers.readers.pdf.tagged import read_tagged
from builder.importers.readers.pdf.untagged import read_untagged
from builder.messages import _


def read(path: Path) -> Manuscript:
    remarks: list[Remark] = []
    pages = _read_pages(path, remarks)
    remarks += [*_check_text(pages, path), *struck_text(pages)]
    pieces = None
    if any(fragment.content_id >= 0 for page in pages for fragment in page.fragments):
        from builder.importers.readers.pdf.structure import read_structure

        if root := read_structure(path):
            pieces = read_tagged(root, pages, remarks)
    if pieces is None:
        pieces = read_untagged(pages, remarks)
        message = _(
            "The PDF has no usable tags, so paragraphs and tables were told from its layout. "
            "If you have the Word file, import that instead."
        )
        remarks.append(Remark("guessed", message))
    return Manuscript(tuple(pieces), "page", tuple(remarks))


def _read_pages(path: Path, remarks: list[Remark]) -> list[PageContent]:
    try:
        document = pypdfium2.PdfDocument(path)
        try:
            if len(document) > limits.PDF_PAGES:
                message = _("The PDF has more than {limit} pages. Split it.")
                raise refusal("limit", message.format(limit=limits.PDF_PAGES), Origin(str(path)))
            if document.get_formtype() == pdfium.FORMTYPE_ACRO_FORM:
                document.init_forms()
            return [read_page(document, index + 1, remarks) for index in range(len(document))]
        finally:
            document.close()
    except pypdfium2.PdfiumError as fault:
        if fault.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
            message = _(
                "The PDF is encrypted. Open it with its password, save or print it to a PDF "
                "without one, and import that."
            )
        else:
            message = _("The PDF is damaged. Download or export it again, or import the Word file.")
        raise refusal("unreadable-file", message, Origin(str(path))) from None


def _check_text(pages: list[PageContent], path: Path) -> list[Remark]:
    """Refuse a PDF without readable text; else return remarks on its scanned pages and pictures."""
    texts = [
        "".join(fragment.text for fragment in page.fragments).replace(" ", "") for page in pages
    ]
    scanned = [
        page for page, text in zip(pages, texts, strict=True) if page.pictures and len(text) < 20
    ]
    letters = sum(sum(map(str.isalnum, text)) for text in texts)
    if len(scanned) > len(pages) / 2 or letters <= sum(map(len, texts)) / 4:
        message = _(
            "The PDF holds no readable text: it is a scan, or its fonts hide their letters. Run "
            "text recognition on it (such as `ocrmypdf -l hun`), or import the Word file."
        )
        raise refusal("unreadable-file", message, Origin(str(path)))
    message = _("This page is a picture without text. Run text recognition on it, or retype it.")
    remarks = [Remark("review", message, page.number) for page in scanned]
    if recognised := [page.number for page in pages if page.recognised]:
        message = _(
            "The text of {count} scanned pages is what text recognition made of them. "
            "Proofread it against the pictures, above all the figures."
        ).format(count=len(recognised))
        remarks.append(Remark("review", message, recognised[0], (", ".join(map(str, recognised)),)))
    if illustrated := [str(page.number) for page in pages if page.pictures]:
        message = _("The pictures on {count} pages. Add those that matter as PNG files.")
        remarks.append(
            Remark("dropped", message.format(count=len(illustrated)), 0, (", ".join(illustrated),))
        )
    return remarks
