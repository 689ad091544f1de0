"""The text and background colours that are derived from a brand colour."""

from dataclasses import dataclass

_READABLE = 4.6
"""The least contrast of text. WCAG 2.2, 1.4.3 asks for 4.5:1; the rest allows for rounding."""


@dataclass(frozen=True, slots=True)
class Palette:
    """A brand colour and its two shades, each as "#rrggbb"."""

    brand: str
    """The brand colour itself, for lines and bands."""
    ink: str
    """The colour for text: the brand colour, darkened until it can be read on the tint."""
    tint: str
    """The pale background of table headers and boxes."""


def palette(brand: str) -> Palette:
    tint = _mix(brand, 255, 0.91)
    shades = (_mix(brand, 0, step / 50) for step in range(51))
    return Palette(brand, next(ink for ink in shades if contrast(ink, tint) >= _READABLE), tint)


def contrast(one: str, other: str) -> float:
    """The WCAG contrast ratio of two "#rrggbb" colours, from 1 to 21."""
    darker, lighter = sorted((_luminance(one), _luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


def _mix(colour: str, grey: int, share: float) -> str:
    """Move a colour by `share` (0 to 1) towards a grey level: 0 is black, 255 white."""
    channels = bytes.fromhex(colour[1:])
    return "#" + bytes(round(value + (grey - value) * share) for value in channels).hex()


def _luminance(colour: str) -> float:
    channels = (value / 255 for value in bytes.fromhex(colour[1:]))
    red, green, blue = (
        value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4
        for value in channels
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
