"""Sending the price list to Excel, and taking the edited prices back."""

from dataclasses import dataclass
from pathlib import Path

from aszf.workflows.prices.changing import Repricing, save_prices
from builder.files.outputs import KEPT, OutputFolder
from builder.findings import Finding, Origin, refusal
from builder.messages import _
from builder.prices.editing import PlansFile
from builder.prices.sheet import price_workbook
from builder.prices.sheet_reading import edited_prices
from builder.workspace import Workspace


@dataclass(frozen=True)
class ExportedPrices:
    provider: str
    file: Path
    rows: int
    findings: tuple[Finding, ...]
    """A warning that names the backup, if the export replaced an edited or unknown file."""


def export_prices(
    workspace: Workspace, provider: str | None = None, *, file: Path | str
) -> ExportedPrices:
    """Write every amount of plans.toml into `file`, an .xlsx workbook."""
    path, provider_id = Path(file).absolute(), workspace.only_provider(provider)
    if path.suffix.lower() != ".xlsx":
        message = _("The prices are written as an Excel workbook. End the name with .xlsx.")
        raise refusal("price-sheet", message, Origin(str(file)))
    plans = PlansFile(workspace, provider_id)
    if not plans.items:
        message = _(
            "There are no plans. Take them from the terms' tables with `aszf prices adopt`."
        )
        raise refusal("price-sheet", message, Origin(plans.name))
    folder = OutputFolder(path.parent, path.parent / KEPT, workspace.build / ".written-prices.json")
    content = price_workbook(plans.prices, provider_id)
    findings = folder.write({path.name: content}, stays=lambda name: True)
    return ExportedPrices(provider_id, path, len(plans.items), tuple(findings))


def import_prices(
    workspace: Workspace, provider: str | None = None, *, file: Path | str, dry_run: bool = False
) -> Repricing:
    """Write into plans.toml the prices that were edited in `file`, from `export_prices`.

    A price that was not edited there stays as plans.toml has it. One faulty row refuses them all.
    """
    provider_id = workspace.only_provider(provider)
    plans = PlansFile(workspace, provider_id)
    new, findings = edited_prices(Path(file), plans, provider_id)
    return save_prices(workspace, provider_id, plans, new, findings, dry_run)
