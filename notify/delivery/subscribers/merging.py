"""Merging the rows that a list has for one subscriber, such as one for each service."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from builder.hungarian.spelling import fold
from notify.delivery.subscribers import cells
from notify.delivery.subscribers.addresses import PostalAddress
from notify.delivery.subscribers.rows import ListRow

# "Dr. Négy Nóra" or "Négy Nóra dr", once folded. "Ifj." and "id." tell two people apart.
_DOCTOR = re.compile(r"\b(dr|prof)\b\.?")


class ListedSubscriber(NamedTuple):
    """One subscriber's data, merged from all of their rows in one list."""

    row: int
    name: str
    email: str
    """The subscriber's first valid e-mail address; empty if there is none."""
    address: PostalAddress
    consent: bool
    plans: tuple[str, ...]
    """The distinct plan cells of the subscriber's rows. An empty one means an unknown plan."""
    fault: str
    remarks: list[tuple[int, str]]
    """The row number and cause of each problem to report if the subscriber is due a notice."""
    conflicting_rows: list[ListRow]
    """The rows that have this subscriber's id, but another person's name."""
    phone: str = ""
    """The mobile number, if the subscriber agreed to electronic notice or asked for SMS."""


def by_subscriber(rows: Iterable[ListRow]) -> Iterator[list[ListRow]]:
    """Yield each subscriber's rows together, from `rows` sorted by id without leading zeros.

    000101 and 101 are one subscriber where the name is the same, and otherwise two.
    """
    for key, group in groupby(rows, lambda row: row.id.lstrip("0") or row.id):
        if not key:
            yield from ([row] for row in group)
            continue
        by_id: dict[str, list[ListRow]] = {}
        for row in group:
            alike = (one for one in by_id if same_person(by_id[one][0].name, row.name))
            form = next(alike, row.id) if by_id and row.id not in by_id else row.id
            by_id.setdefault(form, []).append(row)
        yield from by_id.values()


def merge(rows: Sequence[ListRow]) -> ListedSubscriber:
    """Merge one subscriber's rows, taking the first usable name, e-mail address and postal address.

    They consent to e-mail only if every row that gives an answer clearly says yes.
    """
    plans = tuple(dict.fromkeys(row.plans for row in rows))
    if faulty := next((row for row in rows if row.fault), None):
        return ListedSubscriber(
            faulty.number, "", "", PostalAddress(), False, plans, faulty.fault, [], []
        )
    name, email, address = "", "", PostalAddress()
    answers: set[bool | None] = set()
    remarks, conflicting_rows, no_email = [], [], "bad-email"
    has_phone = False
    for row in rows:
        if name and row.name and not same_person(row.name, name):
            conflicting_rows.append(row)
            continue
        name, has_phone = name or row.name, has_phone or bool(row.phone)
        if row.consent:
            answers.add(cells.consent(row.consent))
        if row.doubt:
            remarks.append((row.number, row.doubt))
        if (own_email := cells.first_email(row.email)) and cells.is_placeholder(own_email):
            own_email, no_email = "", "placeholder-email"
        own = PostalAddress(row.postal_code, row.city, row.street, row.country)
        other_email = email and own_email and own_email.lower() != email.lower()
        if other_email or (address.street and own != address and not (own.fault or address.fault)):
            remarks.append((row.number, "other-contact"))
        email = email or own_email
        if not any(address) or (address.fault and not own.fault):
            address = own
    first = rows[0].number
    consent = answers == {True}
    if None in answers or len(answers) > 1:
        remarks.append((first, "unclear-consent"))
    elif consent and not email:
        remarks.append((first, no_email))
    fault = "" if name else "no-name"
    phone = (
        _phone([row for row in rows if row not in conflicting_rows], consent) if has_phone else ""
    )
    return ListedSubscriber(
        first, name, email, address, consent, plans, fault, remarks, conflicting_rows, phone
    )


def _phone(rows: Sequence[ListRow], consent: bool) -> str:
    """The subscriber's first mobile number if they `consent` or asked for "SMS"; else "".

    Eht. 144. § (5) b) asks for prior consent to an electronic notice of any kind.
    """
    if not consent and {row.consent.lower() for row in rows} - {""} != {"sms"}:
        return ""
    return next(filter(None, (cells.mobile_number(row.phone) for row in rows)), "")


def signed_since(rows: Sequence[ListRow], since: date, today: date) -> date | None:
    """The earliest day of signing, if all `rows` were signed from `since` to `today`; else None."""
    try:
        days = [cells.day(row.signed) or date.min for row in rows]
    except ValueError:
        return None
    return min(days) if since <= min(days) and max(days) <= today else None


def same_contacts(listed: ListedSubscriber, email: str, address: PostalAddress) -> bool:
    """Whether a listed subscriber has this e-mail address, or failing that this postal address.

    The postal addresses are compared only if either e-mail address is empty.
    """
    if listed.email and email:
        return listed.email.lower() == email.lower()
    return bool(address.street) and listed.address == address


def same_person(name: str, other: str) -> bool:
    """Whether two names are the same, ignoring case, accents and the titles "dr." and "prof."."""
    return name == other or _words(name) == _words(other)


def _words(name: str) -> list[str]:
    return _DOCTOR.sub(" ", fold(name)).split()
