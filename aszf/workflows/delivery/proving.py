"""`aszf notify proof` and `history`."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from aszf.workflows.delivery.base import BaseCampaign
from aszf.workflows.delivery.campaigns import ChangeCampaign
from aszf.workflows.delivery.kinds import all_campaigns, choose_campaign
from builder.files.atomic import write_file
from builder.files.private import private_folder
from builder.files.text import one_line
from builder.findings import Finding, refusal, warning
from builder.law import deadlines
from builder.library.wording import load_phrases
from builder.messages import _
from builder.model import Document
from builder.settings.load import load_provider
from builder.workspace import Workspace
from notify.delivery.journal.records import Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.journal.variants import StoredVariants
from notify.delivery.private import histories_folder
from notify.delivery.subscribers.merging import same_person


@dataclass(frozen=True, slots=True)
class Proof:
    """The files of a written proof of notice."""

    path: Path
    table: Path | None
    """The CSV of every affected subscriber; None for the proof of a single subscriber."""


@dataclass(frozen=True, slots=True)
class NoticeHistory:
    """The written PDF of all notices that one subscriber was sent."""

    path: Path
    notices: int
    """How many notices went out to the subscriber."""
    findings: tuple[Finding, ...]
    """A warning for each campaign whose journal is on another computer or lost."""


def write_proof(
    workspace: Workspace,
    provider: str | None = None,
    *,
    subscriber: str | None = None,
    effective: date | None = None,
    kind: str | None = None,
    output: Path | str | None = None,
) -> Proof:
    """Write the proof of notice for one subscriber's id, or for the whole campaign, as a PDF.

    It goes into the campaign's folder, or into the folder `output`.
    """
    from archive.seal import seal
    from builder.render import render
    from builder.render.look import load_look
    from notify.delivery.proof.campaign import campaign_proof
    from notify.delivery.proof.evidence import Evidence
    from notify.delivery.proof.subscriber import subscriber_proof

    campaign = choose_campaign(workspace, provider, effective, kind)
    settings = load_provider(workspace, campaign.provider_id)
    look = load_look(workspace, settings)
    phrases = load_phrases("proof", workspace, settings.id)
    told_before = sum(one.told for one in campaign.record().given_up)
    with campaign.for_reading() as journal:
        evidence = Evidence(settings, phrases, look, journal, campaign.withdrawn, told_before)
        if isinstance(campaign, ChangeCampaign):
            others = [one.numbered_name for one in campaign.others_of_its_date()]
            evidence = replace(evidence, release=campaign.numbered_name, other_releases=others)
        folder = private_folder(Path(output or campaign.folder / "proofs"))
        if subscriber is None:
            table = folder / "campaign.csv"
            proof, document = Proof(folder / "campaign.pdf", table), campaign_proof(evidence, table)
        else:
            one = journal.require(subscriber)
            proof = Proof(folder / f"subscriber-{one.serial:07}.pdf", None)
            document = subscriber_proof(evidence, one)
    write_file(proof.path, seal(render(document, look, "pdf"), workspace, settings), private=True)
    return proof


def write_history(
    workspace: Workspace,
    provider: str | None = None,
    *,
    subscriber: str,
    output: Path | str | None = None,
) -> NoticeHistory:
    """Write one PDF of every notice that a subscriber was sent, of any kind, with its day and text.

    It goes under `aszf_private/`, or into the folder `output`.
    """
    from archive.seal import seal
    from builder.render import render_pack
    from builder.render.look import load_look
    from notify.delivery.proof.evidence import Evidence
    from notify.delivery.proof.history import HistoryEntry, entries_of, history_documents, rows_of
    from notify.delivery.proof.report import ReportParts

    settings = load_provider(workspace, workspace.only_provider(provider))
    phrases, look = load_phrases("proof", workspace, settings.id), load_look(workspace, settings)
    found: list[tuple[Subscriber, list[HistoryEntry]]] = []
    elsewhere, key = [], one_line(subscriber)
    for campaign in all_campaigns(workspace, settings.id):
        status, record = campaign.status(deadlines.today()), campaign.record()
        if status and status.purged:
            continue
        if record.given_up or (status and status.elsewhere):
            elsewhere.append(campaign.name)
        if not status or status.elsewhere:
            continue
        with campaign.for_reading() as journal:
            evidence = Evidence(settings, phrases, look, journal, campaign.withdrawn)
            for one in {row.id: row for row in rows_of(journal, key)}.values():
                entries = entries_of(evidence, one.id or "", _variant_reader(campaign, journal))
                found.append((one, list(entries)))
    if elsewhere and not found:
        message = _(
            "No journal on this computer has that id, but these are on another computer or lost: "
            "{names}. Run this where they were sent, or restore aszf_private/ from a backup."
        )
        raise refusal("campaign-elsewhere", message.format(names=", ".join(elsewhere)))
    person = _choose_subscriber(key, [one for one, _entries in found])
    own = [
        entry
        for one, entries in found
        if one.id == person.id or same_person(one.name, person.name)
        for entry in entries
    ]
    gaps = [phrases("history.elsewhere", name=name) for name in elsewhere]
    documents = history_documents(ReportParts(settings, phrases, look), person, own, gaps)
    folder = private_folder(Path(output or histories_folder(workspace, settings.id)))
    path = folder / f"history-{hashlib.sha256(key.encode()).hexdigest()[:12]}.pdf"
    write_file(path, seal(render_pack(documents, look, "pdf"), workspace, settings), private=True)
    message = _('The journal of "{name}" is on another computer or lost, so the history lacks it.')
    findings = (warning("campaign-elsewhere", message.format(name=name)) for name in elsewhere)
    return NoticeHistory(path, sum(bool(one.dispatch) for one in own), tuple(findings))


def _choose_subscriber(key: str, found: list[Subscriber]) -> Subscriber:
    """Choose the subscriber that the id `key` means, of the rows `found` in all campaigns.

    An exact id wins. Ids with other leading zeros, like 000101 for 101, count only if they all have
    the same name; otherwise the id is refused.
    """
    candidates = [one for one in found if one.id == key] or found
    if not candidates or not (
        candidates[0].id == key or all(same_person(one.name, found[0].name) for one in found)
    ):
        message = _("No campaign on this computer has that id. Check it against the list.")
        raise refusal("unknown-subscriber", message)
    return candidates[-1]


def _variant_reader(campaign: BaseCampaign, journal: Journal) -> Callable[[str], Document | None]:
    """Return a function from a variant's name to its text, which is None for a pruned release."""
    if not isinstance(campaign, ChangeCampaign):
        return lambda name: StoredVariants(journal)[name].document
    if campaign.release.pruned:
        return lambda _name: None
    return lambda name: campaign.notices().variants[name].document
