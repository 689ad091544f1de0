"""Logos and images, checked once and in a form that every format can hold."""

import hashlib
import io
from dataclasses import dataclass

from builder.files import limits
from builder.findings import Origin, refusal
from builder.messages import _

_POINTS_PER_PIXEL = 0.75
_ORIENTATION = 0x0112


@dataclass(frozen=True, slots=True)
class EmbeddedPicture:
    """A PNG or JPEG image that has been checked, with its size in pixels."""

    data: bytes
    format: str
    """Either "png" or "jpeg"."""
    width: int
    height: int

    @property
    def name(self) -> str:
        """A file name made from the hash of the content."""
        return f"{hashlib.sha256(self.data).hexdigest()[:16]}.{self.format}"

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        """The picture's size in points at 96 pixels an inch, shrunk to fit `width` and `height`."""
        scale = min(_POINTS_PER_PIXEL, width / self.width, height / self.height)
        return self.width * scale, self.height * scale


def read_picture(data: bytes, origin: Origin) -> EmbeddedPicture:
    """Check an image file, and convert a JPEG that some format could not show as it is."""
    from PIL import Image, ImageOps

    try:
        image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
        if image.width * image.height > limits.IMAGE_PIXELS:
            raise Image.DecompressionBombError
        image.load()
    except Image.DecompressionBombError:
        message = _("The image has more than {count} million pixels. Scale it down.")
        raise refusal("limit", message.format(count=limits.IMAGE_PIXELS // 10**6), origin) from None
    except (OSError, ValueError, SyntaxError):
        message = _("The image is damaged, or is neither PNG nor JPEG. Save it again as PNG.")
        raise refusal("image", message, origin) from None
    if image.format == "PNG":
        return EmbeddedPicture(data, "png", *image.size)
    # PDF/A takes no CMYK without a profile, and the formats disagree on a camera's rotation.
    if image.mode != "CMYK" and "jfif" in image.info and image.getexif().get(_ORIENTATION, 1) == 1:
        return EmbeddedPicture(data, "jpeg", *image.size)
    upright, saved = ImageOps.exif_transpose(image).convert("RGB"), io.BytesIO()
    upright.save(saved, "JPEG", quality=92)
    return EmbeddedPicture(saved.getvalue(), "jpeg", *upright.size)
