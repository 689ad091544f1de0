"""Checks a price rise based on a price index: at most by the index, and once a calendar year."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from builder.findings import Finding, Origin, error, warning
from builder.hungarian.numbers import format_money
from builder.hungarian.spelling import fold
from builder.messages import _
from builder.model import Percent, clauses, format_value, passages, plain
from notify.assessment.adverse import is_dearer
from notify.assessment.amendments import is_generated
from notify.assessment.assessed import Amendment
from notify.assessment.grounds import ground_text
from notify.diff.changes import Comparison, FeeChange

INFLATION_GROUND = "ok-inflacio"
# "infláció", "fogyasztóiár-index", "fogyasztói árindex"
_INFLATION = re.compile(r"inflaci|ar-?index")


def rests_on_index(amendment: Amendment, *, stated: bool) -> bool:
    """Whether an amendment raises fees on the basis of a price index.

    Its ground or its claim may say so, or `stated`: that the change file gives an index for it.
    """
    ground = amendment.ground
    named = ground and (
        ground.id == INFLATION_GROUND or _INFLATION.search(fold(ground_text(ground)))
    )
    return bool(stated or named or amendment.consequence == "indexation") and bool(
        raised_fees(amendment)
    )


def may_rest_on_index(amendment: Amendment) -> bool:
    """Whether an amendment raises fees on a ground whose text mentions inflation anywhere.

    Inflation may be only one of several reasons in that clause.
    """
    held = (amendment.ground,) if amendment.ground else ()
    words = " ".join(plain(content) for _holder, content in passages(held))
    return bool(_INFLATION.search(fold(words)) and raised_fees(amendment))


def index_not_stated(origin: Origin) -> Finding:
    message = _(
        "The ground also speaks of inflation or a price index. If the rise rests on that, write "
        "the index at the top of the change file, like `index = 4.2`, so that it can be checked."
    )
    return warning("missing-index", message, origin)


def judge_index(amendment: Amendment, origin: Origin) -> Iterator[Finding]:
    """An error if an index-based rise states no index, or if a fee rises by more than the index."""
    index = amendment.index
    if index is None:
        message = _(
            "A rise on the ground of inflation must state the index. Write its growth in per cent "
            "at the top of the change file, like `index = 4.2`."
        )
        yield error("missing-index", message, origin)
        return
    for fee in raised_fees(amendment):
        if not fee.old or (fee.new or 0) > _highest_allowed(fee.old, index):
            message = _(
                '"{name}" rises from {old} to {new}, but an index of {index} allows {most} at '
                "most. Lower it (`aszf prices raise --round-down`), or give another `ground`."
            ).format(
                name=fee.label,
                old=format_money(fee.old or 0),
                new=format_money(fee.new or 0),
                index=format_value(Percent(index)),
                most=format_money(_highest_allowed(fee.old or Decimal(0), index)),
            )
            yield error("above-index", message, origin)
            return


def judge_indexation_claim(
    amendment: Amendment, comparison: Comparison, origin: Origin
) -> Iterator[Finding]:
    """Check the claim "indexation": the amendment only raises fees, under an automatic clause.

    A claim that passes still gets a warning, since the NMHH's view of 16 January 2023 is known from
    the press only.
    """
    ground = amendment.ground
    only_prices = all(
        is_generated(change) or change.listed or change.row or amendment.fees
        for change in amendment.changes
    )
    if not ground or not _is_automatic(comparison, ground.id):
        message = _(
            '"{id}" is claimed to apply an automatic indexation clause. Give that clause as '
            "`ground`. One that leaves the provider a choice, as the library's does, will not do: "
            "remove the claim."
        )
        yield error("false-claim", message.format(id=amendment.id), origin)
    elif amendment.facts or not (only_prices and raised_fees(amendment)):
        message = _(
            '"{id}" is claimed to be indexation, but it is more than a rise of fees. '
            "Remove the claim."
        )
        yield error("false-claim", message.format(id=amendment.id), origin)
    else:
        message = _(
            "That automatic indexation gives no right to terminate rests on press reports of an "
            "NMHH statement. Keep the claim only if the clause fixes the size and the date of the "
            "rise."
        )
        yield warning("unproven-claim", message, Origin(origin.file))


def repeated_indexation(
    amendments: Sequence[Amendment],
    effective: date,
    earlier: Mapping[date, Sequence[Mapping[str, Any]]],
) -> Iterator[Finding]:
    """An error if another release in the same calendar year raised the same plans' fees by index.

    `earlier` holds the changes of each release by its date, as its assessment.json lists them.
    """
    indexed = [one for one in amendments if one.index is not None]
    for day, changes in earlier.items():
        for change in changes if day.year == effective.year else ():
            if change.get("index") is None and change["ground"] != INFLATION_GROUND:
                continue
            if any(
                one.id == change["id"]
                or (day != effective and not _share_no_plan(one.plans, change["plans"]))
                for one in indexed
            ):
                message = _(
                    "The release of {day} already raised these subscribers' fees by an index, "
                    "which can be done once in a calendar year. Wait for {year}, or give another "
                    "`ground`."
                )
                yield error("indexed-twice", message.format(day=day, year=effective.year + 1))
                return


def _share_no_plan(plans: Sequence[str], others: Sequence[str]) -> bool:
    """Whether two lists of plans have none in common. An empty list stands for all plans."""
    return bool(plans and others) and {*plans}.isdisjoint(others)


def raised_fees(amendment: Amendment) -> list[FeeChange]:
    """The amendment's fees that go up for existing subscribers. A VAT rate does not count."""
    fees = (fee for fee in amendment.fees if fee.kind != "vat" and fee not in amendment.offers)
    return [fee for fee in fees if fee.difference > 0 and is_dearer(fee)]


def _highest_allowed(old: Decimal, index: Decimal) -> Decimal:
    """The highest price that a growth of `index` per cent allows, rounded to forints or fillérs."""
    step = Decimal("0.01") if old % 1 or old < 100 else Decimal(1)
    return (old * (1 + index / 100)).quantize(step, ROUND_HALF_UP)


def _is_automatic(comparison: Comparison, ground: str) -> bool:
    """Whether the old terms' clause `ground` mentions an index without "nem automatikus"."""
    ids = (ground, "inflacios-emeles") if ground == INFLATION_GROUND else (ground,)
    held = tuple(clause for clause in clauses(comparison.old.body) if clause.id in ids)
    words = fold(" ".join(plain(content) for _holder, content in passages(held)))
    return bool(_INFLATION.search(words)) and "nem automatikus" not in words
