"""The parts that a body needs beside it: footnotes, bullets, relationships and settings."""

from lxml import etree

from builder.render.docx.package import (
    CONTENT_TYPE,
    PACKAGE_RELATIONS,
    RELATIONS,
    W,
    parse,
    serialise,
    w,
)

_TYPES = "http://schemas.openxmlformats.org/package/2006/content-types"
_SEPARATORS = "".join(
    f'<w:footnote w:type="{kind}" w:id="{number}"><w:p><w:pPr><w:spacing w:after="0"/></w:pPr>'
    f"<w:r><w:{kind}/></w:r></w:p></w:footnote>"
    for number, kind in ((-1, "separator"), (0, "continuationSeparator"))
)
# The end of CT_Settings in ECMA-376: Word rejects a file whose settings are out of this order.
_SETTINGS = (
    *("updateFields", "hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids"),
    *("mathPr", "attachedSchema", "themeFontLang", "clrSchemeMapping"),
    *("doNotIncludeSubdocsInStats", "doNotAutoCompressPictures", "forceUpgrade", "captions"),
    *("readModeInkLockDown", "smartTagType", "schemaLibrary", "shapeDefaults"),
    *("doNotEmbedSmartTags", "decimalSymbol", "listSeparator"),
)


def slot(name: str) -> etree._Element:
    """A named placeholder in XML, which `fill_slots` replaces.

    No text can imitate it, since "<" is always escaped.
    """
    return etree.ProcessingInstruction("aszf", name)


def fill_slots(part: bytes, fillings: dict[str, str]) -> bytes:
    first, *rest = part.split(b"<?aszf ")
    for piece in rest:
        name, after = piece.split(b"?>", 1)
        first += fillings[name.decode()].encode() + after
    return first


def prepare_parts(parts: dict[str, bytes]) -> int:
    """Add to a shell the footnote and numbering parts that it lacks, and put in the slots.

    Returns the id of the numbering for bulleted lists.
    """
    types, relations = parse(parts["[Content_Types].xml"]), parse(parts[_rels("document")])
    settings = parse(parts["word/settings.xml"])
    for name, content in (("footnotes", _SEPARATORS), ("numbering", "")):
        if f"word/{name}.xml" not in parts:
            parts[f"word/{name}.xml"] = f'<w:{name} xmlns:w="{W}">{content}</w:{name}>'.encode()
            kind = {"PartName": f"/word/{name}.xml", "ContentType": CONTENT_TYPE.format(name)}
            etree.SubElement(types, f"{{{_TYPES}}}Override", kind)
            link = {"Id": name, "Type": f"{RELATIONS}/{name}", "Target": f"{name}.xml"}
            etree.SubElement(relations, f"{{{PACKAGE_RELATIONS}}}Relationship", link)
            if content:
                notes = '<w:footnote w:id="-1"/><w:footnote w:id="0"/>'
                _set(
                    settings,
                    "footnotePr",
                    parse(f'<w:footnotePr xmlns:w="{W}">{notes}</w:footnotePr>'),
                )
    for extension in sorted({"png", "jpeg"} - {kind.get("Extension") for kind in types}):
        kind = {"Extension": extension, "ContentType": f"image/{extension}"}
        types.insert(0, etree.Element(f"{{{_TYPES}}}Default", kind))
    _set(settings, "docVars", slot("variables"))
    footnotes = parse(parts["word/footnotes.xml"])
    no_relations = f'<Relationships xmlns="{PACKAGE_RELATIONS}"/>'.encode()
    note_relations = parse(parts.get(_rels("footnotes"), no_relations))
    footnotes.append(slot("footnotes"))
    relations.append(slot("relations"))
    note_relations.append(slot("note-relations"))
    numbering = parse(parts["word/numbering.xml"])
    bullets = _add_bullets(numbering)
    roots = {
        "[Content_Types].xml": types,
        "word/settings.xml": settings,
        "word/footnotes.xml": footnotes,
        "word/numbering.xml": numbering,
        _rels("document"): relations,
        _rels("footnotes"): note_relations,
    }
    parts |= {name: serialise(root) for name, root in roots.items()}
    return bullets


def _rels(part: str) -> str:
    return f"word/_rels/{part}.xml.rels"


def _set(settings: etree._Element, name: str, setting: etree._Element) -> None:
    """Replace a setting of settings.xml, at the position that the schema demands for `name`."""
    etree.strip_elements(settings, w(name))
    later = _SETTINGS[_SETTINGS.index(name) + 1 :]
    for position, other in enumerate(settings):
        tag = str(other.tag)
        extension = tag.startswith("{http://schemas.microsoft.com/")
        if extension or tag.rpartition("}")[2] in later:
            settings.insert(position, setting)
            return
    settings.append(setting)


def _add_bullets(numbering: etree._Element) -> int:
    """Add the definition of a bulleted list to numbering.xml, and return its id."""
    used = (int(e.get(w("abstractNumId")) or e.get(w("numId")) or 0) for e in numbering)
    free = max(used, default=0) + 1
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="bullet"/>'
        f'<w:lvlText w:val="{"•–"[level % 2]}"/><w:lvlJc w:val="left"/></w:lvl>'
        for level in range(9)
    )
    abstract = f'<w:abstractNum xmlns:w="{W}" w:abstractNumId="{free}">{levels}</w:abstractNum>'
    concrete = f'<w:num xmlns:w="{W}" w:numId="{free}"><w:abstractNumId w:val="{free}"/></w:num>'
    # Every abstract definition stands before the first numbering that uses one.
    position = sum(1 for _ in numbering.iterchildren(w("numPicBullet"), w("abstractNum")))
    numbering.insert(position, parse(abstract))
    numbering.insert(position + 1, parse(concrete))
    return free
