"""Reports a fee whose unit contradicts its kind, such as a monthly fee "per year"."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, in_plans
from builder.messages import _


def find(analysis: Analysis) -> Iterator[Fault]:
    prices = analysis.document.prices
    tables = {("plans", key, "fees"): plan.fees for key, plan in prices.plans.items()}
    for path, fees in ((("fees",), prices.fees), *tables.items()):
        for key, fee in fees.items():
            if fee.unit_period in ("", fee.kind):
                continue
            if fee.unit_period == "other":
                message = _(
                    'The fee "{name}" has the unit "{unit}", and only monthly and yearly fees are '
                    "supported. Give it by the month or by the year."
                )
            else:
                message = _(
                    'The fee "{name}" is of the kind "{kind}", but its unit is "{unit}". Write '
                    "`{setting}`, or correct the unit."
                )
            message = message.format(
                name=fee.name, kind=fee.kind, unit=fee.unit, setting=f'kind = "{fee.unit_period}"'
            )
            yield Fault(in_plans(*path, key, "unit"), message, "error")
