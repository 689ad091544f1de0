"""The base class of the rules that decide who is due a kind of notice, and the types they use."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from datetime import date
from functools import cache, partial
from typing import ClassVar, Generic, NamedTuple, TypeVar

from builder.findings import Finding
from builder.resolve.parameters import Values
from builder.settings.prices import PriceList
from builder.settings.provider import Provider
from notify.delivery.subscribers import cells
from notify.delivery.subscribers.rows import ListRow
from notify.kinds.advice import is_advice_certain
from notify.kinds.tariffs import Tariffs

Facts = TypeVar("Facts", bound=Hashable)

SentDays = Mapping[str, date]
"""The days on which one subscriber was sent notices of a kind, by occasion."""


class Subscription(NamedTuple):
    """One contract of a subscriber: its row in the list, with the plans recognised in it."""

    row: ListRow
    plans: tuple[str, ...] | None
    """The ids of the row's plans; None if it names no plan, or an unknown or ambiguous one."""
    recommended: tuple[str, ...]
    """The ids of the plans that the list recommends to the subscriber."""
    options: tuple[str, ...] = ()
    """The ids of the add-ons that the row names."""

    def may_be(self, audience: str, prices: PriceList) -> bool:
        """Whether the subscriber may belong to `audience`, "residential" or "business".

        The row's own cell decides, and else the audience of its plans. If both are unknown, they
        may.
        """
        if stated := cells.audience(self.row.audience):
            return stated == audience
        plans = [prices.plans[key] for key in self.plans or ()]
        return not plans or any(plan.audience in ("both", audience) for plan in plans)

    @property
    def signed(self) -> date | None:
        try:
            return cells.day(self.row.signed)
        except ValueError:
            return None

    def ends_by(self, day: date) -> bool:
        """Whether the list says that the contract ends on or before that day."""
        try:
            return (cells.day(self.row.ended) or date.max) <= day
        except ValueError:
            return False


class DueNotice(NamedTuple, Generic[Facts]):
    """A notice that one subscriber must be sent now."""

    occasion: str
    """Which notice of its kind this is, like "2027-Q1". A subscriber gets one for each occasion."""
    facts: Facts
    """All that the notice's text depends on. Subscribers with equal facts share one document."""
    by: date | None = None
    """The last day on which the notice is in time, if it has a deadline."""
    until: date | None = None
    """The last day on which the notice's content is true. After it the notice is not sent."""


class RowProblem(NamedTuple):
    """A problem that a rule found in a row of the list: the row's number and the cause's code."""

    row: int
    cause: str


class UnwritableNotice(Exception):
    """Raised when a notice would be wrong or incomplete, with a cause like "no-price"."""


class Rule(ABC, Generic[Facts]):
    """Decides who is due one kind of notice and when, and gives the values for its wording."""

    required_fields: ClassVar[tuple[str, ...]] = ()
    """The otherwise optional fields for which the subscriber list must have a column."""
    by_plan = True
    """Whether a subscriber's plans affect who gets the notice or what it says."""
    printed: Sequence[str] = ()
    """The titles of further list columns whose cells the notice prints."""
    can_be_revised = False
    """Whether to report subscribers who were sent a text that differs from the present one."""

    def __init__(self, provider: Provider, tariffs: Tariffs) -> None:
        self.provider, self.tariffs, self.today = provider, tariffs, tariffs.today
        self.is_advice_certain = cache(partial(is_advice_certain, tariffs.current))
        """Tells, for a plan's id, whether there is enough data to name its best similar plan."""
        self.last_run: date | None = None
        """The export day of the previous subscriber list of this kind; None at the first run."""
        self.next_run: date | None = None
        """The first day after today on which a subscriber seen so far becomes due a notice."""

    @classmethod
    def first_run(cls, provider: Provider, prices: PriceList, today: date) -> date | None:
        """The day from which a provider should first send this kind; None if it need not."""
        return None

    @abstractmethod
    def find_due(
        self, held: Sequence[Subscription], told: SentDays
    ) -> Iterator[DueNotice[Facts] | RowProblem]:
        """Yield the notices that one subscriber is due today, and any problems with their rows.

        `held` are their contracts, and `told` the days of the notices that they have had.
        """

    def values(self, facts: Facts) -> Values:
        """The values that the wording can print for `facts`, besides the provider's own."""
        return {}

    def findings(self, subscribers: int) -> Iterator[Finding]:
        """Warnings about the list as a whole, once all of its `subscribers` have been entered."""
        return iter(())

    def note_due_day(self, day: date) -> None:
        """Note that somebody becomes due on `day`; `next_run` keeps the earliest such day."""
        self.next_run = min(day, self.next_run or day)

    def with_services(self, held: Sequence[Subscription], *services: str) -> list[Subscription]:
        """The contracts in `held` that include one of `services`.

        A contract with an unknown plan counts if the provider sells one of them.
        """
        plans = self.tariffs.current.plans
        sold = any(getattr(self.provider.services, service) for service in services)
        return [
            one
            for one in held
            if (
                sold
                if one.plans is None
                else any(service in plans[key].monthly for key in one.plans for service in services)
            )
        ]
