"""The [branding] table of provider.toml: the logo, colour and font of the documents."""

import re
from typing import Annotated

from pydantic import AfterValidator

from builder.messages import _
from builder.settings.fields import Line, Settings

DEFAULT_COLOUR = "#17406d"


def _colour(value: str) -> str:
    digits = value.lower().removeprefix("#")
    if not re.fullmatch("[0-9a-f]{3}|[0-9a-f]{6}", digits):
        message = _('"{text}" is not a colour. Write its hexadecimal code, like "#17406d".')
        raise ValueError(message.format(text=value))
    return "#" + (digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))


class Branding(Settings):
    """The logo, colour and font of the provider's documents."""

    logo: Line = ""
    """The name of the logo's PNG or JPEG file, in the provider's folder."""
    colour: Annotated[Line, AfterValidator(_colour)] = DEFAULT_COLOUR
    """The colour of headings and lines, as a hexadecimal code like "#17406d"."""
    font: Line = ""
    """The documents' font family, whose .ttf or .otf files are in templates/fonts."""
