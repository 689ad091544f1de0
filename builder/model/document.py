"""The resolved document: everything that a renderer or a diff needs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from builder.model.blocks import Blocks
from builder.settings.prices import PriceList
from builder.settings.provider import Provider

DocumentKind = Literal["terms", "redline", "summary", "contract", "notice", "letter", "report"]
"""The kinds of document. Only terms and redlines get a cover page and a table of contents."""


@dataclass(frozen=True, slots=True)
class Document:
    """One provider's terms, notice or other document, with numbers and values filled in."""

    kind: DocumentKind
    title: str
    provider: Provider
    body: Blocks
    """The top-level blocks: any text before the first heading, the chapters, then the annexes."""
    subtitle: str = ""
    prices: PriceList = field(default_factory=PriceList)
    effective: date | None = None
    """The day from which the document applies.

    It is the only date in a rendered file's metadata, so that a rebuild gives the same bytes.
    """
    draft: bool = True
    assets: Mapping[str, bytes] = field(default_factory=dict)
    """The bytes of the document's images, by the name in `Image.asset`."""
