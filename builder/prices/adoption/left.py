"""The reasons for which adopting prices skips something or asks for a check, and their messages."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from builder.findings import Origin
from builder.messages import _

Reason = Literal[
    "unmarked", "net-and-gross", "two-prices", "differs", "bundle", "service", "not-offered",
    "conditional", "period", "no-plan", "whose-fee", "speed-order", "speed-kind", "speed-maximum",
    "rate-table", "unread", "vat-amount", "stays-typed", "side-from-sentence", "vat-assumed",
]  # fmt: skip


class NotAdoptable(Exception):
    """Raised where the document is too unclear to take a plan, fee or speed into plans.toml."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


@dataclass(frozen=True, slots=True)
class AdoptionCase:
    """A plan, fee or figure that was not adopted or needs a check, with the reason and place."""

    reason: Reason
    origin: Origin
    name: str = ""


@dataclass(frozen=True, slots=True)
class LikeCases:
    """The things in one file that adopting prices skipped, or flagged, for the same reason."""

    reason: str
    file: str
    lines: tuple[int, ...]
    names: tuple[str, ...]
    message: str
    """The reason, explained for the user, with what to do about it."""


def group_cases(cases: Iterable[AdoptionCase]) -> tuple[LikeCases, ...]:
    """The cases grouped by file and reason, each group with its message for the user."""
    groups: dict[tuple[str, Reason], list[AdoptionCase]] = defaultdict(list)
    for case in sorted(cases, key=lambda case: (case.origin.file, case.origin.line)):
        groups[case.origin.file, case.reason].append(case)
    return tuple(
        LikeCases(
            reason,
            file,
            tuple(dict.fromkeys(case.origin.line for case in like)),
            tuple(dict.fromkeys(case.name for case in like if case.name)),
            _message(reason),
        )
        for (file, reason), like in groups.items()
    )


def _message(reason: Reason) -> str:
    messages: dict[Reason, str] = {
        "unmarked": _(
            "The terms do not say whether the amount is net or gross. Run this again with "
            "`--unmarked gross` or `--unmarked net`."
        ),
        "net-and-gross": _(
            "The net and the gross amount do not fit the service's VAT rate. Correct one of them, "
            "or the rate under [vat] in plans.toml, and run this again."
        ),
        "two-prices": _(
            "The terms give different values under one name. Correct the wrong one, or give each "
            "plan or fee its own name, and run this again."
        ),
        "differs": _("plans.toml has another value. Correct one of the two, and run this again."),
        "bundle": _(
            "A bundle needs the price of each of its services. Enter the plan in plans.toml, and "
            "run this again."
        ),
        "service": _(
            "The terms do not say which service this is. If it is a plan, enter it in plans.toml, "
            "and run this again."
        ),
        "not-offered": _(
            "The provider does not offer this service. Switch it on under [services] in "
            "provider.toml, and run this again."
        ),
        "conditional": _(
            "A promotional, fixed-term, earlier or otherwise conditional price is not the list "
            "price. If it is on offer, enter it as a discount in plans.toml."
        ),
        "period": _(
            "The terms do not say whether this is paid monthly or once. Enter it in plans.toml, "
            "and run this again."
        ),
        "no-plan": _(
            "No plan of this name has a monthly price. If it is a plan, enter it in plans.toml "
            "under this name, and run this again."
        ),
        "whose-fee": _(
            "It is not clear which plans the fee concerns. Enter it in plans.toml, and run this "
            "again."
        ),
        "speed-order": _(
            "The speeds contradict each other: a minimum or normal speed is above the next. "
            "Correct them, and run this again."
        ),
        "speed-kind": _(
            "The terms do not say which speed this is: minimum, normal, maximum or advertised, "
            "and which way. Enter it in plans.toml."
        ),
        "speed-maximum": _(
            "No maximum speed can be read beside the other speeds. Add or correct it, and run "
            "this again."
        ),
        "rate-table": _("Tables of call and usage rates stay typed. Edit them in this file."),
        "unread": _(
            "The table does not say what an amount in this row is for. If it is a plan's price or "
            "a fee, enter it in plans.toml."
        ),
        "vat-amount": _("The amount of VAT stays typed. Change it whenever the price changes."),
        "stays-typed": _(
            "The value is in plans.toml, but stays typed here, as no parameter would print it "
            "alike. Change both together; `aszf check` compares them."
        ),
        "side-from-sentence": _(
            "Amounts that are not marked net or gross were read as this sentence says. Check that "
            "it covers them."
        ),
        "vat-assumed": _(
            "Only the net fee is printed, so the general VAT rate was added. If another applies, "
            "give the fee a `service` in plans.toml."
        ),
    }
    return messages[reason]
