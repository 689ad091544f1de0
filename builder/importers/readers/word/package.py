"""Opens the XML parts of a Word file. No entity is expanded, and no outside target is opened."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from urllib.parse import unquote

from lxml import etree

from builder.files import limits
from builder.findings import Origin, Refusal, refusal
from builder.messages import _

Element = etree._Element


@dataclass(frozen=True, slots=True)
class PartRelation:
    """A link from one part of a Word file to another part, or to an outside address."""

    kind: str
    """The last word of the relation's type URL, such as "styles" or "image"."""
    target: str
    """The name of the part that the relation leads to, or its address if it is external."""
    external: bool


class WordPackage:
    """The zip archive of a .docx file, from which parts are read by name."""

    def __init__(self, archive: zipfile.ZipFile, name: str) -> None:
        self.archive, self.name = archive, name
        self.parts = {part.filename.lower(): part for part in archive.infolist()}

    def damaged(self) -> Refusal:
        message = _(
            "This is not a Word document, or it is damaged. "
            "Open it in Word, save it as .docx, and import that."
        )
        return refusal("unreadable-file", message, Origin(self.name))

    def read(self, name: str) -> bytes | None:
        part = self.parts.get(name.lower())
        if part and part.file_size > limits.BINARY_BYTES:
            message = _("Unpacked, the file is larger than the limit of {size} MB. Split it.")
            size = limits.BINARY_BYTES // limits.MEGABYTE
            raise refusal("limit", message.format(size=size), Origin(self.name))
        try:
            return self.archive.read(part) if part else None
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
            raise self.damaged() from None

    def xml(self, name: str) -> Element | None:
        if (content := self.read(name)) is None:
            return None
        parser = etree.XMLParser(
            resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
        )
        try:
            root = etree.fromstring(content, parser)
        except etree.XMLSyntaxError:
            raise self.damaged() from None
        # Word writes no document type, and opens no file that has one.
        if root.getroottree().docinfo.internalDTD is not None:
            raise self.damaged()
        return root

    def relations(self, part: str) -> dict[str, PartRelation]:
        folder, name = posixpath.split(part)
        root = self.xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        relations = {}
        for entry in () if root is None else root:
            target, external = entry.get("Target", ""), entry.get("TargetMode") == "External"
            if not external:
                target = posixpath.normpath(posixpath.join("/", folder, unquote(target))).lstrip(
                    "/"
                )
            kind = entry.get("Type", "").rpartition("/")[2]
            relations[entry.get("Id", "")] = PartRelation(kind, target, external)
        return relations

    def main_body(self) -> tuple[str, Element]:
        """The name of the main part, usually "word/document.xml", and its body element."""
        main = next(iter(self.related("", "officeDocument")), "word/document.xml")
        body = child(self.xml(main), "body")
        if body is None:
            raise self.damaged()
        return main, body

    def related(self, part: str, kind: str) -> list[str]:
        """The names of the parts of this kind, such as "footnotes", to which `part` links."""
        found = self.relations(part).values()
        return [
            relation.target for relation in found if relation.kind == kind and not relation.external
        ]

    def related_xml(self, part: str, kind: str) -> Iterator[Element]:
        return (root for root in map(self.xml, self.related(part, kind)) if root is not None)


# Names are matched without their namespace, which differs in Strict Open XML.


@cache
def _local(name: str) -> str:
    return name.rpartition("}")[2]


def tag(element: Element) -> str:
    return _local(element.tag)


def attribute(element: Element | None, name: str = "val") -> str:
    items = () if element is None else element.items()
    return next((str(value) for key, value in items if _local(key) == name), "")


def child(element: Element | None, *path: str) -> Element | None:
    """The element reached by taking the first child of each name in `path`; else None."""
    for name in path:
        element = None if element is None else next(element.iterchildren(f"{{*}}{name}"), None)
    return element


def children(element: Element | None, name: str) -> list[Element]:
    return [] if element is None else list(element.iterchildren(f"{{*}}{name}"))


def number(element: Element | None, default: int, name: str = "val") -> int:
    """An attribute of the element as a whole number; `default` if it is missing or is not one."""
    text = attribute(element, name)
    return int(text) if text.isdecimal() and len(text) < 10 else default


def is_on(switch: Element | None) -> bool:
    """Whether an on/off property, such as <w:b/>, is present and not set to off."""
    return switch is not None and attribute(switch) not in ("0", "false", "off")
