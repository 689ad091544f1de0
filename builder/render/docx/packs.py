"""Several documents in one Word file: each is a section, with its own headers and footers."""

import re
from collections.abc import Mapping
from copy import deepcopy

from lxml import etree

from builder.render.docx.package import RELATIONS, parse, serialise, w

_DOCUMENT, _TYPES = "word/document.xml", "[Content_Types].xml"
_DOCUMENT_RELATIONS = "word/_rels/document.xml.rels"
_BODY = re.compile(rb"<w:body\b[^>]*>")


def prepare_for_pack(document: etree._Element, prefix: str) -> None:
    """Change a filled shell's XML so that it can stand before another copy of that shell.

    It loses its bookmarks, its relationship ids get `prefix`, and its section ends in a paragraph.
    """
    etree.strip_elements(document, w("bookmarkStart"), w("bookmarkEnd"))
    for element in document.iter(etree.Element):
        for name, value in element.items():
            if str(name).startswith(f"{{{RELATIONS}}}"):
                element.set(name, f"{prefix}{value!s}")
    # Only a file's last section is described at the end of the body; others end in a paragraph.
    for body in document.iter(w("body")):
        for section in body.findall(w("sectPr")):
            etree.SubElement(etree.SubElement(body, w("p")), w("pPr")).append(section)


def prepend(parts: dict[str, bytes], earlier: Mapping[str, bytes], prefix: str) -> None:
    """Put the document of the package `earlier`, with its headers and images, before `parts`.

    `earlier` must have been through `prepare_for_pack` with the same `prefix`.
    """
    relations, types = parse(parts[_DOCUMENT_RELATIONS]), parse(parts[_TYPES])
    overrides = {kind.get("PartName"): kind for kind in parse(earlier[_TYPES])}
    for relation in parse(earlier[_DOCUMENT_RELATIONS]).iterchildren(etree.Element):
        kind, target = relation.get("Type", "").rpartition("/")[2], relation.get("Target", "")
        if kind not in ("header", "footer", "image", "hyperlink"):
            continue
        copy = deepcopy(relation)
        copy.set("Id", prefix + relation.get("Id", ""))
        relations.append(copy)
        if kind in ("header", "footer"):
            copy.set("Target", prefix + target)
            parts[f"word/{prefix}{target}"] = earlier[f"word/{target}"]
            if own := earlier.get(f"word/_rels/{target}.rels"):
                parts[f"word/_rels/{prefix}{target}.rels"] = own
            types.append(override := deepcopy(overrides[f"/word/{target}"]))
            override.set("PartName", f"/word/{prefix}{target}")
    parts |= {name: data for name, data in earlier.items() if name.startswith("word/media/")}
    page = _BODY.split(earlier[_DOCUMENT])[1].rpartition(b"</w:body>")[0]
    parts[_DOCUMENT] = _BODY.sub(lambda opening: opening[0] + page, parts[_DOCUMENT], count=1)
    parts[_DOCUMENT_RELATIONS], parts[_TYPES] = serialise(relations), serialise(types)
