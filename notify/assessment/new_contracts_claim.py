"""Checks the claim "new-contracts" against what existing subscribers pay and use."""

import re
from collections.abc import Iterator

from builder.findings import Finding, Origin, error, warning
from builder.hungarian.spelling import fold
from builder.messages import _
from builder.text.quantities import quantities
from notify.assessment.adverse import (
    charges_more,
    describe_fact,
    describe_new_value,
    differing_lines,
    folded_headings,
)
from notify.assessment.amendments import is_generated
from notify.assessment.assessed import Amendment
from notify.assessment.new_contracts import OfferJudge
from notify.assessment.promises import worsens
from notify.diff.changes import Change, FeeChange

# "Belépési díj", "Telepítés díja"
_PAID_ON_ENTRY = re.compile(r"belepes|csatlakoz|telepit|letesit|bekotes|aktival|szerzodeskot")
# "új előfizetők", "akció", "2027. február 1. után kötött szerződések"
_FOR_THE_FUTURE = re.compile(
    r"\buj (?:\w+ )?(?:elofizet|szerzodes|ugyfel|megrendel|igeny)"
    r"|\bakcio|promocio|(?:utan|tol) (?:meg)?kotott"
)
# "A szerződés megkötése", "Szolgáltatási terület"
_BEFORE_SIGNING = re.compile(r"szerzodes(?:kot| megkot)|igenybejelent|szolgaltatasi terulet")


def judge_new_contracts(
    amendment: Amendment, offers: OfferJudge, origin: Origin
) -> Iterator[Finding]:
    """An error if existing subscribers are affected; a warning if the tool cannot tell."""
    if offers.is_offer_only(amendment):
        return
    if fact := next(_effects_on_subscribers(amendment, offers), None):
        message = _(
            '"{id}" is claimed to concern new contracts only, but existing subscribers pay or use '
            "it (Eszr. 10. § (3)). {fact} Remove the claim. To change only the offer, close the "
            "plan or end the promotion with `available_until`, and add a new one."
        )
        yield error("false-claim", message.format(id=amendment.id, fact=fact), origin)
    else:
        message = _(
            'The tool cannot tell that "{id}" leaves concluded contracts untouched, and nobody '
            "will be notified. Keep the claim only if the text itself says so (Eszr. 10. § (3))."
        )
        yield warning("unproven-claim", message.format(id=amendment.id), origin)


def _effects_on_subscribers(amendment: Amendment, offers: OfferJudge) -> Iterator[str]:
    """One sentence for each thing in the amendment that existing subscribers pay or use."""
    for fee in amendment.fees:
        if not (offers.is_offer(fee) or _may_be_an_offer(fee)):
            yield describe_new_value(fee.label, fee.old, fee.new)
    for fact in amendment.facts:
        if not (offers.is_offer(fact) or (fact.fact, fact.detail) == ("fee", "required")):
            yield describe_fact(fact)
    for parameter in amendment.parameters:
        if worsens(parameter) is not None and parameter.name != "terms.installation_days":
            yield describe_new_value(parameter.name, parameter.old, parameter.new)
    for entry in amendment.withdrawn:
        yield _('"{name}" is withdrawn.').format(name=entry)
    for change in amendment.changes:
        if not (amendment.fees or is_generated(change)) and _alters_existing_contracts(change):
            yield _("It takes out a provision, or changes a figure, that applies to them.")


def _may_be_an_offer(fee: FeeChange) -> bool:
    """Whether a fee seems to be for new subscribers only, like an entry fee or a promotion."""
    own = fold(f"{fee.label} {fee.column}")
    if fee.kind == "typed":
        headings = fold(" ".join(heading.text for heading in fee.headings[-1:]))
        return bool(_PAID_ON_ENTRY.search(own) or _FOR_THE_FUTURE.search(f"{headings} {own}"))
    if fee.kind == "one_off":
        return bool(_PAID_ON_ENTRY.search(own))
    return fee.kind == "device_price" or (fee.kind == "discount" and fee.old is None)


def _alters_existing_contracts(change: Change) -> bool:
    """Whether a change deletes text, alters a figure or charges more for existing subscribers.

    Text about signing up, promotions or future contracts does not count.
    """
    removed, added = differing_lines(change)
    if _BEFORE_SIGNING.search(folded_headings(change)) or _FOR_THE_FUTURE.search(
        f"{folded_headings(change)} {fold(removed or added)}"
    ):
        return False
    before, after = ({one.meaning for one in quantities(side)} for side in (removed, added))
    return bool(removed and not added) or bool(before - after) or charges_more(change)
