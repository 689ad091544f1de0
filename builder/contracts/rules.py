"""What an order must satisfy before it becomes a contract."""

from collections.abc import Collection, Iterator

from builder.contracts.offer import Offer
from builder.contracts.order import ANSWERED_ON_PAPER, BIRTH, DECLARATIONS, REPRESENTATIVE, Order
from builder.findings import suggestion
from builder.hungarian.spelling import fold
from builder.law.deadlines import DEVICE_TERM_MONTHS, FIXED_TERM_MONTHS, add_months
from builder.messages import _
from builder.settings.plans import is_prepaid, prepaid_refusal
from builder.settings.prices import PriceList
from builder.text.emails import email_address

OrderFault = tuple[str, str]
"""The name of an order's field, and a message that says what is wrong with it."""

_ADULT_MONTHS = 18 * 12
# Eht. 154. § (2) c), d) and e).
_REQUIRED = {
    "person": BIRTH,
    "minor": (*BIRTH, *REPRESENTATIVE),
    "business": ("company_number", "representative_name"),
}


def find_plan(typed: str, prices: PriceList, is_business: bool | None = None) -> str:
    """Return the id of the plan with this id or name; else raise ValueError with the remedy.

    Of the plans that share a name, a consumer can only mean a residential one.
    """
    named = [key for key, plan in prices.plans.items() if fold(typed) in (key, fold(plan.name))]
    if len(named) > 1 and is_business is False:
        named = [key for key in named if prices.plans[key].audience != "business"] or named
    if typed in prices.plans or len(named) == 1:
        return typed if typed in prices.plans else named[0]
    if named:
        message = _('Several plans are called "{plan}". Give the id of one: {known}.')
        raise ValueError(message.format(plan=typed, known=", ".join(named)))
    message = _('The terms of that day have no single plan "{plan}". Use one of: {known}.')
    message = message.format(plan=typed, known=", ".join(prices.plans) or "-")
    raise ValueError(message + suggestion(typed, prices.plans))


def find_options(typed: Collection[str], prices: PriceList, plan_id: str) -> tuple[str, ...]:
    """Return the ids of a plan's add-ons, given by id or name; else raise ValueError."""
    known = {key: one for key, one in prices.options_of(plan_id).items() if not one.closed}
    found: list[str] = []
    for name in typed:
        named = [key for key, one in known.items() if fold(one.name) == fold(name)]
        named = [fold(name)] if fold(name) in known else named
        if len(named) != 1:
            message = _('The plan has no single add-on "{name}" on sale. Use one of: {known}.')
            message = message.format(name=name, known=", ".join(known) or "-")
            raise ValueError(message + suggestion(name, known))
        found += named
    return tuple(dict.fromkeys(found))


def service_fields(services: Collection[str]) -> tuple[str, ...]:
    """The fields of an order that these services call for.

    A fixed service has a `service_address`, and a telephone service a `phone_number`.
    """
    applies = {
        "service_address": bool({*services} - {"mobile"}),
        "phone_number": bool({*services} & {"phone", "mobile"}),
    }
    return tuple(field for field, is_needed in applies.items() if is_needed)


def order_gaps(order: Order, offer: Offer) -> Iterator[OrderFault]:
    """The faults that only earn a warning, such as a missing identity document."""
    # Eht. 154. § (2) f) and g); Eszr. 11. § aa).
    papers = () if order.type == "business" else ("id_document", "address_card")
    for field in (*papers, *service_fields(offer.plan.monthly)):
        if not getattr(order, field):
            yield field, _("The contract is made without this, though it applies. Fill it in.")
    for field in declarations_for(order, offer.plan.monthly):
        if getattr(order, field) is None:
            yield field, _("This declaration is left open. Write igen or nem, or ask at signing.")
    if order.separate_information is False:
        message = _(
            "Without it, further fees and the repayment of discounts may not bind the subscriber "
            "(Ptk. 6:78. § (2), 6:79. §). Give the information before signing."
        )
        yield "separate_information", message


def declarations_for(order: Order | None, services: Collection[str]) -> list[str]:
    """The declarations that apply (Eszr. 11. § b)); without an order, all that could."""
    calls = "phone" in services or "mobile" in services
    applies = dict.fromkeys(("location_data", "directory"), calls)
    applies["itemised_bill"] = calls or "internet" in services  # Eht. 142. § (2)
    applies["filtered_internet"] = "internet" in services or "mobile" in services
    if order:
        applies["individual"] = order.type != "business"
        applies["small_business"] = order.is_business
        applies["deviation_consent"] = order.is_business and bool(order.small_business)
        # Only the shop knows whether a contract is made at a distance.
        applies["early_start"] = order.early_start is not None
    return [name for name in DECLARATIONS if applies.get(name, True)]


