"""Comparing with an imported file, whose structure, ids and settings are the importer's guesses."""

import re
from dataclasses import replace
from typing import Literal

from builder.model import (
    Block,
    Clause,
    Document,
    Image,
    Inline,
    Inlines,
    Link,
    Reference,
    Text,
    passages,
    transform,
    transform_text,
)
from notify.diff.changes import Comparison
from notify.diff.comparison import compare
from notify.diff.cover import COMPANY_FIELDS
from notify.diff.passages import words_of
from notify.diff.restructuring import restructured
from notify.diff.titles import with_same_titles

ReadFrom = Literal["pdf", "file", "sources"]
"""What a compared document was read from, from the least to the most trusted structure."""

_TRUST = ("pdf", "file", "sources")


def compare_imported(old: Document, new: Document, sides: tuple[ReadFrom, ReadFrom]) -> Comparison:
    """Compare two documents of which one or both were imported from a file.

    Only what a file prints can differ: the same words in the same order are no change.
    """
    if sides.count("pdf") == 1:
        old, new = _without_pictures(old), _without_pictures(new)
    old, new = _as_printed(old), _as_printed(new)
    old, new = _with_same_settings(old, new, sides)
    old, new = with_same_titles(old, new)
    if _TRUST.index(sides[0]) > _TRUST.index(sides[1]):
        after, before = restructured(new.body, old.body)
    else:
        before, after = restructured(old.body, new.body)
    found = compare(replace(old, body=before), replace(new, body=after), trust_ids=False)
    # A file has no price list, so a fee or plan that prints as it did has not changed.
    return replace(
        found,
        fees=tuple(fee for fee in found.fees if fee.changes),
        plans=tuple(fact for fact in found.plans if fact.changes),
    )


def _as_printed(document: Document) -> Document:
    """The document reduced to what a file can show: references become text, and no id is typed.

    The same words then read alike on both sides of a comparison.
    """

    def typed(node: Inline) -> Inline:
        if isinstance(node, Link) and node.url.count("/") == 3:
            # An exporter writes "https://a.example" as "https://a.example/".
            return replace(node, url=node.url.removesuffix("/"))
        return Text(node.text) if isinstance(node, Reference) else node

    def unnamed(block: Block) -> Block:
        return replace(block, named=False) if isinstance(block, Clause) else block

    return replace(document, body=transform(transform_text(document.body, typed), unnamed))


def _without_pictures(document: Document) -> Document:
    """The document without its images, for comparing with a PDF, whose images are not imported."""

    def unless_picture(node: Inline) -> Inline | Inlines:
        return () if isinstance(node, Image) else node

    return replace(document, body=transform_text(document.body, unless_picture))


def _with_same_settings(
    old: Document, new: Document, sides: tuple[ReadFrom, ReadFrom]
) -> tuple[Document, Document]:
    """Give both documents the same provider settings and price list, which a file lacks.

    Each keeps its own company details only where a file shows them on the cover alone.
    """
    files = [side for side, kind in zip((old, new), sides, strict=True) if kind != "sources"]
    on_cover = {name for file in files for name in _cover_only(file)}
    settings = old if sides[0] == "sources" else new

    def with_settings(side: Document) -> Document:
        printed = {
            name: _field(side if name in on_cover else settings, name) for name in COMPANY_FIELDS
        }
        company = settings.provider.company.model_copy(update=printed)
        provider_id = settings.provider.id if "sources" in sides else ""
        provider = settings.provider.model_copy(update={"company": company, "id": provider_id})
        return replace(side, provider=provider, prices=settings.prices)

    return with_settings(old), with_settings(new)


def _field(document: Document, name: str) -> str:
    """One of the company's details; "" where the importer found none and put the provider's id."""
    value: str = getattr(document.provider.company, name)
    return "" if value == document.provider.id else value


def _cover_only(file: Document) -> list[str]:
    """The names of the company details that a file's title and body do not print.

    A change in one of these can show only on the cover.
    """
    body = _letters(" ".join(words_of(content) for _holder, content in passages(file.body)))
    body += _letters(file.title + file.subtitle)
    return [name for name in COMPANY_FIELDS if _letters(_field(file, name)) not in body]


def _letters(words: str) -> str:
    return re.sub(r"https?://|\W", "", words.casefold())
