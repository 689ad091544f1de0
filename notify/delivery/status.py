"""A campaign's progress: counts by state, the deadline, and the table of all subscribers."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cache
from pathlib import Path

from builder.findings import Finding, warning
from builder.messages import _
from notify.delivery.causes import explain
from notify.delivery.journal.campaign_record import JournalSummary, summarise
from notify.delivery.journal.records import StateTotal
from notify.delivery.journal.store import Journal
from notify.delivery.lead_time import last_day
from notify.delivery.notices import CHANGE
from notify.delivery.private import write_table


@dataclass(frozen=True, slots=True)
class Counts:
    """How many subscribers of a campaign are in each state.

    Each affected subscriber is counted in exactly one of the first six fields.
    """

    sent: int
    posted: int
    to_email: int
    to_print: int
    to_post: int
    """Subscribers whose notice is printed or exported, but not yet recorded as dispatched."""
    needs_action: int
    outstanding: int
    """Affected subscribers whose notice is neither sent nor posted."""
    affected: int
    unaffected: int
    late: int
    """How many of the sent or posted notices went out after their deadline."""


@dataclass(frozen=True, slots=True)
class CampaignStatus:
    """The progress of one campaign, as `aszf notify status` shows it."""

    provider: str
    effective: date
    """The change's effective date; for another kind, the day on which it was first prepared."""
    notify_by: date
    """The last day to send the notices in time.

    For a kind other than a change, it is the earliest deadline of an outstanding notice, or
    9999-12-31 if there is none.
    """
    days_left: int
    """The days until `notify_by`: 0 on the last day, negative after it."""
    counts: Counts
    variants: Mapping[str, int]
    """How many subscribers get each variant of the notice."""
    unposted_batches: tuple[int, ...]
    withdrawn: bool
    purged: date | None
    path: Path
    """The campaign's folder."""
    head: str = ""
    """The hash of the journal's last event, which covers all earlier events too."""
    misdated: int = 0
    """How many dispatches were recorded with a day that the real clock contradicts."""
    elsewhere: bool = False
    """Whether the journal is on another computer or lost. The counts are then from git."""
    listed: date | None = None
    """The day on which the newest subscriber list was exported."""
    in_contract: int = 0
    """How many of the unaffected subscribers learnt of the change from their contract."""
    findings: tuple[Finding, ...] = ()
    kind: str = CHANGE
    """The kind of notice.

    For a kind other than a change the counts are of notices, since a subscriber may have several.
    """
    next_run: date | None = None
    """The next day on which a subscriber on the newest list becomes due a recurring notice."""
    missed: int = 0
    """How many of the unaffected are notices dropped unsent after their last valid day."""
    exported: int = 0
    """How many of `to_post` were exported to another system, and wait for its dispatch log."""
    exported_batches: tuple[int, ...] = ()
    release: str = ""
    """For a change, the value of --effective that selects its release: DATE, or DATE/N."""


def count_states(journal: Journal) -> Counts:
    return _counts(journal.totals())


def _counts(totals: Iterable[StateTotal]) -> Counts:
    states: Counter[str] = Counter()
    late = 0
    for total in totals:
        states[total.state] += total.count
        if total.late:
            late += total.count
    return Counts(
        sent=states["sent"],
        posted=states["posted"],
        to_email=states["email"],
        to_print=states["post"],
        to_post=states["printed"],
        needs_action=states["action"],
        outstanding=sum(states[state] for state in ("email", "post", "printed", "action")),
        affected=states.total() - states["unaffected"],
        unaffected=states["unaffected"],
        late=late,
    )


