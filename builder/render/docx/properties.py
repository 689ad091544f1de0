"""Custom document properties. Unlike document variables, LibreOffice keeps them too."""

from collections.abc import Mapping

from lxml import etree

from builder.render.docx.package import PACKAGE_RELATIONS, RELATIONS, parse, serialise

_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006"
_CUSTOM, _VALUES = f"{_OFFICE}/custom-properties", f"{_OFFICE}/docPropsVTypes"
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.custom-properties+xml"
_USER_DEFINED = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"


def add_properties(parts: dict[str, bytes], values: Mapping[str, str]) -> None:
    """Set custom document properties in a package. Those of other names are kept."""
    relations, kind = parse(parts["_rels/.rels"]), f"{RELATIONS}/custom-properties"
    targets = (link.get("Target", "") for link in relations if link.get("Type") == kind)
    name = next(targets, "docProps/custom.xml").lstrip("/")
    if name not in parts:
        parts[name] = f'<Properties xmlns="{_CUSTOM}" xmlns:vt="{_VALUES}"/>'.encode()
        link = {"Id": "aszfProperties", "Type": kind, "Target": name}
        etree.SubElement(relations, f"{{{PACKAGE_RELATIONS}}}Relationship", link)
        types = parse(parts["[Content_Types].xml"])
        entry = {"PartName": f"/{name}", "ContentType": _CONTENT_TYPE}
        etree.SubElement(types, f"{{{etree.QName(types).namespace}}}Override", entry)
        parts |= {"_rels/.rels": serialise(relations), "[Content_Types].xml": serialise(types)}
    root = parse(parts[name])
    root[:] = [own for own in root.iterchildren("*") if own.get("name") not in values]
    for key, value in values.items():
        added = etree.SubElement(root, f"{{{_CUSTOM}}}property", fmtid=_USER_DEFINED, name=key)
        etree.SubElement(added, f"{{{_VALUES}}}lpwstr").text = value
    for number, own in enumerate(root, 2):
        own.set("pid", str(number))
    parts[name] = serialise(root)
