"""Reports a parameter of the clause library that is set beyond its statutory limit."""

from collections.abc import Iterator
from dataclasses import dataclass

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan
from builder.messages import _
from builder.model import Parameter


@dataclass(frozen=True, slots=True)
class StatutoryLimit:
    """The highest or lowest value that a law allows for a parameter, with the law's citation."""

    law: str
    most: int | None = None
    least: int = 0
    binds_businesses: bool = False
    """Whether the limit also holds in terms for business subscribers only.

    Eszr. 4. § (4) lets a business agree otherwise, except in the sections that it lists.
    """


LIMITS = {
    "terms.installation_days": StatutoryLimit("Eszr. 8. § (1)", most=15),
    "terms.relocation_days": StatutoryLimit("Eszr. 14. § (2) a)", most=30),
    "terms.deposit_months": StatutoryLimit("Eszr. 17. § (3)", most=12),
    "terms.repair_hours": StatutoryLimit("Eszr. 22. § (1)", most=72),
    "terms.voicemail_seconds": StatutoryLimit("Eszr. 30. § (2)", least=5, binds_businesses=True),
    "terms.complaint_days": StatutoryLimit("Fgytv. 17/A. § (6)", most=30),
    "terms.pause_max_months": StatutoryLimit("Eht. 135. § (2)", least=6),
}


def find(analysis: Analysis) -> Iterator[Fault]:
    """Warn of each printed parameter whose value is outside its statutory limit.

    It is no error, since a provider's own clause may use the name for something else.
    """
    for start, end, node in analysis.prose.computed:
        if not isinstance(node, Parameter) or not isinstance(node.value, int):
            continue
        limit = LIMITS.get(node.name)
        if not limit or (analysis.is_business_only and not limit.binds_businesses):
            continue
        if limit.most is not None and node.value > limit.most:
            message = _('"{name} = {value}" is above what {law} allows. Write {most} or less.')
        elif node.value < limit.least:
            message = _('"{name} = {value}" is below what {law} requires. Write {least} or more.')
        else:
            continue
        message = message.format(
            name=node.name, value=node.value, law=limit.law, most=limit.most, least=limit.least
        )
        yield Fault(ProseSpan(start, end), message)
