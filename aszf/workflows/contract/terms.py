"""Which version of the terms a contract rests on, and which changes it must announce."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from archive.store import Archive, Release
from aszf.workflows.versions import terms_with_plans, unreleased_prices
from builder.contracts.contract import Circumstances, Contracts
from builder.contracts.offer import ComingPrices
from builder.findings import Finding, warning
from builder.messages import _
from builder.model import Document
from builder.resolve import load_terms
from builder.workspace import Workspace
from notify.delivery.notices import NoticeIndex, load_index


@dataclass(frozen=True)
class ContractBasis:
    """One version of the terms, ready for making contracts under it."""

    terms: Document
    sha256: str
    """The SHA-256 of the released PDF of the terms; "" for a draft."""
    contracts: Contracts


class ContractBases:
    """Finds a provider's terms in force on a day, and the changes announced by then.

    Each version is read once, however many contracts rest on it. Warnings collect in `warnings`.
    """

    def __init__(self, workspace: Workspace, provider_id: str) -> None:
        self.workspace, self.provider_id = workspace, provider_id
        releases = Archive(workspace, provider_id).releases()
        self.releases = [one for one in releases if not (one.withdrawn or one.added or one.pruned)]
        self.warnings: list[Finding] = []
        self._read: dict[Release | None, ContractBasis] = {}
        self._indexes: dict[Release, NoticeIndex] = {}

    def on(self, day: date) -> ContractBasis:
        """The terms of the release in force on `day`; without one, the sources as a draft."""
        release = next((one for one in self.releases if one.applies_on(day)), None)
        if release not in self._read:
            if release:
                terms, sha256 = (
                    terms_with_plans(self.workspace, release),
                    release.hashes["data/aszf.pdf"],
                )
                if release is self.releases[-1]:
                    self.warnings += unreleased_prices(self.workspace, terms)
            else:
                terms, sha256 = load_terms(self.workspace, self.provider_id), ""
                message = _(
                    "No release with clauses is in force on {day}, so such contracts are drafts "
                    "made from the sources. Run `aszf release`, or correct the day."
                )
                self.warnings.append(warning("draft-contract", message.format(day=day)))
            self._read[release] = ContractBasis(terms, sha256, Contracts(self.workspace, terms))
        return self._read[release]

    def ask_for_topics(self, basis: ContractBasis, services: Collection[str]) -> None:
        """Warn, once, of the main topics for which the contract finds no clause to cite."""
        if missing := basis.contracts.missing_topics(services):
            message = _(
                "The contract cannot point to the terms on these topics, since no heading names "
                "them. Give the clause on each its id, like `{example}`: {ids}."
            ).format(example=f"{{#{missing[0]}}}", ids=", ".join(missing))
            if (asked := warning("contract-topics", message)) not in self.warnings:
                self.warnings.append(asked)

    def circumstances(
        self, basis: ContractBasis, plan_id: str, day: date, options: Sequence[str] = ()
    ) -> Circumstances:
        return Circumstances(basis.sha256, self.coming(plan_id, day, options))

    def coming(
        self, plan_id: str, day: date, options: Sequence[str] = ()
    ) -> tuple[ComingPrices, ...]:
        """Every change announced by `day` and still to come that concerns the plan or add-ons."""
        found = {}
        for release in self.releases:
            announces = release.is_announcement and not release.baseline
            if not (announces and release.released_on <= day < release.effective_from):
                continue
            index = self._index(release)
            variants = {plan: variant for plan, _name, variant in index.plans}
            concerned = variants.get(plan_id, index.general) or any(map(variants.get, options))
            if index.required and concerned:
                prices = self.on(release.effective_from).terms.prices
                plan_id = index.successors.get(plan_id, plan_id)
                found[release.effective_from] = ComingPrices(
                    release.effective_from, prices, plan_id if plan_id in prices.plans else ""
                )
        return tuple(found.values())

    def _index(self, release: Release) -> NoticeIndex:
        if release not in self._indexes:
            self._indexes[release] = load_index(release.read, str(release.path))
        return self._indexes[release]

    def paths(self, stem: str, formats: Sequence[str]) -> tuple[Path, ...]:
        """Where the files named `stem` go in the private folder, one for each format."""
        folder = self.workspace.private / self.provider_id / "contracts"
        return tuple(folder / f"{stem}.{form}" for form in formats)
