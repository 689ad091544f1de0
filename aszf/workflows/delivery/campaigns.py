"""The campaign of a change: finding it for a release in the archive, and opening its journal."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date

from archive.store import Archive, Release
from archive.store.naming import NumberedDay, is_named, name_of
from aszf.workflows.delivery.base import BaseCampaign
from builder.findings import Origin, refusal
from builder.messages import _
from builder.workspace import Workspace
from notify.delivery.journal.records import State
from notify.delivery.journal.store import Journal
from notify.delivery.notices import NoticeSet, load_index, load_notices
from notify.delivery.status import CampaignStatus


@dataclass(frozen=True)
class ChangeCampaign(BaseCampaign):
    """The campaign that delivers one release's notices, which announce a change of the terms."""

    release: Release

    @property
    def provider_id(self) -> str:
        return self.release.provider

    @property
    def name(self) -> str:
        return self.release.path.name

    @property
    def held(self) -> bool:
        return bool(self.release.holds)

    @property
    def withdrawn(self) -> bool:
        return self.release.withdrawn

    @property
    def is_required(self) -> bool:
        """Whether the release has notices that subscribers must be sent."""
        release = self.release
        readable = release.has("notices.json") and not release.pruned
        return readable and load_index(release.read, str(release.path)).required

    @property
    def numbered_name(self) -> str:
        """The release's name as DATE/N, which --effective takes."""
        return str(NumberedDay.of(self.release.effective_from, self.release.number))

    def others_of_its_date(self) -> list["ChangeCampaign"]:
        """The campaigns of other releases with the same effective date that notify anybody.

        Withdrawn releases are left out.
        """
        return [
            one
            for one in campaigns(self.workspace, self.provider_id, self.release.effective_from)
            if one.name != self.name
            and not one.withdrawn
            and (one.is_required or one.prepared or one.record().summary)
        ]

    def with_release_name(self, status: CampaignStatus | None) -> CampaignStatus | None:
        releases = Archive(self.workspace, self.provider_id).releases()
        return status and replace(status, release=name_of(self.release, releases))

    def notices(self) -> NoticeSet:
        if not self.release.has("notices.json"):
            message = _(
                "The release of {day} is the provider's first, which needs no notice. "
                "Change the terms and run `aszf release` first."
            )
            raise refusal("no-notice", message.format(day=self.release.effective_from))
        return load_notices(self.release.read, str(self.release.path))

    def refuse_withdrawn(self) -> None:
        """Raise a refusal if the release is withdrawn.

        The archive is read afresh, since a release can be withdrawn while it is being sent.
        """
        releases = Archive(self.workspace, self.release.provider).releases()
        if any(one.withdrawn and one.path == self.release.path for one in releases):
            message = _(
                "The release of {day} was withdrawn, so its notice cannot go out. "
                "Make a new release, and prepare its campaign."
            )
            raise refusal("withdrawn", message.format(day=self.release.effective_from))

    def refuse_stale(self, journal: Journal, state: State) -> None:
        """Do nothing: a release's notices never change, so they cannot become stale."""

    @contextmanager
    def for_sending(self, notices: NoticeSet | None = None) -> Iterator[tuple[Journal, NoticeSet]]:
        """Lock the journal, creating it at first use, and give it with the release's notices.

        It refuses a withdrawn release, and a journal that was prepared for other notices.
        """
        self.refuse_withdrawn()
        notices = notices or self.notices()
        with self.for_writing(notices) as journal:
            if journal.fingerprint != notices.fingerprint:
                message = _(
                    "This campaign was prepared for other notices than the archive now holds for "
                    "its day. Restore the archive, or move this folder away and prepare again."
                )
                raise refusal("campaign-mismatch", message, Origin(str(self.folder)))
            yield journal, notices


def campaigns(
    workspace: Workspace, provider_id: str, effective: date | None
) -> list[ChangeCampaign]:
    """A campaign for each announcing release of the provider, prepared or not, oldest first.

    With `effective`, only the releases of that date count.
    """
    return [
        ChangeCampaign(workspace, release)
        for release in Archive(workspace, provider_id).releases()
        if release.is_announcement and (effective is None or is_named(release, effective))
    ]


def find_campaign(
    workspace: Workspace, provider: str | None, effective: date | None, *, prepared: bool = True
) -> ChangeCampaign:
    """The campaign of the change that a command means: as a rule, the last release not withdrawn.

    A last release that notifies nobody gives way to a pending one that does. Where several releases
    of the date notify subscribers, `effective` must give the number. With `prepared`, a campaign
    that is not prepared is refused.
    """
    provider_id = workspace.only_provider(provider)
    found = sorted(campaigns(workspace, provider_id, effective), key=lambda one: one.release.entry)
    if not found:
        message = _("There is no such release. See `aszf archive list`, or run `aszf release`.")
        raise refusal("no-release", message)
    standing = [one for one in reversed(found) if not one.release.withdrawn] or found[-1:]
    # If the last release notifies nobody, take an earlier one whose change is still pending.
    pending = (
        one for one in standing if one.release.effective_from >= standing[0].release.released_on
    )
    chosen = next((one for one in pending if one.prepared or one.is_required), standing[0])
    if not chosen.prepared:
        later = found[found.index(chosen) + 1 :]
        meant = [one for one in later if chosen.release.baseline or (prepared and one.prepared)]
        chosen = meant[-1] if meant else chosen
    is_numbered = isinstance(effective, NumberedDay) and effective.number
    if not is_numbered and (others := chosen.others_of_its_date()):
        message = _(
            "Several releases take effect on {day}, each with its own notices and proof. "
            "Run this for each that you mean: {options}."
        )
        each = sorted((chosen, *others), key=lambda one: one.release.entry)
        options = ", ".join(f"`--effective {one.numbered_name}`" for one in each)
        day = chosen.release.effective_from
        raise refusal("which-release", message.format(day=day, options=options))
    if prepared and not chosen.prepared:
        chosen.refuse_withdrawn()
        chosen.record().refuse_if_ahead_of(None)
        message = _(
            "No campaign is prepared for the release of {day}. "
            "Run `aszf notify prepare -p {id} --subscribers FILE` first."
        )
        day = chosen.release.effective_from
        raise refusal("no-campaign", message.format(day=day, id=provider_id))
    return chosen
