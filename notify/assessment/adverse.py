"""Facts that make a change worse for the subscriber (Eht. 132. § (7))."""

import re
from collections.abc import Iterator
from decimal import Decimal

from builder.hungarian.spelling import fold
from builder.messages import _
from builder.model import format_value
from builder.settings.plans import UNLIMITED
from builder.text.cells import bare_number
from builder.text.quantities import forint_amounts, quantities
from notify.assessment.assessed import Amendment
from notify.assessment.promises import worsens
from notify.diff.changes import Change, FactValue, FeeChange, PlanChange

# The patterns run on folded text: lower case, without accents.
# "adatkezelés", "adatvédelem", "személyes adatok"
DATA_HANDLING = re.compile("adatkezel|adatvedel|szemelyes adat")
# Speeds and data allowances: "sebesség", "sávszélesség", "Mbit/s", "adatkeret", "GB"
MORE_IS_BETTER = re.compile(r"sebesseg|savszelesseg|[kmg]bit|[kmg]bps|adatkeret|\b[mg]b\b")
# Money owed to the subscriber, so that more of it is not dearer: "kedvezmény" (but not
# "kedvezményes"), "kötbér", "jóváírás", "visszatérítés", "kártérítés"
_OWED_TO_SUBSCRIBER = re.compile("kedvezmeny(?!es)|kotber|jovair|visszaterit|karterit")
_PERIODS_SHORTEST_FIRST = ("day", "week", "month", "year", "once")
# An amount that is a limit, not a price: "költési korlát", "hitelkeret", "értékhatár",
# "legfeljebb"; not "korlátlan" or "határidő"
THRESHOLD = re.compile(r"korlat(?!l|oz)|keret\b|kerete|hatar(?!o|id)|legfeljebb|legalabb")
# Subjects whose removal is adverse: "csatorna", "lefedettség", "szolgáltatási terület"
_LISTED_IN_THE_ACT = re.compile("csatorna|lefedettseg|szolgaltatasi terulet")


def adverse_facts(amendment: Amendment) -> Iterator[str]:
    """One sentence for each fact that rules out calling the amendment solely favourable."""
    for fee in amendment.fees:
        if is_dearer(fee):
            yield describe_new_value(fee.label, fee.old, fee.new)
    for fact in amendment.facts:
        if is_worse(fact):
            yield describe_fact(fact)
    for parameter in amendment.parameters:
        if worsens(parameter):
            yield describe_new_value(parameter.name, parameter.old, parameter.new)
    yield from map(_describe_withdrawal, amendment.withdrawn)
    for change in amendment.changes:
        if change.kind == "modified":
            yield from _worsened_figures(change)
            if not amendment.fees and charges_more(change):
                yield _("It charges an amount that it did not charge before.")
        elif change.kind == "removed" and _LISTED_IN_THE_ACT.search(folded_headings(change)):
            yield _describe_withdrawal(change.title or change.citation)


def charges_more(change: Change) -> bool:
    """Whether the forint amounts in a change's new lines add up to more than in its old ones.

    This catches a price that replaces no other, as where "díjmentes" becomes "5 000 Ft". It is
    false where the new lines speak of a discount, a refund or a limit.
    """
    removed, added = differing_lines(change)
    if _OWED_TO_SUBSCRIBER.search(fold(added)) or THRESHOLD.search(fold(added)):
        return False
    before, after = (sum(one.amount for one in forint_amounts(side)) for side in (removed, added))
    return after > before


def differing_lines(change: Change) -> tuple[str, str]:
    """The lines that only a change's old text has, and those that only its new text has."""
    old, new = change.old_text.splitlines(), change.new_text.splitlines()
    return (
        " ".join(line for line in old if line not in new),
        " ".join(line for line in new if line not in old),
    )


def _describe_withdrawal(name: str) -> str:
    return _('"{name}" is withdrawn.').format(name=name)


def folded_headings(change: Change) -> str:
    """The headings above a change and its own title, in lower case and without accents."""
    return fold(" ".join([*(heading.text for heading in change.headings), change.title]))


def is_dearer(fee: FeeChange) -> bool:
    """Whether a fee change is worse for subscribers: a price rises, or a discount falls."""
    if fee.kind == "plan" and fee.new is None:
        return True  # The plan loses a service.
    if fee.kind in ("discount", "device_discount") or (
        fee.kind == "typed" and _OWED_TO_SUBSCRIBER.search(fold(f"{fee.label} {fee.column}"))
    ):
        # Under a new VAT rate one side of an unchanged discount falls.
        return fee.difference < 0 and fee.net_difference != 0
    return fee.difference > 0 or (fee.net_difference or 0) > 0


