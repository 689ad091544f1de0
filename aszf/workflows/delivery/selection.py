"""The part of `prepare` that differs between a change and the other kinds of notice."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date

from aszf.workflows.delivery.campaigns import ChangeCampaign
from aszf.workflows.delivery.kinds import KindCampaign
from builder.files.columns import Header
from builder.findings import Finding, Origin, warning
from builder.messages import _
from builder.settings.provider import Provider
from notify.delivery.change_loader import ChangeListLoader
from notify.delivery.journal.variants import StoredVariants
from notify.delivery.lead_time import late_only_by_given_day
from notify.delivery.list_loader import ListLoader
from notify.delivery.notices import NoticeSet, for_kind
from notify.delivery.status import CampaignStatus
from notify.delivery.subscribers.plans import PlanMatcher, VariantChooser
from notify.kinds.loader import KindListLoader
from notify.kinds.writing import KindNoticeWriter


class ChangeSelection:
    """Sets up `prepare` for a change: the plan matcher, the list loader and the final warnings."""

    required_fields: Sequence[str] = ()
    printed: Sequence[str] = ()

    def __init__(self, campaign: ChangeCampaign, provider: Provider, today: date) -> None:
        campaign.refuse_withdrawn()
        self._campaign, self._notices, self._today = campaign, campaign.notices(), today
        self.matcher = VariantChooser(self._notices, provider.delivery.plan_names)

    @contextmanager
    def loader(self) -> Iterator[ListLoader]:
        """Lock the campaign's journal, and give the loader that enters a list into it."""
        release = self._campaign.release
        # No contract can have announced the change before the release was really made.
        released = max(release.released_on, release.recorded.date())
        with self._campaign.for_sending(self._notices) as (journal, notices):
            yield ChangeListLoader(journal, self._today, notices, self.matcher, released)

    def findings(self, status: CampaignStatus, header: Header, origin: Origin) -> Iterator[Finding]:
        notices, has_plans = self._notices, "plans" in header.positions
        if not notices.required:
            message = _("This release only adds a new service, so nobody needs a notice.")
            yield warning("no-notice", message)
        elif not has_plans and {plan[2] for plan in notices.plans} - {notices.general}:
            message = _(
                "The list has no plans column, so everybody gets the notice with every change. "
                "Add one to tell each subscriber only what concerns them."
            )
            yield warning("no-plans", message, origin)
        if has_plans and notices.required and (unseen := self.matcher.unseen_options()):
            message = _(
                "Nobody in the list has these add-ons, so nobody is told of their change: {names}. "
                "Name them beside the plan or in a column `options`, and prepare again."
            )
            yield warning("no-options", message.format(names=", ".join(unseen)), origin)
        if status.days_left < 0 and status.counts.outstanding:
            message = _(
                "Notices had to go out by {day}. Withdraw the release and make it again with a "
                "later date, or send with --late."
            )
            day = status.notify_by
            yield warning("late-notice", late_only_by_given_day(day) or message.format(day=day))


class KindSelection:
    """Sets up `prepare` for a kind other than a change: its rule, list loader and warnings."""

    def __init__(self, campaign: KindCampaign, provider: Provider, today: date) -> None:
        self._campaign, self._wording = campaign, campaign.wording()
        self._basis, tariffs = campaign.basis(), campaign.tariffs(today)
        self._rule = self._wording.rule(provider, tariffs)
        self.required_fields, self.printed = self._rule.required_fields, self._rule.printed
        prices = tariffs.current
        names = {key: prices.name_of(key) for key in (*prices.plans, *prices.options)}
        self.matcher = PlanMatcher(names, provider.delivery.plan_names, prices.options)

    @contextmanager
    def loader(self) -> Iterator[ListLoader]:
        """Lock the campaign's journal, and give the loader that enters a list into it."""
        campaign, rule = self._campaign, self._rule
        with campaign.for_writing(
            NoticeSet(rule.today, True, {}, "", (), campaign.kind)
        ) as journal:
            rule.last_run = journal.last_list()[0]
            writer = KindNoticeWriter(
                campaign.workspace, self._wording, rule, StoredVariants(journal)
            )
            self._loader = KindListLoader(journal, rule, writer, self.matcher, self._basis)
            yield self._loader

    def findings(self, status: CampaignStatus, header: Header, origin: Origin) -> Iterator[Finding]:
        yield from self._rule.findings(self._loader.subscribers)
        if self._rule.by_plan and "plans" not in header.positions:
            message = _(
                "The list has no plans column, so everybody counts as having every service and "
                "plan. Add one to tell only those whom the notice concerns."
            )
            yield warning("no-plans", message, origin)
        if batches := status.unposted_batches:
            message = _(
                "Batches that are printed, but not recorded as posted: {batches}. They prove "
                "nothing until you run `aszf notify posted`."
            ).format(batches=", ".join(map(str, batches)))
            yield warning("batch", for_kind(message, status.kind))


Selection = ChangeSelection | KindSelection
