"""What the proofs for a campaign and for a subscriber share: facts, opening and closing notes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from builder.hungarian.suffixes import date_with
from builder.law.deadlines import now
from builder.model import Block, Document, Paragraph, Value, text
from notify.delivery.journal.records import JournalEvent, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.lead_time import assumed_receipt, last_day, terminate_by
from notify.delivery.notices import CHANGE
from notify.delivery.proof.report import ReportParts, shown_time

IN_PROOF = "(+state != 'unaffected' OR cause IN ('in-contract', 'missed'))"
"""An SQL condition for the subscribers whom a proof lists.

They are the affected ones, those told by their contract, and those whose notice was missed.
"""


@dataclass(frozen=True)
class Evidence(ReportParts):
    """One campaign's journal, with the facts and wording that its proofs are built from."""

    journal: Journal
    withdrawn: bool
    told_before: int = 0
    """How many subscribers were notified according to earlier journals that were declared lost."""
    release: str = ""
    other_releases: Sequence[str] = ()
    """The other releases of the same effective date, as DATE/N. Each has its own proof."""

    @property
    def is_change(self) -> bool:
        return self.journal.kind == CHANGE

    def phrase_key(self, key: str) -> str:
        """The key of a phrase for this campaign's kind of notice.

        It is "other.KEY" for a kind other than a change, if the wording has that; else `key`.
        """
        return key if self.is_change or f"other.{key}" not in self.phrases.texts else f"other.{key}"

    @cached_property
    def variants(self) -> dict[str, tuple[str, bool]]:
        """By variant name: its PDF's hash, and whether it gives the right to terminate."""
        rows = self.journal.db.execute("SELECT name, sha256, may_terminate FROM variants")
        return {name: (digest, bool(may_terminate)) for name, digest, may_terminate in rows}

    def received(self, dispatch: JournalEvent) -> date:
        return assumed_receipt(dispatch.channel, dispatch.judged_on, self.provider.delivery)

    def deadline(self, dispatches: Sequence[JournalEvent]) -> Value:
        """A subscriber's last day to terminate over a change, given the dispatches to them.

        The time runs from the latest notification (Eht. 144. § (7)). The result is a phrase if no
        notice gave that right, and "" if nothing went out or the notice is not of a change.
        """
        if not (dispatches and self.is_change):
            return ""
        if not any(self.variants[one.variant][1] for one in dispatches):
            return self.phrases.texts["value.no_termination"]
        return terminate_by(max(map(self.received, dispatches)))

    def state(self, one: Subscriber) -> str:
        """The subscriber's state in the words that the proof prints."""
        state: str = one.state
        if one.state == "unaffected" and one.cause in ("in-contract", "missed"):
            state = one.cause.replace("-", "_")
        elif one.state in ("printed", "posted") and one.batch in self.exports:
            state = self.exports[one.batch] if one.state == "posted" else "exported"
        return self.phrases.texts[self.phrase_key(f"state.{state}")]

    @cached_property
    def exports(self) -> dict[int, str]:
        """The channel, "bill" or "sms", of each exported batch, by the batch's number."""
        query = "SELECT number, channel FROM batches WHERE channel != 'post'"
        return dict(self.journal.db.execute(query))

    def document(
        self, title: str, cautions: list[str], body: list[Block], *, day_given: bool, signed: bool
    ) -> Document:
        """Build a proof: the opening facts, a box of `cautions`, then `body` and the notes.

        `title` is a phrase's key. `day_given` says that the clock contradicts a dispatch's day, and
        `signed` that somebody learnt of the change from their contract.
        """
        phrases, effective = self.phrases, self.journal.effective
        cautions = [*([phrases("withdrawn")] if self.withdrawn else []), *cautions]
        if day_given:
            cautions.append(phrases("misdated"))
        if self.told_before:
            cautions.append(phrases("restarted", count=self.told_before))
        if self.other_releases:
            others = ", ".join(self.other_releases)
            cautions.append(phrases("one_of_several", release=self.release, others=others))
        opening = self.fields(
            ("label.provider", self.provider.company.name),
            ("label.effective", effective if self.is_change else ""),
            ("label.notify_by", last_day(effective) if self.is_change else ""),
            ("label.issued", shown_time(now().isoformat())),
        )
        notes = (Paragraph(text(note)) for note in self._notes(signed=signed))
        subtitle = phrases("subtitle", from_effective=date_with(effective, "tól"))
        return Document(
            kind="report",
            title=phrases(title),
            subtitle=subtitle if self.is_change else self.kind_name(self.journal.kind),
            provider=self.provider,
            body=(opening, *self.cautions(cautions), *body, self.section("notes", *notes)),
            effective=effective if self.is_change else None,
            draft=False,
        )

    def _notes(self, *, signed: bool) -> Iterator[str]:
        phrases, settings = self.phrases, self.provider.delivery
        email, post = (
            phrases("days_later", days=days) if days else phrases("same_day")
            for days in (settings.email_receipt_days, settings.post_receipt_days)
        )
        yield phrases(self.phrase_key("source"))
        if self.exports:
            yield phrases("exported")
        yield phrases(self.phrase_key("assumption"), email=email, post=post)
        if signed:
            yield phrases("in_contract")
        entries, head = self.journal.head
        yield from (phrases("chain", count=entries), head)
        counts = self.journal.db.execute("SELECT unchained, erased FROM campaign").fetchone()
        for key, count in zip(("unchained", "erased"), counts, strict=True):
            if count:
                yield phrases(key, count=count)
