"""Adds to the archive the PDF of a version that was published before this tool was used."""

from datetime import date
from pathlib import Path

from archive.store import Archive, Release
from builder.files.text import read_bytes
from builder.findings import Finding, Origin, refusal, warning
from builder.messages import _

_SAMPLED_PAGES = 5


def add_earlier_pdf(
    archive: Archive, file: Path, first: date, last: date | None, today: date
) -> tuple[Release, list[Finding]]:
    """Archive a PDF unchanged, as the version in force from `first` to `last`.

    Returns the stored version, and a warning if the PDF seems to be a scan.
    """
    origin = Origin(str(file))
    pdf = read_bytes(file)
    if first > today:
        message = _(
            "{day} is still to come, and a coming version needs its notice. Import the file and "
            "use `aszf release`."
        )
        raise refusal("future-version", message.format(day=first), origin)
    findings = []
    if not _has_text(pdf, origin):
        message = _(
            "This PDF seems to be a scan, and published terms must be searchable (Eszr. 10. § "
            "(1)). If you have a copy with text, withdraw this one and add that."
        )
        findings.append(warning("not-searchable", message, origin))
    return archive.add_pdf(pdf, first, last, today=today), findings


def _has_text(pdf: bytes, origin: Origin) -> bool:
    """Whether the first pages of a PDF have searchable text. A file that is no PDF is refused."""
    import pypdfium2

    try:
        document = pypdfium2.PdfDocument(pdf)
        try:
            pages = (document[index] for index in range(min(len(document), _SAMPLED_PAGES)))
            return any(page.get_textpage().get_text_range().strip() for page in pages)
        finally:
            document.close()
    except pypdfium2.PdfiumError:
        message = _(
            "This cannot be opened as a PDF: it is another kind of file, damaged, or needs a "
            "password. Give the PDF that was published."
        )
        raise refusal("not-pdf", message, origin) from None
