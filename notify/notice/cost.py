"""The notice's answer to "how much does it cost?"."""

import re
from collections.abc import Sequence

from builder.hungarian.spelling import fold
from builder.model import Block, Blocks
from builder.text.quantities import mentions_money
from notify.assessment.adverse import folded_headings
from notify.assessment.amendments import is_generated
from notify.assessment.assessed import Amendment
from notify.diff.changes import Change
from notify.notice.fee_lines import FeeLine, most_important
from notify.notice.fees import fee_sentence, general_rise
from notify.notice.phrasing import Phrasing, bullet

MOST_FEES = 4
"""How many fee changes the notice's opening spells out; the fee tables have the rest."""


def cost(lines: Sequence[FeeLine], amendments: Sequence[Amendment], say: Phrasing) -> Blocks:
    """The notice's "Mennyibe kerül?" (what does it cost) part, with the main fee changes.

    It never says that fees are unchanged while a changed text might contain one.
    """
    doubtful = any(
        _may_hold_a_fee(change)
        for amendment in amendments
        if not amendment.told_fees
        for change in amendment.changes
        if not (is_generated(change) and _leaves_prices(amendment))
    )
    if not lines:
        # Other fees of the first notice may still change.
        none = "cost.cancelled" if any(one.cancelled for one in amendments) else "cost.none"
        return (say.paragraph("cost.see_provisions" if doubtful else none),)
    blocks: list[Block] = [say.paragraph("cost.lead")]
    monthly = [line for line in lines if line.fee.kind == "plan" and not line.fee.successor]
    if len(monthly) > MOST_FEES and (rise := general_rise(monthly, say)):
        blocks.append(bullet(rise))
        lines = [line for line in lines if line.fee.kind != "plan" or line.fee.successor]
    # A single extra fee is shown, since saying "one more" would take a line too.
    shown = most_important(lines)[: MOST_FEES + (len(lines) == MOST_FEES + 1)]
    blocks += [bullet(fee_sentence(line, say)) for line in shown]
    if len(lines) > len(shown):
        blocks.append(bullet(say("cost.more", count=len(lines) - len(shown))))
    if doubtful:
        blocks.append(bullet(say("cost.other_provisions")))
    return tuple(blocks)


def _leaves_prices(amendment: Amendment) -> bool:
    """Whether an amendment changes plan data, and only of kinds that do not affect prices."""
    kinds = {fact.fact for fact in amendment.facts}
    return bool(kinds) and kinds.isdisjoint(
        ("plan", "fee", "discount", "device", "option", "rate_table", "billing_unit_seconds")
    )


def _may_hold_a_fee(change: Change) -> bool:
    """Whether the changed lines of a text, or the headings above it, mention fees or money."""
    # A long clause may speak of fees in paragraphs that stay as they are.
    old, new = (set(side.splitlines()) for side in (change.old_text, change.new_text))
    words = " ".join(old ^ new or new)
    # "díj", "havidíj" or "ingyenes", without accents; not "díjcsomag"
    about_fees = bool(re.search("dij(?!csomag)|ingyen", f"{folded_headings(change)} {fold(words)}"))
    return change.kind != "moved" and (about_fees or mentions_money(words))
