"""What a template prints around the text: cover, letterhead, headers and footers."""

from datetime import UTC, date, datetime, time
from typing import Any

from builder.hungarian.dates import format_date
from builder.model import Document
from builder.render.look import Look
from builder.render.runs import printable

_DETAILS = ("address", "company_number", "tax_number", "phone", "email", "website")
_WORDS = ("contents", "draft", "draft_note", "effective_label", "page", "footnotes", "skip")
_LEGEND = ("legend", "inserted", "deleted")
_UNDATED = date(2000, 1, 1)


def has_cover(document: Document) -> bool:
    return document.kind in ("terms", "redline")


def file_time(day: date | None) -> datetime:
    """The time for a file's metadata: midnight UTC of `day`, or of a fixed day without one.

    It never comes from the clock, so that a file's bytes repeat.
    """
    return datetime.combine(day or _UNDATED, time(), UTC)


def front_matter(document: Document, look: Look) -> dict[str, Any]:
    """The values that every template gets, as docs/branding.md lists them."""
    phrases, company = look.phrases, document.provider.company
    provider = {key: printable(getattr(company, key)) for key in ("name", "short_name", *_DETAILS)}
    service, day = document.provider.contacts.customer_service, document.effective
    contact = _joined(
        company.phone or service.phone, company.email or service.email, company.website
    )
    words = {key: phrases(key) for key in _WORDS}
    words |= {key: phrases(f"redline.{key}") for key in _LEGEND}
    return {
        "kind": document.kind,
        "cover": has_cover(document),
        "draft": document.draft,
        "title": printable(document.title).strip() or phrases("terms_title"),
        "subtitle": printable(document.subtitle).strip(),
        "effective": format_date(day) if day else "",
        "in_force": phrases("effective", date=day) if day else "",
        "provider": provider,
        "details": [
            {"label": phrases(f"company.{key}"), "value": provider[key]}
            for key in _DETAILS
            if provider[key]
        ],
        "contact": contact,
        "particulars": _particulars(document, look, contact),
        "page_number": _around_page_numbers(look),
        "words": words | {"logo": phrases("logo", name=provider["name"])},
    }


def _around_page_numbers(look: Look) -> dict[str, str]:
    """The words before, between and after the two numbers of "1/4. oldal"."""
    before, _page, rest = look.phrases("page_of", page="\0", pages="\1").partition("\0")
    between, _pages, after = rest.partition("\1")
    return {"before": printable(before), "between": printable(between), "after": printable(after)}


def _particulars(document: Document, look: Look, contact: str) -> list[str]:
    """The lines under a summary's title: the provider's contacts, complaints office and date.

    (EU) 2019/2243 wants them above its three fixed sentences.
    """
    complaints, day = document.provider.contacts.complaints, document.effective
    office = _joined(complaints.name, complaints.address, complaints.phone, complaints.email)
    lines = (
        _joined(document.provider.company.address, contact),
        _joined(
            office and look.phrases("summary.complaints", contact=office),
            look.phrases("summary.date", date=day) if day else "",
        ),
    )
    return [line for line in lines if line]


def _joined(*parts: str) -> str:
    return printable(" · ".join(filter(None, parts)))
