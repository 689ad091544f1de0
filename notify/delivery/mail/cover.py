"""The cover text of an e-mail: the subject and body that go with the attached notice."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from builder.files.text import one_line
from builder.hungarian.spelling import bind_spaces, slug
from builder.hungarian.suffixes import date_with
from builder.library.wording import Phrases
from builder.model import (
    Blocks,
    Box,
    Clause,
    Document,
    Inlines,
    Paragraph,
    Styled,
    Table,
    Value,
    plain,
    walk,
)
from builder.settings.provider import Provider
from notify.delivery.notices import RenderedVariant

# Private-use characters hold the places of the personal words, so each body is laid out once.
_ID, _NAME = "\U000f0001", "\U000f0002"
_MARKS = re.compile(f"[{_ID}{_NAME}]")


@dataclass(frozen=True, slots=True)
class Highlight:
    """One paragraph, heading or table row of the notice that is quoted in the e-mail's body."""

    runs: tuple[tuple[str, bool], ...]
    """The pieces of the text, each with whether it is bold."""
    bullet: bool


@dataclass(frozen=True, slots=True)
class EmailCover:
    """The subject and the parts of the body of the e-mail that carries a notice.

    Placeholders stand for the subscriber's name and id, until `fill` replaces them.
    """

    subject: str
    greeting: str
    introduction: str
    highlights: tuple[Highlight, ...]
    """The notice's opening box, quoted in the body.

    A notice that is not of a change, and has no box, is quoted whole.
    """
    attached: str
    terms: str
    terms_url: str
    closing: str
    signature: str
    footer: tuple[str, ...]
    file_name: str

    def as_text(self) -> str:
        parts = [self.greeting, self.introduction]
        parts += [
            ("- " if one.bullet else "") + "".join(words for words, _bold in one.runs)
            for one in self.highlights
        ]
        parts += [self.attached, f"{self.terms} {self.terms_url}" if self.terms_url else ""]
        wrapped = [_wrap(part) for part in parts if part]
        ending = [f"{self.closing}\n{self.signature}", "\n".join(map(_wrap, self.footer))]
        return "\n\n".join([*wrapped, *ending]) + "\n"

    @staticmethod
    def fill(body: str, subscriber_id: str, name: str) -> str:
        """Replace the placeholders in a text or HTML body with the subscriber's id and name."""
        return _MARKS.sub(lambda mark: name if mark[0] == _NAME else subscriber_id, body)


def _wrap(words: str) -> str:
    indent = "  " if words.startswith("- ") else ""
    return textwrap.fill(
        words, 70, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def cover_values(notice: Document, provider: Provider) -> tuple[str, dict[str, Value]]:
    """The key prefix of this notice's phrases in email.toml, and the values that they print.

    The prefix is "" for a change, the only notice with an effective date, and else "other.".
    """
    company, effective = provider.company, notice.effective
    values: dict[str, Value] = {
        "provider": company.name,
        "short_name": company.short_name or company.name,
    }
    if effective is None:
        return "other.", values | {"title": notice.title}
    return "", values | {"effective": effective, "from_effective": date_with(effective, "tól")}


def write_cover(variant: RenderedVariant, provider: Provider, phrases: Phrases) -> EmailCover:
    notice, company = variant.document, provider.company
    prefix, values = cover_values(notice, provider)
    stem = slug(phrases(f"{prefix}file_name"), 32) or "aszf"

    def phrase(key: str, **personal: str) -> str:
        return bind_spaces(phrases(key, **values, **personal))

    box = next((block for block in notice.body if isinstance(block, Box)), Box(()))
    whole = notice.body if notice.effective is None else ()
    service = provider.contacts.customer_service
    address = service.address or company.postal_address or company.address
    ways = (address, service.phone or company.phone, service.email or company.email)
    contacts = " · ".join(filter(None, ways))
    attached = phrase(f"{prefix}attached", name=_NAME, id=_ID)
    return EmailCover(
        subject=one_line(phrases(f"{prefix}subject", **values)),
        greeting=phrase("greeting", name=_NAME, id=_ID),
        introduction=phrase(f"{prefix}introduction", name=_NAME, id=_ID),
        highlights=tuple(_highlights(box.body)) or tuple(_highlights(whole)),
        attached=f"{attached} {phrase('termination')}" if variant.may_terminate else attached,
        terms=phrase("terms"),
        terms_url=company.terms_url or company.website,
        closing=phrase("closing"),
        signature=company.name,
        footer=(
            phrase("reason", name=_NAME, id=_ID),
            contacts and f"{phrase('contacts')} {contacts}",
        ),
        file_name=f"{stem}-{notice.effective or variant.name[:8]}.pdf",
    )


def _highlights(body: Blocks) -> Iterator[Highlight]:
    for block in walk(body):
        if isinstance(block, Paragraph):
            yield Highlight(_runs(block.content), bool(block.bullet))
        elif isinstance(block, Clause) and block.heading:
            yield Highlight(((plain(block.heading), True),), False)
        elif isinstance(block, Table):
            for row in filter(None, (block.header, *block.rows)):
                if words := " – ".join(filter(None, map(plain, row.cells))):
                    yield Highlight(((bind_spaces(words), row is block.header),), True)


def _runs(content: Inlines) -> tuple[tuple[str, bool], ...]:
    return tuple(
        (bind_spaces(plain((node,))), isinstance(node, Styled) and node.style == "strong")
        for node in content
    )
