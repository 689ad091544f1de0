"""Opens DOCX, XLSX and ODS files, which are ZIP packages of XML."""

import zipfile
from pathlib import Path

from builder.files import limits
from builder.files.text import check_size
from builder.findings import Origin, refusal
from builder.messages import _


def open_package(path: Path, name: str) -> zipfile.ZipFile:
    """Open an Office file as a ZIP, refusing one that is damaged or too large once unpacked."""
    check_size(path, name, limits.BINARY_BYTES)
    try:
        package = zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        message = _(
            "The file is damaged, password-protected or in an old Office format. "
            "Open it in Office and save it as .docx or .xlsx, without a password."
        )
        raise refusal("unreadable-file", message, Origin(name)) from None
    if sum(part.file_size for part in package.infolist()) > limits.UNPACKED_BYTES:
        package.close()
        message = _("Unpacked, the file is larger than the limit of {size} MB. Split it.")
        size = limits.UNPACKED_BYTES // limits.MEGABYTE
        raise refusal("limit", message.format(size=size), Origin(name))
    return package
