"""Reports missing content that Eszr. 10. § (6) requires for the provider's services."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_provider
from builder.checks.required import RequiredPoint, required_points
from builder.messages import _
from builder.settings.provider import SERVICES, Provider

LAW = "Eszr. 10. § (6)"

_MANY = 12
"""A text that lacks more points than this is likely an excerpt, and gets one finding for all."""

# "telefonszolgáltatás" and "számhordozás", without accents
_SIGNS_OF_A_PHONE_SERVICE = ("telefonszolgaltatas", "telefon szolgaltatas", "szamhordoz", "voip")


def find(analysis: Analysis) -> Iterator[Fault]:
    if not analysis.is_telecom or analysis.is_excerpt:
        return
    tags = {tag for clause in analysis.clauses for tag in clause.covers}
    uses_library = analysis.sources is not None and analysis.document.provider.document.library
    services = _services(analysis)
    unmentioned: list[RequiredPoint] = []
    for point in required_points():
        if point.letters in tags or point.letters[0] in tags:
            continue
        if not _applies(point, services, analysis):
            continue
        table, blank = _blank_data(point, analysis.document.provider)
        if tags and uses_library and blank:
            message = _(
                '{provider}: {law} {point}), "{subject}", lacks its data. '
                "Fill in {keys} under [{table}] in provider.toml."
            ).format(
                provider=analysis.document.provider.id,
                law=LAW,
                point=point.letters,
                subject=point.subject,
                keys=", ".join(f"`{key}`" for key in blank),
                table=table,
            )
            yield Fault(in_provider(*table.split(".")), message)
        elif tags and uses_library:
            message = _(
                '{provider}: no clause covers {law} {point}), "{subject}". '
                'Write one, or add covers="{point}" to the clause that does.'
            )
            provider = analysis.document.provider.id
            yield _fault(message, provider=provider, point=point.letters, subject=point.subject)
        elif point.signs and not _is_mentioned(point, analysis.prose.folded):
            unmentioned.append(point)
    if len(unmentioned) > _MANY:
        message = _(
            "Nothing seems to cover {count} points of {law}: {points}. "
            "If this is only a part of the terms, check the whole."
        )
        points = "; ".join(f"{point.letters}) {point.subject}" for point in unmentioned)
        yield _fault(message, count=len(unmentioned), points=points)
    else:
        message = _('Nothing seems to cover {law} {point}), "{subject}". Add a clause on it.')
        yield from (_fault(message, point=one.letters, subject=one.subject) for one in unmentioned)


def _blank_data(point: RequiredPoint, provider: Provider) -> tuple[str, list[str]]:
    """The table of provider.toml, and its empty keys, that the library needs to cover a point."""
    company, desk = provider.company, provider.contacts.customer_service
    faults = provider.contacts.faults
    match point.letters:
        case "aa":
            return "company", [key for key in ("address", "website") if not getattr(company, key)]
        case "ab":
            keys = ("address", "phone", "email")
            return "company", [k for k in keys if not (getattr(desk, k) or getattr(company, k))]
        case "ac" if not (faults.phone or faults.email):
            return "contacts.faults", ["phone", "email"]
    return "", []


def _fault(message: str, **values: object) -> Fault:
    return Fault(in_provider("services"), message.format(law=LAW, **values))


def _services(analysis: Analysis) -> set[str]:
    """The services that the provider offers; without settings, "phone" if the text suggests it."""
    offered = analysis.document.provider.services
    if services := {service for service in SERVICES if getattr(offered, service)}:
        return set(services)
    text = analysis.prose.folded
    return {"phone"} if any(sign in text for sign in _SIGNS_OF_A_PHONE_SERVICE) else set()


def _applies(point: RequiredPoint, services: set[str], analysis: Analysis) -> bool:
    company, plans = analysis.document.provider.company, analysis.document.prices.plans.values()
    if point.services and not services & set(point.services):
        return False
    match point.only:
        case "never":
            return False
        case "bundles":
            return any(len(plan.monthly) > 1 for plan in plans)
        case "discounts":
            return any(plan.discounts for plan in plans)
        case "consumers":
            return not company.micro_enterprise and not analysis.is_business_only
    return True


def _is_mentioned(point: RequiredPoint, folded: str) -> bool:
    return any(re.search(sign, folded) for sign in point.signs)
