"""What the notices and the NMHH pack say about the other releases that are under way."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from archive.store import Release
from aszf.workflows.release.corrections import (
    Correction,
    against_announced,
    fee_bullets,
    notice_line_key,
)
from builder.hungarian.suffixes import date_with
from builder.library.wording import Phrases, load_phrases
from builder.model import Blocks, Box, Document, Paragraph, Table, text
from builder.workspace import Workspace
from notify.assessment.assessed import Amendment, Assessment
from notify.assessment.variants import GENERAL, AssessedVariant
from notify.delivery.notices import NoticeIndex, load_index
from notify.diff.changes import Comparison
from notify.nmhh import write_pack
from notify.notice.cost import MOST_FEES
from notify.notice.letter import ChangeNoticeWriter
from notify.notice.phrasing import Phrasing


@dataclass(frozen=True, slots=True)
class RelatedReleases:
    """Writes a release's notices and NMHH pack, with what they must say of other releases."""

    effective: date
    releases: Sequence[Release] = ()
    """The other releases, not withdrawn, that take effect on the same date or later."""
    renumbers: bool = False
    correction: Correction | None = None
    """Set if an earlier release takes effect on the same date, so that this one amends it."""
    later: Sequence[Comparison] = ()
    """What changes on each later date. It is filled only if this release reprices a bundle."""

    def supplemented(self, plans: Collection[str] = ()) -> list[Release]:
        """Return the earlier releases of the same date that notified anybody, or anybody on
        `plans`.
        """
        return [one for one in self._notified(plans) if one.effective_from == self.effective]

    def notice(
        self, workspace: Workspace, comparison: Comparison, variant: AssessedVariant
    ) -> Document:
        return next(self.notices(workspace, comparison, [variant]))[1]

    def notices(
        self, workspace: Workspace, comparison: Comparison, variants: Sequence[AssessedVariant]
    ) -> Iterator[tuple[AssessedVariant, Document]]:
        """Yield each variant of the notice with its document."""
        if variants:
            say, words = _phrases(workspace, comparison)
            if self.correction:
                comparison = replace(self.correction.comparison(), new=comparison.new)
            writer = ChangeNoticeWriter(workspace, comparison)
            yield from ((one, self._notice(writer, one, say, words)) for one in variants)

    def _notice(
        self, writer: ChangeNoticeWriter, variant: AssessedVariant, say: Phrases, words: Phrasing
    ) -> Document:
        """Write one notice. What concerns other releases goes in its first box, which e-mails
        quote.
        """
        plans = () if variant.name == GENERAL else variant.plans
        corrected = self._corrected(variant.amendments, say, words)
        closing = self._pending(plans, variant.amendments, say, words)
        if self.correction:
            variant = replace(variant, amendments=self.correction.amendments(variant.amendments))
        notice = writer.write(variant)
        first = self.supplemented(plans)
        opening = _each(say, "notice.supplements", first)
        if len(corrected) <= MOST_FEES + 1:
            opening, corrected = (*opening, *corrected), ()
        if first:
            opening += (Paragraph(text(say("notice.compared"))),)
            notice = replace(notice, title=say("notice.title"))
        if not variant.may_terminate and any(_gave_right(one, plans) for one in first):
            closing = (Paragraph(text(say("notice.right_stands"))), *closing)
        body = list(notice.body)
        for place, block in enumerate(body):
            if isinstance(block, Box):
                box = replace(block, body=(*opening, *block.body, *closing))
                return replace(notice, body=(*body[:place], box, *corrected, *body[place + 1 :]))
        return replace(notice, body=(*opening, *corrected, *closing, *body))

    def pack(self, workspace: Workspace, own: Assessment, today: date) -> dict[str, Document]:
        """Write the extract and the cover letter for the NMHH, by their file names."""
        say, words = _phrases(workspace, own.comparison)
        assessment = own
        if self.correction:
            comparison = replace(self.correction.comparison(), new=own.comparison.new)
            amendments = self.correction.amendments(own.amendments)
            assessment = replace(own, comparison=comparison, amendments=amendments)
        pack = write_pack(workspace, assessment, today)
        same_day = [one for one in self.releases if one.effective_from == self.effective]
        later = {one.effective_from: one for one in self.releases if one not in same_day}
        supplements = _each(
            say, "letter.supplements", [one for one in same_day if not one.baseline]
        )
        pending = _each(say, "letter.pending", list(later.values()))
        pending += tuple(self._later_totals(own.amendments, say, words))
        letter, extract = pack["cover-letter"].body, pack["extract"].body
        signed = bool(letter) and isinstance(letter[-1], Table) and letter[-1].style == "signatures"
        # The closing line and the signatures stay last.
        end = max(len(letter) - 2, 0) if signed else len(letter)
        start = int(bool(extract) and isinstance(extract[0], Table))
        corrected = self._corrected(own.amendments, say, words)
        bodies = {
            "cover-letter": (*letter[:end], *supplements, *pending, *letter[end:]),
            "extract": (*extract[:start], *supplements, *corrected, *extract[start:]),
        }
        return pack | {name: replace(pack[name], body=body) for name, body in bodies.items()}

    def _corrected(self, amendments: Sequence[Amendment], say: Phrases, words: Phrasing) -> Blocks:
        if not (self.correction and (fees := self.correction.corrected(amendments))):
            return ()
        bullets = fee_bullets(fees, self.correction.own, against_announced(words, say))
        return (Paragraph(text(say("corrected.lead"))), *bullets)

    def _pending(
        self, plans: Collection[str], amendments: Sequence[Amendment], say: Phrases, words: Phrasing
    ) -> Blocks:
        pending = [one for one in self._notified(plans) if one.effective_from > self.effective]
        blocks = _each(say, "notice.pending", pending)
        if blocks and self.renumbers:
            blocks += (Paragraph(text(say("notice.renumbered"))),)
        return (*blocks, *self._later_totals(amendments, say, words))

    def _later_totals(
        self, amendments: Sequence[Amendment], say: Phrases, words: Phrasing
    ) -> Blocks:
        """Restate the bundle totals that a pending notice gave, where this release alters them."""
        own = {notice_line_key(fee) for one in amendments for fee in one.fees}
        blocks: Blocks = ()
        for step in self.later:
            if step.new.effective and (
                fees := [one for one in step.fees if notice_line_key(one) in own]
            ):
                lead = say("notice.totals", effective_from=date_with(step.new.effective, "tól"))
                blocks += (Paragraph(text(lead)), *fee_bullets(fees, step, words))
        return blocks

    def _notified(self, plans: Collection[str]) -> list[Release]:
        return [one for one in self.releases if any(_variants_sent(one, plans))]


