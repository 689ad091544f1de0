"""Which direction of change is worse for the subscriber, for the clause library's parameters."""

from collections.abc import Iterator
from decimal import Decimal

from builder.model import Money, Percent, Value
from notify.diff.changes import Comparison, ParameterChange

_MORE_IS_WORSE = (
    "repair_hours",
    "installation_days",
    "relocation_days",
    "transfer_days",
    "complaint_days",
    "deposit_months",
    "faults_per_line",
    "latency_ms",
    "jitter_ms",
    "packet_loss",
    "billing_unit_seconds",
    "call_setup_seconds",
    "failed_calls",
    "dropped_calls",
    "disputed_bills",
)
_LESS_IS_WORSE = (
    "payment_days",
    "device_return_days",
    "pause_max_months",
    "availability",
    "calls_answered",
    "restricted_kbps",
    "voicemail_seconds",
    "number_reuse_months",
)
_SHORTER_IS_WORSE = ("service_area", "payment_methods")


def number_in(value: Value) -> Decimal | None:
    """The number in an amount, a percentage or a numeric value; None for any other value."""
    if isinstance(value, Money | Percent):
        return value.amount
    return Decimal(value) if isinstance(value, int | Decimal) else None


def worsens(parameter: ParameterChange) -> bool | None:
    """Whether a parameter's new value is worse for subscribers; None where the tool cannot tell."""
    name = parameter.name.removeprefix("terms.")
    old, new = number_in(parameter.old), number_in(parameter.new)
    if old is None or new is None or name not in (*_MORE_IS_WORSE, *_LESS_IS_WORSE):
        return None
    return new > old if name in _MORE_IS_WORSE else new < old


def withdrawn_entries(comparison: Comparison) -> Iterator[str]:
    """The towns of the service area and the payment methods that the new version drops.

    A list that is no shorter than before counts as respelled, and yields nothing.
    """
    for name in _SHORTER_IS_WORSE:
        old, new = (side.provider.terms.get(name) for side in (comparison.old, comparison.new))
        if isinstance(old, tuple | list) and isinstance(new, tuple | list) and len(new) < len(old):
            yield from (str(entry) for entry in old if entry not in new)
