"""The campaigns of kinds other than a change, and choosing the campaign that a command means."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from functools import partial

from archive.store import Archive, Release
from aszf.workflows.delivery.base import BaseCampaign
from aszf.workflows.delivery.campaigns import campaigns, find_campaign
from aszf.workflows.versions import terms_with_plans
from builder.findings import Finding, refusal, warning
from builder.library.wording import load_phrases
from builder.messages import _
from builder.workspace import Workspace
from notify.delivery.journal.campaign_record import recorded_names
from notify.delivery.journal.records import State
from notify.delivery.journal.store import Journal
from notify.delivery.journal.variants import stored_notices
from notify.delivery.lead_time import drop_outdated
from notify.delivery.notices import CHANGE, NoticeSet, load_index
from notify.delivery.private import campaigns_folder
from notify.kinds.rules import RULES
from notify.kinds.tariffs import Tariffs
from notify.kinds.wording import KIND_NAME, KindWording, require_kind


@dataclass(frozen=True)
class KindCampaign(BaseCampaign):
    """A provider's campaign for one kind of notice other than a change, such as "expiry".

    There is one for each kind. It never ends: every run adds to the same journal.
    """

    provider: str
    kind: str

    @property
    def provider_id(self) -> str:
        return self.provider

    @property
    def name(self) -> str:
        return self.kind

    @property
    def held(self) -> bool:
        """Whether the archive has a hold on all of the provider's versions, blocking a purge."""
        releases = Archive(self.workspace, self.provider).releases()
        return any(not hold.bag for one in releases for hold in one.holds)

    @property
    def refuses_late(self) -> bool:
        """Whether a late notice needs --late: true only for a kind that the workspace defines.

        A notice that the law asks for is better sent late than never.
        """
        return self.kind not in RULES

    @contextmanager
    def for_sending(self) -> Iterator[tuple[Journal, NoticeSet]]:
        with self.for_writing() as journal:
            yield journal, stored_notices(journal)

    def refuse_withdrawn(self) -> None:
        """Do nothing: this campaign has no release that could be withdrawn."""

    def drop_outdated(self, journal: Journal, day: date) -> list[Finding]:
        count = drop_outdated(journal, day)
        message = _(
            "Notices that are no longer true, and were not sent: {count}. "
            "See `aszf notify status --kind {kind} --list`."
        )
        return [warning("missed", message.format(count=count, kind=self.kind))] if count else []

    def refuse_stale(self, journal: Journal, state: State) -> None:
        query = "SELECT DISTINCT basis FROM subscribers JOIN lists ON number = list WHERE state = ?"
        written = journal.db.execute(query + " AND variant != ''", (state,)).fetchall()
        if written and written != [(self.basis(),)]:
            message = _(
                "The terms or the wording have changed since these notices were written. "
                "Run `aszf notify prepare --kind {kind} --subscribers FILE` again."
            )
            raise refusal("stale-notice", message.format(kind=self.kind))

    def wording(self) -> KindWording:
        return KindWording.load(self.workspace, self.provider, self.kind)

    def basis(self) -> str:
        """A hash of what the notices are made from: the released versions and the wording."""
        bags = [one.path.name for one in self._versions()]
        return hashlib.sha256(json.dumps([bags, self.wording().source]).encode()).hexdigest()

    def _versions(self) -> list[Release]:
        releases = Archive(self.workspace, self.provider).releases()
        return [one for one in releases if one.is_version and not (one.added or one.pruned)]

    def tariffs(self, today: date) -> Tariffs:
        versions = self._versions()
        if not any(one.applies_on(today) for one in versions):
            message = _(
                "No release with clauses is in force on {day}, and a notice must rest on one. "
                "Run `aszf release` first."
            )
            raise refusal("no-release", message.format(day=today))
        pending = [
            (one.effective_from, load_index(one.read, str(one.path)).successors)
            for one in Archive(self.workspace, self.provider).announcements()
            if one.effective_from > today and one.has("notices.json")
        ]
        load = {
            one.effective_from: partial(terms_with_plans, self.workspace, one) for one in versions
        }
        return Tariffs(load, pending, today, load_phrases("clauses", self.workspace, self.provider))


def is_change(kind: str | None, effective: date | None) -> bool:
    """Whether `kind` means the notice of a change. Any other kind with `effective` is refused."""
    if kind not in (None, CHANGE) and effective:
        raise refusal("kind", _("--effective names a release. Leave it out with --kind."))
    return kind in (None, CHANGE)


def choose_campaign(
    workspace: Workspace, provider: str | None, effective: date | None, kind: str | None
) -> BaseCampaign:
    """The prepared campaign of `kind`, by default of a change; an unprepared one is refused."""
    if is_change(kind, effective):
        return find_campaign(workspace, provider, effective)
    campaign = kind_campaign(workspace, workspace.only_provider(provider), str(kind))
    if not campaign.prepared:
        campaign.record().refuse_if_ahead_of(None)
        message = _(
            'Nothing of the kind "{kind}" is prepared. '
            "Run `aszf notify prepare -p {id} --kind {kind} --subscribers FILE` first."
        )
        raise refusal("no-campaign", message.format(kind=kind, id=campaign.provider))
    return campaign


def kind_campaign(workspace: Workspace, provider_id: str, kind: str) -> KindCampaign:
    """The provider's campaign of `kind`, prepared or not. An unknown kind is refused.

    A kind whose campaign has been started stays known even if its wording file is deleted.
    """
    if kind not in started_kinds(workspace, provider_id):
        require_kind(workspace, provider_id, kind)
    return KindCampaign(workspace, provider_id, kind)


def started_kinds(workspace: Workspace, provider_id: str) -> list[str]:
    """The kinds other than a change that have a campaign folder on this computer, or a record."""
    folders = (path.name for path in campaigns_folder(workspace, provider_id).glob("*/"))
    return sorted(filter(KIND_NAME.fullmatch, {*folders, *recorded_names(workspace, provider_id)}))


def all_campaigns(workspace: Workspace, provider_id: str) -> list[BaseCampaign]:
    kinds = started_kinds(workspace, provider_id)
    return [
        *campaigns(workspace, provider_id, None),
        *(KindCampaign(workspace, provider_id, kind) for kind in kinds),
    ]
