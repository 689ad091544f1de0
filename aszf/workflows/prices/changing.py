"""Writing new prices into plans.toml, and what the commands that do so return."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from aszf.workflows.updating import write_sources
from builder.findings import Finding
from builder.prices.editing import PlansFile
from builder.settings.prices import Price
from builder.workspace import Workspace


@dataclass(frozen=True)
class ChangedAmount:
    key: str
    """The amount's name as a parameter, such as "plans.alap.monthly.internet"."""
    plan: str
    """The plan's id; empty for a common fee."""
    name: str
    kind: str
    service: str
    old: Price
    new: Price
    difference: Decimal
    """The new gross price less the old one."""


@dataclass(frozen=True)
class Repricing:
    provider: str
    file: str
    changes: tuple[ChangedAmount, ...]
    findings: tuple[Finding, ...]
    """Warnings, such as about a price that was left as it was."""
    dry_run: bool


def save_prices(
    workspace: Workspace,
    provider_id: str,
    file: PlansFile,
    new: Mapping[str, Price],
    findings: Iterable[Finding],
    dry_run: bool,
) -> Repricing:
    content = file.edited(new)
    if content != file.stored and not dry_run:
        write_sources(workspace, {file.name: (file.stored, content)})
    changes = (
        ChangedAmount(
            *(key, item.plan, item.label, item.kind, item.service),
            *(item.price, new[key], new[key].gross - item.price.gross),
        )
        for key, item in file.items.items()
        if new.get(key, item.price) != item.price
    )
    return Repricing(provider_id, file.name, tuple(changes), tuple(findings), dry_run)
