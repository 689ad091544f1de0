"""Fees that a second release changes again, for the same date as the release that first did.

Example: 8 400 Ft was announced to become 9 240 Ft, and is now to be 8 900 Ft. Against the announced
text that is a cut, but the subscriber pays 500 Ft more. So the notice and the NMHH pack compare
with the prices of the day before the date.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from builder.findings import Finding, error
from builder.library.wording import Phrases
from builder.messages import _
from builder.model import Blocks
from notify.assessment.adverse import is_dearer
from notify.assessment.assessed import Amendment
from notify.diff.changes import Comparison, FeeChange
from notify.notice.fee_lines import fee_lines, most_important
from notify.notice.fees import fee_sentence
from notify.notice.phrasing import BOLD, Phrasing, bullet

_OUTCOMES = ("rises", "falls", "introduced", "withdrawn")


@dataclass(frozen=True, slots=True)
class Correction:
    """The changes of a release, beside those that earlier releases announced for the same date."""

    announced: Comparison
    """The earlier releases' changes: from the day before the date to the text they announced."""
    own: Comparison
    """This release's changes: from the announced text to the new one."""

    def corrected(self, amendments: Sequence[Amendment]) -> list[FeeChange]:
        """Return the amendments' fees for which an earlier notice gave another amount or total."""
        announced = {notice_line_key(fee) for fee in self.announced.fees}
        return [fee for one in amendments for fee in one.fees if notice_line_key(fee) in announced]

    def comparison(self) -> Comparison:
        """Return this release's comparison, starting from the monthly prices of the day before."""
        before, old = self.announced.old, self.own.old
        plans = dict(old.prices.plans)
        for key in {fee.plan for fee in self.own.fees if _is_monthly(fee)} & plans.keys():
            if plan := before.prices.plans.get(key):
                terms = plans[key].monthly_by_term | plan.monthly_by_term
                update = {"monthly": plan.monthly, "monthly_by_term": terms}
                plans[key] = plans[key].model_copy(update=update)
        prices = old.prices.model_copy(update={"plans": plans})
        return replace(self.own, old=replace(old, prices=prices, effective=before.effective))

    def amendments(self, amendments: Sequence[Amendment]) -> tuple[Amendment, ...]:
        """Return the amendments with each fee's change counted from the day before the date.

        A fee that is back at its old amount is listed as cancelled instead.
        """
        moving = {
            notice_line_key(combined) for fee in self.own.fees for combined in self._combined(fee)
        }
        return tuple(
            replace(
                one,
                fees=tuple(combined for fee in one.fees for combined in self._combined(fee)),
                cancelled=tuple(
                    fee
                    for fee in one.fees
                    if None not in (fee.old, fee.new)
                    and not (self._combined(fee) or notice_line_key(fee) in moving)
                ),
            )
            for one in amendments
        )

    def false_claims(self, amendments: Sequence[Amendment]) -> Iterator[Finding]:
        """Yield an error for each change that is claimed as favourable, but is a smaller rise."""
        message = _(
            '"{id}" is claimed to be only favourable, but "{fee}" still costs more from {day} than '
            "the day before. A smaller rise is a rise. Remove the claim."
        )
        for one in self.amendments(amendments):
            dearer = next(filter(is_dearer, one.fees), None)
            if dearer and one.consequence == "favourable":
                day = self.own.new.effective
                yield error("false-claim", message.format(id=one.id, fee=dearer.label, day=day))

    def _combined(self, fee: FeeChange) -> list[FeeChange]:
        """Combine a fee's change with the announced one; the list is empty if they cancel out."""
        alike = [one for one in self.announced.fees if notice_line_key(one) == notice_line_key(fee)]
        first = next((one for one in alike if (one.name, one.new) == (fee.name, fee.old)), None)
        combined = replace(fee, old=first.old, old_net=first.old_net) if first else fee
        # A bundle's total also moves by its other services.
        again = {one.name for one in self.own.fees}
        others = (
            replace(one, changes=fee.changes)
            for one in alike
            if _is_monthly(fee) and one.name not in again
        )
        stays = first and (combined.old, combined.old_net) == (combined.new, combined.new_net)
        return [*others] if stays else [combined, *others]


def notice_line_key(fee: FeeChange) -> tuple[object, ...]:
    """Return a key that is equal for the fee changes which share one line of a notice.

    The services of one plan share a line for their monthly total. Any other fee has its own.
    """
    if _is_monthly(fee):
        return fee.plan, fee.term
    return fee.name, fee.successor, *(() if fee.name else (fee.label, fee.column, fee.basis))


def fee_bullets(fees: Sequence[FeeChange], comparison: Comparison, say: Phrasing) -> Blocks:
    lines = most_important(fee_lines(fees, comparison, say))
    return tuple(bullet(fee_sentence(line, say)) for line in lines)


def against_announced(say: Phrasing, related: Phrases) -> Phrasing:
    """Return the notice's phrases, reworded for old amounts that were announced but never paid."""
    keys = {f"cost.{outcome}": f"corrected.{outcome}" for outcome in _OUTCOMES}
    texts = {key: related.texts[own].replace("**", BOLD) for key, own in keys.items()}
    files = {key: related.files[own] for key, own in keys.items()}
    return Phrasing(Phrases({**say.phrases.texts, **texts}, {**say.phrases.files, **files}))


def _is_monthly(fee: FeeChange) -> bool:
    return (fee.kind == "plan" or bool(fee.term)) and not fee.successor
