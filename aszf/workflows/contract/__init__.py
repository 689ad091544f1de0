"""Making individual contracts from a file of orders, under the terms in force on signing.

`terms` finds the release for each day, and `builder.contracts` checks an order and composes its
documents. This module renders them, and writes each contract's files with a JSON record.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import date
from functools import lru_cache
from operator import call
from pathlib import Path

from aszf.workflows.contract.terms import ContractBases, ContractBasis
from builder.contracts.contract import under_later_terms
from builder.contracts.offer import Offer
from builder.contracts.order import Order
from builder.contracts.reading import OrderEntry, read_orders
from builder.contracts.rules import OrderFault, find_options, find_plan, order_faults, order_gaps
from builder.files.atomic import write_file
from builder.files.outputs import KEPT, OutputFolder, listed_hashes
from builder.files.private import keep_out_of_git, private_folder
from builder.findings import Finding, Origin, Refusal, error, refusal, warning
from builder.law import deadlines
from builder.library.wording import load_phrases
from builder.messages import _
from builder.model import Document
from builder.render import render_pack
from builder.render.look import Look, load_look
from builder.render.pdf import prepare_pdf
from builder.runtime.progress import Progress
from builder.runtime.threads import in_threads
from builder.settings.load import load_provider
from builder.workspace import Workspace

RECORD_FORMAT = 1
"""The format version of the JSON record that is written beside each contract."""

_ROWS_NAMED = 10
"""How many row numbers a warning lists."""


@dataclass(frozen=True, slots=True)
class Contract:
    """One contract, or blank form, that was written."""

    number: str
    plan: str
    signed: date | None
    on: date | None
    """The day whose terms and prices it shows, where one was asked for with `on`."""
    terms_effective: date | None
    """The day on which its release of the terms took effect; None for a draft."""
    terms_sha256: str
    """The SHA-256 of that release's PDF; "" for a draft."""
    files: tuple[Path, ...]


@dataclass(frozen=True, slots=True)
class ContractRun:
    """The contracts that one call wrote, and its errors and warnings."""

    contracts: tuple[Contract, ...]
    refused: int
    """How many subscribers got no contract; `findings` says why."""
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class _Job:
    """A contract's documents, composed but not yet rendered, and the place of its order."""

    contract: Contract
    documents: Sequence[Document]
    origin: Origin


@dataclass(frozen=True)
class _Rendered:
    """A contract's files, rendered but not yet written."""

    contract: Contract
    files: dict[str, bytes]
    """The content of each file, by its name."""


def make_contracts(
    workspace: Workspace,
    provider: str | None = None,
    *,
    file: Path | str,
    on: date | None = None,
    formats: Sequence[str] = ("pdf", "docx"),
    today: date | None = None,
    progress: Progress | None = None,
) -> ContractRun:
    """Write each subscriber's summary and contract to aszf_private/ID/contracts/.

    A subscriber whose data is faulty is refused in the result; the others are still made.
    With `on`, each contract is given as in force on that day. `formats` are "pdf" and "docx".
    """
    provider_id = workspace.only_provider(provider)
    look = load_look(workspace, load_provider(workspace, provider_id))
    entries = list(read_orders(Path(file), load_phrases("contract", workspace, provider_id)))
    if not any(entry.order or _has_error(entry.findings) for entry in entries):
        message = _("The list has no subscriber. Add a row under the header.")
        raise refusal("contract-data", message, Origin(str(file)))
    drafter = _Drafter(
        ContractBases(workspace, provider_id), today or deadlines.today(), on, formats
    )
    made: list[Contract] = []
    findings: list[Finding] = []
    # Only Typst runs in other threads. There, each file operation would wait for Python's lock.
    prepared = (_prepare(drafter.job(entry), look) for entry in entries)
    refused = 0
    for done, rendered in enumerate(in_threads(call, prepared), 1):
        contract, found = _write(rendered, workspace)
        made += [contract] if contract else []
        findings += found
        refused += _has_error(found)
        if progress:
            progress(done, len(entries))
    return ContractRun(tuple(made), refused, (*findings, *drafter.warnings()))