def order_faults(
    order: Order, offer: Offer, audience: str, clause_ids: Collection[str]
) -> Iterator[OrderFault]:
    """The faults for which no contract is made. `audience` is whom the provider serves."""
    yield from _subscriber_faults(order, offer, audience)
    yield from _choice_faults(order, offer, clause_ids)
    if all(key in offer.plan.devices for key in offer.taken + offer.bought):
        yield from _term_faults(order, offer)


def _subscriber_faults(order: Order, offer: Offer, audience: str) -> Iterator[OrderFault]:
    """The faults in the subscriber's own data, declarations and type."""
    for field in _REQUIRED[order.type]:
        if not getattr(order, field):
            yield field, _("The contract must hold this (Eht. 154. § (2)). Fill it in.")
    for field in declarations_for(order, offer.plan.monthly):
        if getattr(order, field) is None and field not in ANSWERED_ON_PAPER:
            yield field, _("This declaration is missing (Eszr. 11. §). Write igen or nem.")
    if order.e_notice and not email_address(order.email):
        yield (
            "email",
            _("Notices by e-mail need a valid address. Give one, or set e_notice to nem."),
        )
    if order.birth_date and offer.signed and order.type != "business":
        under_age = order.birth_date > add_months(offer.signed, -_ADULT_MONTHS)
        if order.birth_date > offer.signed or under_age != (order.type == "minor"):
            message = _(
                'The date of birth does not fit the type "{type}". Correct it; a subscriber '
                'under 18 is of the type "minor" and needs a representative.'
            )
            yield "birth_date", message.format(type=order.type)
    if audience == "business" and not order.is_business:
        yield "type", _("This provider serves businesses only. Correct the type or the provider.")
    elif offer.plan.audience == "business" and not order.is_business:
        message = _('"{plan}" is for businesses only. Choose another plan, or correct the type.')
        yield "plan", message.format(plan=offer.plan.name)


def _choice_faults(order: Order, offer: Offer, clause_ids: Collection[str]) -> Iterator[OrderFault]:
    """The faults in the chosen plan, start, devices and deviations."""
    plan = offer.plan
    if plan.closed:
        yield "plan", _('"{plan}" is closed to new sales. Choose another.').format(plan=plan.name)
    if is_prepaid(plan):
        yield "plan", prepaid_refusal()
    if order.start and offer.signed and order.start < offer.signed:
        yield "start", _("The service cannot start before the day of signing. Correct the date.")
    for_sale = [key for key, device in plan.devices.items() if device.price is not None]
    for field, known in (("devices", list(plan.devices)), ("purchases", for_sale)):
        for key in (key for key in getattr(order, field) if key not in known):
            message = _('The plan does not offer "{device}" in this way. Use one of: {known}.')
            yield field, message.format(device=key, known=", ".join(known) or "-")
    for clause, words in order.deviations.items():
        if clause not in clause_ids or not words:
            message = _('A deviation needs a text and the id of a clause. Correct "{id}".')
            yield "deviations", message.format(id=clause) + suggestion(clause, clause_ids)


def _term_faults(order: Order, offer: Offer) -> Iterator[OrderFault]:
    """The faults in the fixed term: too long for the law, too dear, or not on offer."""
    # Eszr. 4. § (1) and (3): a small business may waive the limit, and a larger one has none.
    waived = order.is_business and (order.small_business is False or order.deviation_consent)
    if order.term > FIXED_TERM_MONTHS and not waived:
        screen = any(one.screen and offer.buys(key) for key, one in offer.devices.items())
        if order.term > DEVICE_TERM_MONTHS or not order.long_term_requested or not screen:
            message = _(
                "{term} months is unlawful. The limit is 12, or 24 where the subscriber asks for "
                "it (long_term_requested) and buys a device with a screen (purchases): "
                "Eht. 127. § (4b), (4c), (4e). Shorten the term."
            )
            yield "term", message.format(term=order.term)
            return
        if offer.dearer_than_usual_term():
            message = _(
                "The monthly price would be higher than on a 12-month contract, which "
                "Eht. 127. § (4c) forbids. Give this term a discount at least as large."
            )
            yield "term", message
    if order.term not in offer.plan.terms:
        message = _("The plan has no term of {term} months. Use one of: {known}.")
        yield "term", message.format(term=order.term, known=", ".join(map(str, offer.plan.terms)))
