"""The shell's styles: completed from the standard shell, and given the provider's branding."""

import re
from copy import deepcopy

from lxml import etree

from builder.render.colours import Palette, palette
from builder.render.docx.package import w
from builder.render.fonts import STANDARD_FAMILY
from builder.settings.branding import DEFAULT_COLOUR

WORD_FONT = "Calibri"
"""The font of the standard shell. Word files carry no fonts, so it is one that Word has."""


def style_ids(styles: etree._Element) -> dict[str, str]:
    """The id of each style, by its lower-case name.

    Only names are stable: a Hungarian Word saves "heading 1" under the id "Cmsor1".
    """
    return {
        name.get(w("val"), "").lower(): style.get(w("styleId"), "")
        for style in styles.iter(w("style"))
        for name in style.iterchildren(w("name"))
    }


def complete_styles(styles: etree._Element, standard: etree._Element) -> None:
    """Copy in each standard style that `styles` lacks."""
    own, wanted = style_ids(styles), style_ids(standard)
    taken = set(own.values())
    ids = {
        style_id: own.get(name) or (f"Aszf{style_id}" if style_id in taken else style_id)
        for name, style_id in wanted.items()
    }
    missing = {style_id for name, style_id in wanted.items() if name not in own}
    for style in standard.iter(w("style")):
        if (style_id := style.get(w("styleId"), "")) in missing:
            copy = deepcopy(style)
            copy.set(w("styleId"), ids[style_id])
            copy.attrib.pop(w("default"), "")
            for relative in copy.iterchildren(w("basedOn"), w("next")):
                relative.set(w("val"), ids[relative.get(w("val"), "")])
            styles.append(copy)


def apply_branding(root: etree._Element, colours: Palette, family: str, smallest: int) -> None:
    """Replace the standard colours and font wherever the shell has kept them.

    Type smaller than `smallest` points is enlarged to that size.
    """
    standard = palette(DEFAULT_COLOUR)
    for element in root.iter(etree.Element):
        if element.tag == w("color"):
            _swap(element, "val", standard.ink[1:], colours.ink[1:].upper())
        elif element.tag == w("rFonts") and family != STANDARD_FAMILY:
            for script in ("ascii", "hAnsi", "cs", "eastAsia"):
                _swap(element, script, WORD_FONT, family)
        elif element.tag in (w("sz"), w("szCs")):
            size = element.get(w("val"), "")
            if re.fullmatch("[0-9]+", size) and int(size) < 2 * smallest:
                element.set(w("val"), str(2 * smallest))
        else:
            _swap(element, "color", standard.brand[1:], colours.brand[1:].upper())
            _swap(element, "fill", standard.tint[1:], colours.tint[1:].upper())


def _swap(element: etree._Element, attribute: str, old: str, new: str) -> None:
    if element.get(w(attribute), "").lower() == old.lower():
        element.set(w(attribute), new)