def blank_contract(
    workspace: Workspace,
    provider: str | None = None,
    *,
    plan: str | None = None,
    formats: Sequence[str] = ("pdf", "docx"),
    today: date | None = None,
) -> ContractRun:
    """Write a form to fill in by hand, for any plan or for the one given."""
    provider_id, day = workspace.only_provider(provider), today or deadlines.today()
    bases = ContractBases(workspace, provider_id)
    basis = bases.on(day)
    prices, contracts = basis.terms.prices, basis.contracts
    try:
        plan_id = find_plan(plan, prices) if plan else ""
    except ValueError as fault:
        raise refusal("contract-data", str(fault)) from None
    offer = Offer(prices, plan_id, prices.plans[plan_id], signed=day) if plan_id else None
    form = contracts.blank(offer, bases.circumstances(basis, plan_id, day))
    documents = (contracts.summaries.of(offer, day), form) if offer else (form,)
    paths = bases.paths("-".join(filter(None, ("nyomtatvany", plan_id))), formats)
    contract = Contract("", plan_id, None, None, basis.terms.effective, basis.sha256, paths)
    look = load_look(workspace, load_provider(workspace, provider_id))
    made, findings = _write(_prepare(_Job(contract, documents, Origin()), look)(), workspace)
    if not made:
        raise Refusal(*findings)
    return ContractRun((made,), 0, (*findings, *bases.warnings))


class _Drafter:
    """Checks the orders of one list and composes their documents, collecting the warnings."""

    def __init__(
        self, bases: ContractBases, today: date, on: date | None, formats: Sequence[str]
    ) -> None:
        self.bases, self.today, self.on, self.formats = bases, today, on, formats
        self.numbers: dict[str, Origin] = {}
        self._gaps: dict[OrderFault, list[Origin]] = {}
        # Subscribers with the same choices get the same `Offer`, which is then worked out once.
        self._offer = lru_cache(maxsize=64)(self._new_offer)
        self._under_later_terms = lru_cache(maxsize=64)(self._new_later_offer)

    def warnings(self) -> Iterator[Finding]:
        """The warnings of the whole list.

        A missing field gets one warning with its rows, since a list that lacks a column lacks it in
        every row.
        """
        for (key, why), places in self._gaps.items():
            rows = ", ".join(str(place.line) for place in places[:_ROWS_NAMED])
            rows += f" (+{len(places) - _ROWS_NAMED})" if places[_ROWS_NAMED:] else ""
            rest = " " + _("Rows: {count}").format(count=rows) if places[1:] else ""
            yield warning("contract-gap", f"{key}: {why}{rest}", places[0])
        yield from self.bases.warnings

    def job(self, entry: OrderEntry) -> _Job | Sequence[Finding]:
        """Compose an order's documents, or return the findings that say why there are none."""
        if not (order := entry.order):
            return entry.findings
        signed = order.signed or self.today
        basis = self.bases.on(signed)
        try:
            plan_id = find_plan(order.plan, basis.terms.prices, order.is_business)
        except ValueError as fault:
            return [error("contract-data", f"plan: {fault}", entry.place("plan"))]
        prices = basis.terms.prices
        try:
            options = find_options(order.options, prices, plan_id)
        except ValueError as fault:
            return [error("contract-data", f"options: {fault}", entry.place("options"))]
        offer = self._offer(
            plan_id, order.term, signed, order.devices, order.purchases, order.start, options
        )
        if faults := list(self._faults(order, offer, basis, entry.place("number"))):
            return [
                error("contract-data", f"{key}: {why}", entry.place(key)) for key, why in faults
            ]
        shown, later = offer, basis
        if self.on:
            later = self.bases.on(self.on)
            shown = self._under_later_terms(offer, self.on)
        known = self.bases.circumstances(later, plan_id, self.on or signed, options)
        known = replace(known, as_of=self.on)
        self.bases.ask_for_topics(later, offer.plan.monthly)
        for gap in () if self.on else order_gaps(order, offer):
            self._gaps.setdefault(gap, []).append(entry.place(gap[0]))
        paths = self.bases.paths(_file_name(order.number, self.on), self.formats)
        contract = Contract(
            order.number, plan_id, signed, self.on, later.terms.effective, later.sha256, paths
        )
        return _Job(contract, later.contracts.pack(order, shown, offer, known), entry.place("name"))

    def _new_offer(
        self,
        plan_id: str,
        term: int,
        signed: date,
        taken: tuple[str, ...],
        bought: tuple[str, ...],
        start: date | None,
        options: tuple[str, ...],
    ) -> Offer:
        prices = self.bases.on(signed).terms.prices
        plan, coming = prices.plans[plan_id], self.bases.coming(plan_id, signed, options)
        return Offer(prices, plan_id, plan, term, signed, taken, bought, start, coming, options)

    def _new_later_offer(self, offer: Offer, day: date) -> Offer:
        return under_later_terms(offer, self.bases.on(day).terms)

    def _faults(
        self, order: Order, offer: Offer, basis: ContractBasis, here: Origin
    ) -> Iterator[OrderFault]:
        """What is wrong with an order. This also notes its number, to find a later duplicate."""
        first = self.numbers.setdefault(order.number.casefold(), here)
        if first is not here:
            message = _('"{number}" is already used in row {row}. Give each contract its own.')
            yield "number", message.format(number=order.number, row=first.line)
        audience = basis.terms.provider.company.audience
        yield from order_faults(order, offer, audience, basis.contracts.wording.targets)
        if self.on and (not order.signed or order.signed > self.on):
            yield "signed", _("With --on, give a day of signing that is not after that day.")
        elif self.on and offer.plan_id not in self.bases.on(self.on).terms.prices.plans:
            message = _(
                "The terms of {day} no longer have this plan. Name the one that replaced it."
            )
            yield "plan", message.format(day=self.on)