def describe_new_value(name: str, old: FactValue, new: FactValue) -> str:
    """A sentence for the user, such as: "Net 100" goes from 3 990 to 4 290."""

    def shown(value: FactValue) -> str:
        if isinstance(value, tuple):
            return ", ".join(map(str, value)) or "-"
        return "-" if value is None else format_value(value)

    message = _('"{name}" goes from {old} to {new}.')
    return message.format(name=name, old=shown(old), new=shown(new))


def describe_fact(fact: PlanChange) -> str:
    """A sentence for the user that says what a change of plan data withdraws or alters."""
    if fact.fact == "channels" and (lost := lost_and_gained(fact)[0]):
        return _describe_withdrawal(", ".join(lost))
    if fact.fact in ("plan", "device", "option") and not fact.detail and fact.new is None:
        return _describe_withdrawal(str(fact.old))
    return describe_new_value(fact.name or fact.plan_name, fact.old, fact.new)


def lost_and_gained(fact: PlanChange) -> tuple[list[str], list[str]]:
    """The entries that a changed list, such as a plan's channels, loses, and those it gains."""
    old, new = (
        [str(entry) for entry in side] if isinstance(side, tuple) else []
        for side in (fact.old, fact.new)
    )
    return [one for one in old if one not in new], [one for one in new if one not in old]


def is_worse(fact: PlanChange) -> bool | None:
    """Whether a change of plan data is worse for subscribers; None where the tool cannot tell."""
    old, new = fact.old, fact.new
    match fact.fact, fact.detail:
        case ("area", _):
            return bool(new) and (not old or bool(lost_and_gained(fact)[0]))
        case ("billing_unit_seconds", _) if isinstance(old, int) and isinstance(new, int):
            return new > old if old and new else None
        case ("allowance", "amount") if UNLIMITED in (old, new):
            return old == UNLIMITED
        case ("allowance", "period") if (
            old in _PERIODS_SHORTEST_FIRST and new in _PERIODS_SHORTEST_FIRST
        ):
            return _PERIODS_SHORTEST_FIRST.index(str(new)) > _PERIODS_SHORTEST_FIRST.index(str(old))
        case ("discount", "from_month") | ("device", "discount_term"):
            return isinstance(old, int) and isinstance(new, int) and new > old
        case ("channels", _) | ("option", "plans"):
            # Re-ordering, or only adding, is exempt.
            return bool(lost_and_gained(fact)[0])
        case ("allowance", "amount") if isinstance(old, str):
            return _is_lowered(old, str(new)) or None
        case ("download" | "upload", _) | ("allowance", "amount") | ("discount", "percent"):
            return isinstance(old, Decimal) and (not isinstance(new, Decimal) or new < old)
        case ("plan", _) | ("device" | "option", ""):
            return new is None
        case ("discount", "months"):
            # 0 is the whole fixed term, which any number of months can only shorten.
            return isinstance(old, int) and isinstance(new, int) and 0 < new < (old or new + 1)
        case ("discount", "term"):
            return isinstance(old, int) and isinstance(new, int) and new > old
        case ("fee" | "device", "required"):
            return new is True
        case ("fee", "kind") if old == "one_off" or (old, new) == ("yearly", "monthly"):
            return True
    return None


def _worsened_figures(change: Change) -> Iterator[str]:
    """A sentence for each typed speed or data allowance that falls, or EUR/USD sum that rises."""
    cells = [cell for cell in change.row.cells if cell.changed] if change.row else []
    for cell in cells:
        old, new = bare_number(cell.old), bare_number(cell.new)
        named = MORE_IS_BETTER.search(fold(f"{cell.column} {change.title}"))
        if named and old and new and new.amount < old.amount:
            yield describe_new_value(f"{change.title} {cell.column}".strip(), cell.old, cell.new)
    if _is_lowered(change.old_text, change.new_text):
        yield _("A speed or a data allowance in it is lowered.")
    # Amounts in forints are among the fees.
    if not _OWED_TO_SUBSCRIBER.search(fold(change.new_text)):
        for unit in ("EUR", "USD"):
            was, now = (
                _amounts(side, "money", unit) for side in (change.old_text, change.new_text)
            )
            if sum(now) > sum(was):
                yield describe_new_value(
                    change.title or change.citation, f"{sum(was)} {unit}", f"{sum(now)} {unit}"
                )


def _amounts(words: str, kind: str, unit: str = "") -> list[Decimal]:
    return [one.amount for one in quantities(words) if one.kind == kind and unit in ("", one.unit)]


def _is_lowered(old: str, new: str) -> bool:
    """Whether a speed or an amount of data is lower in the new text than in the old one."""
    for kind in ("speed", "data"):
        before, after = _amounts(old, kind), _amounts(new, kind)
        if len(before) == len(after):
            if any(now < was for was, now in zip(before, after, strict=True)):
                return True
        elif before and after and max(after) < max(before):
            return True
    return False
