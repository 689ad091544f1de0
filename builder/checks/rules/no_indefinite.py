"""Reports fixed terms with no indefinite contract on offer before them: Eht. 127. § (4b).

Businesses may waive it (Eszr. 4. § (1), (3)).
"""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan, in_plans
from builder.messages import _

LAW = "Eht. 127. § (4b)"


def find(analysis: Analysis) -> Iterator[Fault]:
    """Warn of a plan, or a whole text, that offers fixed terms but no indefinite contract.

    It is no error, since another plan may be the indefinite form of the same offer.
    """
    if analysis.is_business_only:
        return
    for key, plan in analysis.document.prices.plans.items():
        if 0 not in plan.terms and not plan.closed and plan.audience != "business":
            message = _(
                'The plan "{plan}" has fixed terms only, but an indefinite contract must be '
                "offered first ({law}). Add 0 to its `terms`."
            )
            yield Fault(in_plans("plans", key, "terms"), message.format(plan=plan.name, law=LAW))
    text = analysis.prose.folded
    at = text.find("hatarozott id")  # "határozott idő", without accents
    if at >= 0 and "hatarozatlan" not in text and analysis.is_telecom and not analysis.is_excerpt:
        message = _(
            "The terms speak of fixed terms only, but an indefinite contract must be offered "
            "first ({law}). Add its conditions."
        )
        yield Fault(ProseSpan(at, at + len("hatarozott")), message.format(law=LAW))
