"""Reports speeds out of order, such as a minimum above the maximum.

(EU) 2015/2120 art. 4(1) d) names the speeds.
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan, in_plans
from builder.hungarian.numbers import format_number
from builder.messages import _
from builder.text.cells import sole_quantity
from builder.text.prose import Passage, Prose
from builder.text.quantities import unit_named

LAW = "(EU) 2015/2120 art. 4(1) d)"

# From the lowest speed to the highest: "minimális", "rendes körülmények között", "maximális"
_RANKS = (r"minim|garantalt", r"rendes|altalaban elerheto|szokasos", r"maxim")


def find(analysis: Analysis) -> Iterator[Fault]:
    for plan_id, plan in analysis.document.prices.plans.items():
        for direction, speeds in (("download", plan.download), ("upload", plan.upload)):
            given = {key: speed for key, speed in speeds or () if speed is not None}
            rising = [key for key in ("minimum", "normal", "maximum") if key in given]
            for lower, higher in (*pairwise(rising), ("advertised", "maximum")) if given else ():
                if given.get(lower, 0) > given[higher]:
                    message = _(
                        'In "{plan}", {lower} is above {higher} ({law}). Correct one of the two.'
                    ).format(
                        plan=plan.name,
                        lower=f"{direction}.{lower} = {format_number(given[lower])}",
                        higher=f"{direction}.{higher} = {format_number(given[higher])}",
                        law=LAW,
                    )
                    yield Fault(in_plans("plans", plan_id, direction, lower), message, "error")
    for rows in analysis.typed_tables:
        yield from _in_table(analysis.prose, rows)


def _in_table(prose: Prose, rows: list[Passage]) -> Iterator[Fault]:
    words = prose.folded[rows[0].start : rows[-1].end]
    if not any(sign in words for sign in ("sebesseg", "bit", "bps", "b/s")):  # "sebesség"
        return
    folded = [prose.folded[row.start : row.end].split("\t") for row in rows]
    typed = [prose.text[row.start : row.end].split("\t") for row in rows]
    # The speeds' names may head the columns or the rows.
    for low, high in _ordered_pairs(folded[0]):
        for row, cells, shown in zip(rows[1:], folded[1:], typed[1:], strict=True):
            if _exceeds(cells[low], folded[0][low], cells[high], folded[0][high]):
                names = typed[0][low], typed[0][high]
                yield _fault(row, shown[0], names, (shown[low], shown[high]))
    for low, high in _ordered_pairs([cells[0] for cells in folded]):
        for column in range(1, len(folded[0])):
            if _exceeds(folded[low][column], folded[low][0], folded[high][column], folded[high][0]):
                names, values = (
                    (typed[low][0], typed[high][0]),
                    (typed[low][column], typed[high][column]),
                )
                yield _fault(rows[low], typed[0][column], names, values)


def _ordered_pairs(labels: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The index pairs of row or column labels whose first speed must not exceed the second."""
    for direction in ("letolt", "feltolt", ""):  # "letöltés", "feltöltés", or neither
        ranked = [
            [
                index
                for index, label in enumerate(labels)
                if re.search(rank, label)
                and "".join(re.findall("letolt|feltolt", label)) == direction
                and (direction or "sebesseg" in label or unit_named(label, "speed"))
            ]
            for rank in _RANKS
        ]
        # A name that recurs belongs to several plans, and the table does not say to which.
        if all(len(indexes) <= 1 for indexes in ranked):
            yield from pairwise(indexes[0] for indexes in ranked if indexes)


def _exceeds(low: str, low_label: str, high: str, high_label: str) -> bool:
    """Whether the speed in the cell `low` is above that in `high`. A label may give the unit."""
    lower, higher = (
        sole_quantity(cell, "speed", unit_named(label, "speed") or "Mbit/s")
        for cell, label in ((low, low_label), (high, high_label))
    )
    if not (lower and higher):
        return False
    # 1 024 kbit/s is often printed beside 1 Mbit/s.
    return lower.amount > higher.amount * (1 if lower.unit == higher.unit else Decimal("1.024"))


def _fault(row: Passage, plan: str, names: tuple[str, str], values: tuple[str, str]) -> Fault:
    message = _('In "{plan}", {lower} is above {higher} ({law}). Correct one of the two.')
    lower, higher = (f'"{name}: {value}"' for name, value in zip(names, values, strict=True))
    return Fault(
        ProseSpan(row.start, row.end),
        message.format(plan=plan, lower=lower, higher=higher, law=LAW),
    )
