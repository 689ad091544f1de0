"""Loads the image files that the sources name, to be embedded in the document."""

import hashlib
import io
from dataclasses import dataclass, field

from builder.files.text import read_bytes
from builder.findings import refusal
from builder.messages import _
from builder.model import Image
from builder.syntax.items import SourceImage
from builder.workspace import Workspace


@dataclass
class ImageLoader:
    """Loads and checks one document's PNG and JPEG files, and collects their bytes in `assets`."""

    workspace: Workspace
    provider_id: str
    assets: dict[str, bytes] = field(default_factory=dict)

    def load(self, picture: SourceImage) -> Image:
        origin = picture.origin
        if not picture.alt:
            message = _('The image "{path}" has no alt text. Describe it between the [ ].')
            raise refusal("image", message.format(path=picture.path), origin)
        folder = (self.workspace.root / origin.file).parent
        path = self.workspace.inside(folder / picture.path, origin, self.provider_id)
        if not path.is_file():
            message = _('There is no image "{path}". Give its path from this file\'s folder.')
            raise refusal("image", message.format(path=picture.path), origin)
        data = read_bytes(path, self.workspace.name(path))
        if not (extension := _extension(data)):
            message = _('"{path}" is not a readable PNG or JPEG image. Save it as one.')
            raise refusal("image", message.format(path=picture.path), origin)
        asset = f"{hashlib.sha256(data).hexdigest()}.{extension}"
        self.assets[asset] = data
        return Image(asset, picture.alt)


def _extension(data: bytes) -> str:
    import PIL.Image

    try:
        with PIL.Image.open(io.BytesIO(data), formats=("PNG", "JPEG")) as image:
            image.load()
            return "png" if image.format == "PNG" else "jpg"
    except (OSError, SyntaxError, ValueError, PIL.Image.DecompressionBombError):
        return ""
