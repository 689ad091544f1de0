"""Reports a fixed term above 12 months, or 24 with a device purchase: Eht. 127. § (4b), (4c).

Businesses may agree to more (Eszr. 4. § (1), (3)).
"""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_plans
from builder.law.deadlines import DEVICE_TERM_MONTHS, FIXED_TERM_MONTHS
from builder.messages import _

LAW = "Eht. 127. § (4b), (4c), (4e)"

# Before the period: "a hűségidő hossza ", "határozott időtartam: 12 vagy "
_BEFORE = re.compile(
    r"(?:hatarozott (?:id|tartam)|huseg ?(?:id|szerz))\w*(?: [a-z]+){0,6}:? (?:\d+(?:,| vagy) )*$"
)
# After its unit, as in 36 hónapos hűségidő: "os hűségidő"
_AFTER = re.compile(r"\w* (?:\w+ )?(?:hatarozott (?:id|tartam)|huseg)")
# What may allow 24 months: "készülék", "állam által"
_CONDITION = re.compile(r"keszulek|allam altal")
# After the unit, as in 36 hónapra köthető: "ra köthető", " lehet"
_MAY_LAST = re.compile(r"(?:r[ae])? (?:is )?(?:lehet\b|(?:meg)?kotheto)")
# After the unit of a deadline or another period that is no term: "on belül", " után", "ig"
_OTHER_PERIOD = re.compile(r"\w* (?:belul|elott|utan|elteltevel|megelozo|korabb)|(?:ig|ban|ben)\b")


def find(analysis: Analysis) -> Iterator[Fault]:
    if not analysis.is_business_only:
        yield from _in_plans(analysis)
        yield from _in_text(analysis)


def _in_plans(analysis: Analysis) -> Iterator[Fault]:
    for plan_id, plan in analysis.document.prices.plans.items():
        sells_device = any(one.screen and one.price is not None for one in plan.devices.values())
        longest = max(plan.terms, default=0)
        limit = DEVICE_TERM_MONTHS if sells_device else FIXED_TERM_MONTHS
        if not plan.closed and plan.audience != "business" and longest > limit:
            message = _(
                'The plan "{plan}" offers a term of {months} months. The limit is 12, or 24 with '
                "a device purchase ({law}). Shorten it, or give the plan a device with a `price` "
                "and `screen = true`."
            ).format(plan=plan.name, months=longest, law=LAW)
            yield Fault(in_plans("plans", plan_id, "terms"), message, "error")


def _in_text(analysis: Analysis) -> Iterator[Fault]:
    if not analysis.is_telecom:
        return
    prose = analysis.prose
    for period in analysis.periods:
        months = period.months
        if months <= FIXED_TERM_MONTHS or _OTHER_PERIOD.match(period.after):
            continue
        passage = prose.passage_at(period.figure.start)
        around = prose.folded[passage.start : passage.end]
        is_term = (
            _BEFORE.search(period.before)
            or _AFTER.match(period.after)
            or ("hatarozott id" in around and _MAY_LAST.match(period.after))  # "határozott idő"
        )
        # A table's row has no room for the condition, which then stands elsewhere.
        stated_in = prose.folded if passage.table else around
        excused = months <= DEVICE_TERM_MONTHS and _CONDITION.search(stated_in)
        # "üzleti" and "vállalkozás" show that the passage is about businesses.
        if is_term and not excused and not re.search(r"uzleti|vallalkoz", around):
            message = _(
                '"{text}": a fixed term is at most 12 months, or 24 with a device purchase '
                "({law}). Shorten it, or state the condition."
            )
            yield Fault(period.figure, message.format(text=period.quote(prose), law=LAW))
