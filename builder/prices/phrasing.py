"""Puts a plan's contract lengths, units and discounts into Hungarian, by wording/clauses.toml."""

from builder.hungarian.numbers import format_number
from builder.hungarian.spelling import join_words
from builder.hungarian.suffixes import date_with
from builder.library.wording import Phrases
from builder.settings.prices import Allowance, Discount, Fee


def contract_lengths(terms: tuple[int, ...], phrases: Phrases) -> str:
    """The contract lengths on offer, in words: "határozatlan vagy 12 hónap" for (0, 12)."""
    lengths = [phrases("months", count=n) if n else phrases("indefinite") for n in terms]
    return join_words(lengths, phrases("or"))


def fee_unit(fee: Fee, phrases: Phrases) -> str:
    """The unit printed after a fee's amount. A yearly fee's includes the year: "év", "név/év"."""
    if fee.kind == "yearly" and not fee.unit_period:
        return "/".join(filter(None, (fee.unit, phrases("year"))))
    return fee.unit


def allowance_amount(allowance: Allowance) -> str:
    """The size of a plan's allowance as it is printed: "5 GB", or a word like "korlátlan"."""
    if isinstance(allowance.amount, str):
        return allowance.amount
    return f"{format_number(allowance.amount)} {allowance.unit}"


def discount_period(discount: Discount, phrases: Phrases) -> str:
    """When a discount applies, in words: once, always, or in which months of the contract."""
    first, last = discount.from_month, discount.last_month
    if discount.fee:
        return phrases("discount.once")
    if first == 1:
        return phrases("discount.first_months", count=last) if last else phrases("discount.always")
    key = "from_month" if not last else "one_month" if first == last else "between_months"
    return phrases(f"discount.{key}", first=f"{first}.", last=f"{last}.")


def discount_conditions(discount: Discount, phrases: Phrases) -> str:
    """A discount's conditions in words: the fixed term, and the dates between which to sign."""
    conditions = [phrases("discount.term", count=discount.term)] if discount.term else []
    ends = ((discount.available_from, "tól"), (discount.available_until, "ig"))
    if period := " ".join(date_with(day, ending) for day, ending in ends if day):
        conditions.append(phrases("discount.signed", period=period))
    return "; ".join(conditions)