def _has_error(findings: Sequence[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)


def _file_name(number: str, on: date | None) -> str:
    """A contract's file name without its extension: "szerzodes-P-1" for the number "P-1"."""
    safe = re.sub(r"[^A-Za-z0-9-]+", "-", number).strip("-")[:60]
    if safe != number:
        # "A/1" and "A-1" are two contracts.
        safe += "_" + hashlib.sha256(number.encode()).hexdigest()[:6]
    return f"szerzodes-{safe}" + (f"_hatalyos-{on}" if on else "")


def _prepare(
    job: _Job | Sequence[Finding], look: Look
) -> Callable[[], _Rendered | Sequence[Finding]]:
    """Do Python's share of rendering, and return a function that runs Typst for the rest.

    That function returns the files, or the findings that refuse this subscriber's contract.
    """
    if not isinstance(job, _Job):
        return lambda: job
    names = {path.suffix[1:]: path.name for path in job.contract.files}
    ready = {form: render_pack(job.documents, look, form) for form in names if form != "pdf"}
    typeset = prepare_pdf(job.documents, look) if "pdf" in names else None

    def finish() -> _Rendered | Sequence[Finding]:
        try:
            contents = ready | ({"pdf": typeset()} if typeset else {})
        except Refusal as refused:
            if any(finding.rule != "unprintable" for finding in refused.findings):
                raise
            file, line = job.origin.file, job.origin.line
            return [replace(one, file=file, line=line) for one in refused.findings]
        return _Rendered(job.contract, {name: contents[form] for form, name in names.items()})

    return finish


def _write(
    rendered: _Rendered | Sequence[Finding], workspace: Workspace
) -> tuple[Contract | None, Sequence[Finding]]:
    """Write a contract's files and record. Findings in place of files are passed on."""
    if not isinstance(rendered, _Rendered):
        return None, rendered
    contract, files = rendered.contract, rendered.files
    keep_out_of_git(workspace)
    folder = private_folder(contract.files[0].parent)
    record_file = contract.files[0].with_suffix(".json")
    kept = OutputFolder(folder, folder / KEPT, None, private=True).write(
        files, earlier=listed_hashes(record_file, "files"), stays=lambda _name: True
    )
    hashes = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    record = {"format": RECORD_FORMAT, **asdict(contract), "files": hashes}
    stored = json.dumps(record, default=date.isoformat, ensure_ascii=False, indent=2)
    write_file(record_file, stored + "\n", private=True)
    return contract, kept
