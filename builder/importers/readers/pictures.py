"""Loads a document's pictures from the file itself or from its folder. Nothing is downloaded."""

import base64
import io
from pathlib import Path
from urllib.parse import unquote

from builder.files import limits
from builder.files.text import one_line
from builder.importers.manuscript import Remark
from builder.importers.runs import OBJECT, ImportedPicture, ImportedRun
from builder.messages import _

_MOST_PIXELS = 50_000_000


def picture_run(
    content: bytes | None, alt: str, name: str, place: int, remarks: list[Remark]
) -> ImportedRun:
    """A run that holds the picture in `content`, or its description if it is missing or unreadable.

    Such a picture, or one without a description, is reported in `remarks`.
    """
    picture = _picture(content, one_line(alt)) if content else None
    if picture is None:
        message = _(
            'The picture "{name}" was left out: it is not in the file or its folder, or is not '
            "a bitmap. Save it as PNG beside the sources, and add ![description](name.png)."
        )
        remarks.append(Remark("dropped", message.format(name=one_line(name)[:100]), place))
        return ImportedRun(one_line(alt))
    if not picture.alt:
        message = _("This picture has no description. Write one between its square brackets.")
        remarks.append(Remark("review", message, place))
    return ImportedRun(OBJECT, picture=picture)


def linked_picture(address: str, folder: Path) -> bytes | None:
    """The bytes of the picture at `address`: a data: URL, or a file within `folder`. Else None."""
    try:
        if address.startswith("data:"):
            return base64.b64decode(address.partition(";base64,")[2])
        # Check the address as text first: resolving a network path would contact its host.
        relative = unquote(address).replace("\\", "/")
        if ":" in relative or relative.startswith("/"):
            return None
        path = (folder / relative).resolve()
        usable = path.is_relative_to(folder.resolve()) and path.is_file()
        return path.read_bytes() if usable and path.stat().st_size <= limits.BINARY_BYTES else None
    except (OSError, ValueError):
        return None


def _picture(content: bytes, alt: str) -> ImportedPicture | None:
    from PIL import Image

    try:
        formats = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
        with Image.open(io.BytesIO(content), formats=formats) as image:
            if image.width * image.height > _MOST_PIXELS:
                return None
            image.load()
            if image.format in ("PNG", "JPEG") and image.mode != "CMYK":
                return ImportedPicture(content, ".png" if image.format == "PNG" else ".jpg", alt)
            converted = io.BytesIO()
            image.convert("RGBA").save(converted, "PNG")
            return ImportedPicture(converted.getvalue(), ".png", alt)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
