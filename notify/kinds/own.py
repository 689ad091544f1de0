"""A kind of notice that the workspace defines itself, in a wording file headed by settings."""

import re
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import model_validator

from builder.findings import Origin, refusal, suggestion
from builder.messages import _
from builder.resolve.parameters import Values
from builder.settings.fields import Count, Day, Identifier, Line, Settings, between
from builder.settings.provider import Provider, Service
from builder.settings.toml import line_of, parse_settings
from notify.delivery.subscribers import cells
from notify.delivery.subscribers.addresses import PostalAddress
from notify.kinds.rule import DueNotice, RowProblem, Rule, SentDays, Subscription
from notify.kinds.tariffs import Tariffs

_HEAD = re.compile(r"\s*^\+\+\+ *$(.*?)^\+\+\+ *$", re.S | re.M)
_COMMENT = re.compile(r"<!--.*?-->", re.S)
# "{{ column.megszunes_oka | lower }}" or "::: when subscriber.city"
_EXPRESSION = re.compile(r"\{\{.*?\}\}|^ *:::.*$|when=\"[^\"]*\"", re.M)
# "column.megszunes_oka" or "subscriber.name"
_PERSONAL = re.compile(r"(?<![\w.])(column|subscriber)\.(\w+)")
_SUBSCRIBER = ("id", "name", "address", "plans")


class NoticeSettings(Settings):
    """The settings at the top of an own notice's wording file: its day and who gets it."""

    day: Day | None = None
    """The day of the event that the notice announces."""
    day_column: Line = ""
    """The title of the list's column that gives each subscriber's day, instead of `day`."""
    lead_days: Annotated[Count, between(0, 365)] = 0
    """How many days before its day the notice must go out."""
    revision: Annotated[Count, between(1, 99)] = 1
    """The version of the text. Raising it sends the notice again to those who had an older one."""
    services: tuple[Service, ...] = ()
    plans: tuple[Identifier, ...] = ()
    audience: Literal["residential", "business", "both"] = "both"

    @model_validator(mode="after")
    def _has_one_day(self) -> Self:
        if bool(self.day) == bool(self.day_column):
            raise ValueError(_("Give either `day` or `day_column`."))
        return self


def split_settings(source: str, file: str) -> tuple[NoticeSettings, str]:
    """Split an own notice's file into its settings, between two lines of +++, and its text.

    Empty lines take the settings' place in the text, so that line numbers stay right.
    """
    if not (head := _HEAD.match(source)):
        message = _(
            "A notice of your own starts with its settings between two lines of +++, like "
            "`day = 2027-03-10` and `lead_days = 15`. Add them."
        )
        raise refusal("wording", message, Origin(file, 1))
    before = "\n" * source.count("\n", 0, head.start(1))
    settings = parse_settings(NoticeSettings, before + head[1], file)
    return settings, "\n" * head[0].count("\n") + source[head.end() :]


class OwnNoticeFacts(NamedTuple):
    """What differs between subscribers in an own notice: its day, and the cells that it prints."""

    day: date
    values: tuple[str, ...]


class OwnNotice(Rule[OwnNoticeFacts]):
    """The rule of a notice that the workspace defines itself, such as one of planned maintenance.

    Each subscriber whom its settings select gets it once for each day and revision.
    """

    can_be_revised = True

    def __init__(self, provider: Provider, tariffs: Tariffs, source: str, file: str) -> None:
        super().__init__(provider, tariffs)
        self.settings, text = split_settings(source, file)
        for plan in self.settings.plans:
            if plan not in tariffs.current.plans:
                message = _('The version in force has no plan "{plan}". Correct it.')
                message = message.format(plan=plan) + suggestion(plan, tariffs.current.plans)
                raise refusal("unknown-plan", message, Origin(file, line_of(source, ["plans"])))
        if self.settings.day and self.settings.day < self.today:
            message = _("The notice's day, {day}, has passed. Give the new one.")
            origin = Origin(file, line_of(source, ["day"]))
            raise refusal("settings", message.format(day=self.settings.day), origin)
        # Only the printed cells become facts, so subscribers who agree in them share a document.
        used = _PERSONAL.findall("\n".join(_EXPRESSION.findall(_COMMENT.sub("", text))))
        self._columns = sorted({name for table, name in used if table == "column"})
        self._fields = [name for name in _SUBSCRIBER if ("subscriber", name) in used]
        self.printed = [*filter(None, [self.settings.day_column]), *self._columns]
        settings = self.settings
        self.by_plan = bool(settings.plans or settings.services or settings.audience != "both")
        self.prints_cells = bool(self._columns or self._fields)

    def find_due(
        self, held: Sequence[Subscription], told: SentDays
    ) -> Iterator[DueNotice[OwnNoticeFacts] | RowProblem]:
        settings = self.settings
        seen: dict[OwnNoticeFacts, str] = {}
        for one in self.with_services(held, *settings.services) if settings.services else held:
            if not self._is_addressed(one):
                continue
            row = one.row
            values = row.printed.split("\n") if self.printed else []
            try:
                day = settings.day or cells.day(values.pop(0))
            except ValueError:
                yield RowProblem(row.number, "bad-day")
                continue
            if day is None or day.year > 2098:
                continue
            address = PostalAddress(row.postal_code, row.city, row.street, row.country)
            own = dict(zip(_SUBSCRIBER, (row.id, row.name, address.line, row.plans), strict=True))
            facts = OwnNoticeFacts(day, (*values, *(own[name] for name in self._fields)))
            if facts in seen:
                continue
            # Two of a subscriber's contracts may have different values for one day.
            earlier = sum(other.day == day for other in seen)
            occasion = seen[facts] = f"{day}/{earlier + 1}" if earlier else str(day)
            if settings.revision > 1:
                occasion += f"#{settings.revision}"
            if occasion in told:
                continue
            if day < self.today:
                yield RowProblem(row.number, "day-passed")
                continue
            by = day - timedelta(settings.lead_days)
            if by < self.today:
                yield RowProblem(row.number, "short-lead")
            yield DueNotice(occasion, facts, by, day)

    def _is_addressed(self, one: Subscription) -> bool:
        """Whether a contract fits the notice's `plans` and `audience`. An unknown plan fits any."""
        plans, audience = self.settings.plans, self.settings.audience
        has_plan = not plans or one.plans is None or any(key in plans for key in one.plans)
        return has_plan and (audience == "both" or one.may_be(audience, self.tariffs.current))

    def values(self, facts: OwnNoticeFacts) -> Values:
        count = len(self._columns)
        return {
            "day": facts.day,
            "column": dict(zip(self._columns, facts.values[:count], strict=True)),
            "subscriber": dict(zip(self._fields, facts.values[count:], strict=True)),
        }
