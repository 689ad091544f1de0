"""Translated display names for the audiences, price kinds and services of plans.toml."""

from builder.messages import _


def audience_name(audience: str) -> str:
    return {"residential": _("residential"), "business": _("business")}.get(audience, "")


def kind_name(kind: str) -> str:
    return {
        "plan": _("plan's monthly price"),
        "monthly": _("monthly fee"),
        "yearly": _("yearly fee"),
        "one_off": _("one-off fee"),
        "usage": _("usage fee"),
        "option": _("add-on"),
        "discount": _("discount"),
        "device_rent": _("device rent"),
        "device_price": _("device price"),
        "device_discount": _("device discount"),
        "down_payment": _("down payment"),
    }.get(kind, kind)


def with_term(name: str, term: int) -> str:
    """A price's name with its fixed term added, as in "…, fixed for 12 months"; unchanged for 0."""
    return _("{name}, fixed for {months} months").format(name=name, months=term) if term else name


def service_name(service: str) -> str:
    return {"phone": _("phone"), "mobile": _("mobile"), "other": ""}.get(service, service)
