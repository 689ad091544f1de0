"""The portrait and landscape page set-ups of the body, taken from the shell."""

from copy import deepcopy
from dataclasses import dataclass

from lxml import etree

from builder.render.docx.package import w
from builder.render.docx.parts import slot

_A4 = {"w": 11906, "h": 16838}


@dataclass(frozen=True, slots=True)
class PageSetup:
    """The text width and the section properties of pages in one orientation."""

    width: int
    """The width of the text area, in twips."""
    opening: str
    """The `sectPr` of the first section, which may hold a cover and restart the page numbers."""
    later: str
    """The `sectPr` of any later section, which has no title page and continues the numbers."""


def take_page_setups(body: etree._Element) -> tuple[PageSetup, PageSetup]:
    """Return the portrait and the landscape set-up of the section that holds the slot `body`.

    That section's `sectPr` is taken out of the shell, and a slot takes its place.
    """
    following = (found for after in body.itersiblings("*") for found in after.iter(w("sectPr")))
    section, parent = next(following, None), body.getparent()
    assert parent is not None
    if section is None:
        section = etree.SubElement(parent, w("sectPr"))
    turned = deepcopy(section)
    for size in turned.iterchildren(w("pgSz")):
        across, down = (_twips(size, side, _A4[side]) for side in ("w", "h"))
        size.set(w("w"), str(max(across, down)))
        size.set(w("h"), str(min(across, down)))
        size.set(w("orient"), "landscape")
    setups = _setup(section), _setup(turned)
    holder = section.getparent()
    assert holder is not None
    holder.replace(section, slot("section"))
    return setups


def _setup(section: etree._Element) -> PageSetup:
    later = deepcopy(section)
    etree.strip_elements(later, w("titlePg"), w("pgNumType"), w("type"))
    size, margins = section.find(w("pgSz")), section.find(w("pgMar"))
    sides = _twips(margins, "left", 1440) + _twips(margins, "right", 1440)
    opening, rest = (etree.tostring(e, encoding="unicode") for e in (section, later))
    return PageSetup(_twips(size, "w", _A4["w"]) - sides, opening, rest)


def _twips(element: etree._Element | None, name: str, usual: int) -> int:
    return usual if element is None else round(float(element.get(w(name), str(usual))))
