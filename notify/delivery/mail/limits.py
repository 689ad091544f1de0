"""How much a mail service lets one account send. docs/delivery.md gives the sources."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from email.utils import parseaddr

from builder.findings import Finding, warning
from builder.messages import _
from builder.settings.provider import Provider
from notify.delivery.journal.store import Journal

WINDOW = timedelta(hours=24)
"""The period of a daily sending limit: Microsoft and Google count the last 24 hours."""


@dataclass(frozen=True, slots=True)
class MailLimits:
    """A mail service's limits for one account: e-mails a day, rate and connections at once."""

    daily: int | None = None
    rate: float | None = None
    """The most messages a second; None for no limit."""
    connections: int = 4


_SERVICES = {
    "microsoft-365": MailLimits(10_000, 30 / 60, 3),
    "gmail": MailLimits(500),
    "google-workspace": MailLimits(2_000),
    "google-relay": MailLimits(10_000),
}
_HOSTS = {
    "smtp.office365.com": "microsoft-365",
    "smtp-legacy.office365.com": "microsoft-365",
    "outlook.office365.com": "microsoft-365",
    "smtp.gmail.com": "google-workspace",
    "smtp.googlemail.com": "google-workspace",
    "smtp-relay.gmail.com": "google-relay",
}


def mail_limits_of(provider: Provider, host: str | None = None) -> MailLimits:
    """The sending limits of the provider's mail service.

    The service is the one in the settings, else the one that the server's name `host` belongs to. A
    sender at gmail.com shows Gmail even without a `host`. The setting `daily_limit` overrides the
    service's.
    """
    settings = provider.delivery
    sender = parseaddr(settings.sender or provider.company.email)[1].lower()
    service = _HOSTS.get((host or "").rstrip("."), "")
    if sender.endswith(("@gmail.com", "@googlemail.com")) and (
        host is None or service == "google-workspace"
    ):
        service = "gmail"
    limits = _SERVICES.get(settings.service or service, MailLimits())
    return replace(limits, daily=settings.daily_limit or limits.daily)


def recently_sent(journal: Journal, moment: datetime) -> list[datetime]:
    """The times of the e-mails that still count against a daily limit, oldest first."""
    query = "SELECT at FROM events WHERE kind = 'sent' AND julianday(at) > julianday(?) - 1"
    rows = journal.db.execute(query, (moment.isoformat(),))
    return sorted(datetime.fromisoformat(at) for (at,) in rows)


def limit_warnings(
    limits: MailLimits, waiting: int, days_left: int, *, sent_today: bool = False
) -> Iterator[Finding]:
    """Warn if the daily limit is too low to send all `waiting` e-mails by the deadline.

    `sent_today` says that today's limit is used up already.
    """
    if limits.daily and days_left >= 0:
        sending_days = days_left if sent_today else days_left + 1
        possible = limits.daily * sending_days
        if waiting > possible:
            message = _(
                "The mail service takes {daily} e-mails a day, so at most {possible} of the "
                "{waiting} can go out in time. Use another server, send the rest by post with "
                "`aszf notify letters --waiting`, or release with a later date."
            ).format(daily=limits.daily, possible=possible, waiting=waiting)
            yield warning("daily-limit", message)