def campaign_status(journal: Journal, today: date, *, withdrawn: bool) -> CampaignStatus:
    """Build a campaign's status from its journal.

    It reads the stored totals rather than every subscriber, so it is quick for millions too.
    """
    db = journal.db
    query = "SELECT number, channel FROM batches WHERE posted IS NULL AND NOT cancelled"
    batches = db.execute(query).fetchall()
    exports = tuple(number for number, channel in batches if channel != "post")
    query = "SELECT count(*) FROM subscribers WHERE state = 'printed' AND batch = ?"
    summary = summarise(journal)
    status = recorded_status(journal.provider, summary, journal.folder, today, withdrawn=withdrawn)
    notify_by = status.notify_by if journal.kind == CHANGE else _first_deadline(journal)
    return replace(
        status,
        notify_by=notify_by,
        days_left=(notify_by - today).days,
        unposted_batches=tuple(number for number, channel in batches if channel == "post"),
        exported=sum(db.execute(query, (number,)).fetchone()[0] for number in exports),
        exported_batches=exports,
        missed=journal.count_unaffected("missed"),
        misdated=db.execute("SELECT count(*) FROM events WHERE real_day != ''").fetchone()[0],
        elsewhere=False,
        in_contract=journal.count_unaffected("in-contract"),
    )


def _first_deadline(journal: Journal) -> date:
    (due,) = journal.db.execute(
        "SELECT min(due) FROM subscribers "
        "WHERE state IN ('email', 'post', 'printed', 'action') AND due != ''"
    ).fetchone()
    return date.fromisoformat(due) if due else date.max


def recorded_status(
    provider_id: str, summary: JournalSummary, folder: Path, today: date, *, withdrawn: bool
) -> CampaignStatus:
    """Build a campaign's status from a summary alone, without opening the journal."""
    variants: Counter[str] = Counter()
    for total in summary.totals:
        variants[total.variant] += total.count
    is_change = summary.kind == CHANGE
    notify_by = last_day(summary.effective) if is_change else date.max
    return CampaignStatus(
        provider=provider_id,
        effective=summary.effective,
        notify_by=notify_by,
        days_left=(notify_by - today).days,
        counts=_counts(summary.totals),
        variants={name: count for name, count in sorted(variants.items()) if name},
        unposted_batches=(),
        withdrawn=withdrawn,
        purged=summary.purged,
        path=folder,
        head=summary.head,
        elsewhere=True,
        listed=summary.listed,
        findings=tuple(_old_list(summary, today)) if is_change and not withdrawn else (),
        kind=summary.kind,
        next_run=summary.next_day,
    )


def _old_list(summary: JournalSummary, today: date) -> Iterator[Finding]:
    """Warn of a coming change whose newest subscriber list is older than the last day to notify."""
    notify_by, listed = last_day(summary.effective), summary.listed
    affected = _counts(summary.totals).affected
    if affected and listed and listed < notify_by and today < summary.effective:
        message = _(
            "The subscriber list for the change on {effective} is from {listed}, and the last day "
            "to notify is {last}. Whoever signed after the export got no notice. Prepare again "
            "on an export of that day or later, with the column `signed`."
        )
        days = {"effective": summary.effective, "listed": listed, "last": notify_by}
        yield warning("old-list", message.format(**days))


def state_names() -> dict[str, str]:
    return {
        "sent": _("sent by e-mail"),
        "posted": _("posted"),
        "email": _("waiting for e-mail"),
        "post": _("waiting for a letter"),
        "printed": _("printed, not yet posted"),
        "action": _("needs action"),
        "unaffected": _("not affected"),
    }


def write_subscribers(journal: Journal, folder: Path) -> Path:
    """Write subscribers.csv into `folder`: everybody's state, those who need action first."""
    names = state_names()
    files = dict(journal.db.execute("SELECT number, file FROM lists"))
    header = [_("Id"), _("Name"), _("State"), _("Late"), _("E-mail"), _("Postal address")]
    header += [_("Notice"), _("Batch"), _("List"), _("Row"), _("Cause")]
    if journal.kind != CHANGE:
        header += [_("Occasion"), _("Last day")]
    late, explained = _("late"), cache(explain)
    rows = (
        (
            *(one.id or "", one.name, names[state], late if one.late else "", one.email),
            *(one.address.line, one.variant, one.batch or "", files[one.list], one.row),
            *(explained(one.cause), one.occasion, one.due),
        )[: len(header)]
        for state in ("action", "email", "post", "printed", "sent", "posted", "unaffected")
        for one in journal.select("state = ?", state)
    )
    return write_table(folder / "subscribers.csv", header, rows)