def _variants_sent(release: Release, plans: Collection[str]) -> Iterator[str]:
    """Yield the names of a release's notices for `plans`; without `plans`, of its general one."""
    if release.has("notices.json") and (index := _index(release)).required:
        own = (variant for plan, _name, variant in index.plans if variant and plan in plans)
        yield from own if plans else [index.general]


def _gave_right(release: Release, plans: Collection[str]) -> bool:
    rights = _index(release).may_terminate
    return any(rights.get(variant) for variant in _variants_sent(release, plans))


def _index(release: Release) -> NoticeIndex:
    return load_index(release.read, str(release.path))


def _phrases(workspace: Workspace, comparison: Comparison) -> tuple[Phrases, Phrasing]:
    provider_id = comparison.new.provider.id
    return load_phrases("related", workspace, provider_id), Phrasing.load(workspace, provider_id)


def _each(say: Phrases, key: str, releases: Sequence[Release]) -> Blocks:
    """Write the sentence `key` once for each release, with that release's dates."""
    sentences = (
        say(
            key,
            released_on=date_with(one.released_on, "on"),
            effective_on=date_with(one.effective_from, "on"),
            effective_from=date_with(one.effective_from, "tól"),
        )
        for one in releases
    )
    return tuple(Paragraph(text(sentence)) for sentence in dict.fromkeys(sentences))
