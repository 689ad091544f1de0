"""Loads the structure tree of a tagged PDF, which says what is a paragraph, a heading or a cell."""

import logging
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pypdf import PdfReader

_DEEPEST = 60

ContentKey = tuple[int, int]
"""A page number and a marked-content id, by which a tag refers to text on that page."""


@dataclass(slots=True)
class StructureNode:
    """An element of a PDF's structure tree, with its role, such as "P", "H1" or "TD".

    `columns` and `rows` are the spans of a table cell.
    """

    role: str
    children: list["StructureNode | ContentKey"] = field(default_factory=list)
    columns: int = 1
    rows: int = 1


def read_structure(path: Path) -> StructureNode | None:
    """The root of the PDF's structure tree; None if it has no tags, or they cannot be read."""
    logger = logging.getLogger("pypdf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        with PdfReader(path) as reader:
            root = reader.root_object["/StructTreeRoot"].get_object()
            references = (page.indirect_reference for page in reader.pages)
            pages = {page.idnum: number for number, page in enumerate(references, 1) if page}
            return _StructureWalker(root, pages).node(root, 0, 0)
    # Whatever is wrong with the tags, the text can still be read from the pages.
    except Exception:
        return None
    finally:
        logger.setLevel(level)


class _StructureWalker:
    def __init__(self, root: Any, pages: dict[int, int]) -> None:
        self.roles = root["/RoleMap"] if "/RoleMap" in root else {}  # noqa: SIM401
        self.pages = pages
        self.seen: set[int] = set()

    def node(self, element: Any, page: int, depth: int) -> StructureNode:
        if id(element) in self.seen or depth > _DEEPEST:
            raise ValueError(element)
        self.seen.add(id(element))
        role = element.get("/S", "")
        node = StructureNode(
            str(role if role == "/Title" else self.roles.get(role, role)).lstrip("/")
        )
        page = self._page(element, page)
        for attributes in _listed(element, "/A") if node.role in ("TD", "TH") else ():
            if isinstance(attributes, dict):
                node.columns = int(attributes.get("/ColSpan", node.columns))
                node.rows = int(attributes.get("/RowSpan", node.rows))
        for kid in _listed(element, "/K"):
            if isinstance(kid, int):
                node.children.append((page, int(kid)))
            elif isinstance(kid, dict) and "/MCID" in kid:
                node.children.append((self._page(kid, page), int(kid["/MCID"])))
            elif isinstance(kid, dict) and "/S" in kid:
                node.children.append(self.node(kid, page, depth + 1))
        return node

    def _page(self, element: Any, inherited: int) -> int:
        return self.pages.get(element.raw_get("/Pg").idnum, 0) if "/Pg" in element else inherited


def _listed(element: Any, key: str) -> list[Any]:
    if key not in element:
        return []
    value = element[key]
    return [entry.get_object() for entry in value] if isinstance(value, list) else [value]
