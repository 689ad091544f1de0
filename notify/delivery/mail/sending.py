"""Sending a campaign's waiting e-mails over several connections.

Each connection commits the server's answer before it starts its next message. A killed run has
therefore at most one unrecorded message per connection, and has skipped nobody.
"""

import threading
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from datetime import date
from itertools import chain
from time import monotonic, sleep

from builder.findings import refusal
from builder.law.deadlines import now
from builder.messages import _
from builder.runtime.progress import Progress
from notify.delivery.journal.records import JournalEvent, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.lead_time import checked_against_clock, is_late, too_late
from notify.delivery.mail.connection import Connection, SendOutcome, ServerUnavailable, unreachable
from notify.delivery.mail.mailing import Mailing
from notify.delivery.mail.replies import without_addresses
from notify.delivery.mail.server import Server

PAUSES: tuple[float, ...] = (1, 3, 10)
"""The seconds to wait before each retry. An e-mail deferred every time waits for the next run."""

REJECTIONS_IN_A_ROW = 200
"""The run stops after this many rejected mailboxes in a row.

So many mean a fault on the sender's side, and going on would move everybody to post.
"""

REFUSALS_IN_A_ROW = 3
"""The run stops after this many refusals in a row that have no clear cause.

Fewer may be about single addresses.
"""

_KEPT_REPLIES = 5


@dataclass(frozen=True, slots=True)
class SendOptions:
    """The limits and callbacks for one run of sending e-mails."""

    connections: int
    rate: float | None
    """The most messages a second, over all connections; None for no limit."""
    today: date | None
    """The day given with --today. With None each message reads the clock, as midnight may pass."""
    late: bool
    """Whether notices may be sent after their deadline."""
    check: Callable[[], None]
    """A check that is called about twice a second, and stops the run by raising a refusal."""
    progress: Progress
    max_messages: int | None
    """How many more messages the daily limit allows; None for no limit."""
    checkpoint: Callable[[], None]
    """A callback to save progress, called about twice a second between journal transactions."""


@dataclass(slots=True)
class SendCounts:
    """How many e-mails one run sent, and how many the server rejected."""

    sent: int = 0
    rejected: int = 0
    replies: Counter[str] = field(default_factory=Counter)
    """Counts of the first few different replies to e-mails not taken, with addresses removed."""


def send_waiting(
    journal: Journal, mailing: Mailing, server: Server, options: SendOptions
) -> SendCounts:
    """Send the journal's waiting e-mails, and record each reply.

    A rejected subscriber moves to post. One who is neither sent nor rejected goes on waiting.
    """
    return _SendingRun(journal, mailing, server, options).run()


class _SendingRun:
    """One run of sending the waiting e-mails, with a thread for each connection."""

    def __init__(
        self, journal: Journal, mailing: Mailing, server: Server, options: SendOptions
    ) -> None:
        self._journal, self._mailing, self._server, self._options = (
            journal,
            mailing,
            server,
            options,
        )
        self._total = journal.count("email")
        self._counts = SendCounts()
        self._restored = journal.restorations()
        self._refused: set[int] = set()
        self._under_way = 0
        self._lock = threading.Lock()
        self._stop = threading.Event()
        self._next_start = 0.0
        self._in_a_row: Counter[str] = Counter()

    def run(self) -> SendCounts:
        count = min(self._options.connections, self._total)
        connections = [Connection(self._server, self._mailing.sender) for _each in range(count)]
        try:
            self._try_first(connections[0])
            usable = connections
            for pause in (0, *PAUSES):
                if self._journal.count("email") == len(self._refused) or self._limit_reached():
                    break
                sleep(pause)
                usable = self._one_pass(usable)
        finally:
            for connection in connections:
                connection.close()
        return self._counts

    def _limit_reached(self) -> bool:
        max_messages = self._options.max_messages
        return max_messages is not None and self._counts.sent + self._under_way >= max_messages

    def _try_first(self, connection: Connection) -> None:
        """Open one connection before the others, so that a wrong password is tried only once."""
        for pause in (*PAUSES, None):
            try:
                connection.open()
                return
            except ServerUnavailable as fault:
                if pause is None or not fault.answered:
                    raise unreachable(self._server, fault) from None
                sleep(pause)

    def _one_pass(self, connections: list[Connection]) -> list[Connection]:
        """Try to send every waiting e-mail once; return the connections that still work."""
        # Those refused in an earlier run go last, so that they cannot stop everybody after them.
        queue = chain(
            self._journal.in_state("email", "cause != 'refused'"),
            self._refused_earlier(),
        )
        waiting = (one for one in queue if one.serial not in self._refused)
        with ThreadPoolExecutor(len(connections)) as pool:
            try:
                work = {pool.submit(self._work, one, waiting): one for one in connections}
                while True:
                    done, running = wait(work, 0.5, FIRST_EXCEPTION)
                    faults = [future.result() for future in done]
                    self._options.progress(self._counts.sent + self._counts.rejected, self._total)
                    if not running:
                        break
                    self._options.check()
                    with self._lock:
                        self._options.checkpoint()
            except BaseException:
                self._stop.set()
                raise
        if faults[0] and all(faults):
            raise unreachable(self._server, faults[0])
        return [connection for future, connection in work.items() if not future.result()]

    def _refused_earlier(self) -> Iterator[Subscriber]:
        """Yield the subscribers whose e-mail was refused before, the least recently tried first."""
        yield from list(
            self._journal.select(
                "state = 'email' AND cause = 'refused' "
                "ORDER BY (SELECT max(number) FROM events WHERE serial = subscribers.serial)"
            )
        )

    def _work(
        self, connection: Connection, waiting: Iterator[Subscriber]
    ) -> ServerUnavailable | None:
        try:
            while not self._stop.is_set():
                with self._lock:
                    subscriber = None if self._limit_reached() else next(waiting, None)
                    if subscriber is None:
                        break
                    self._under_way += 1
                try:
                    self._deliver(connection, subscriber)
                finally:
                    with self._lock:
                        self._under_way -= 1
        except ServerUnavailable as fault:
            # A server may allow fewer connections than were asked for.
            return fault
        except BaseException:
            self._stop.set()
            raise
        return None

    def _deliver(self, connection: Connection, subscriber: Subscriber) -> None:
        for pause in (0, *PAUSES, None):
            if self._stop.wait(self._rate_delay()):
                return
            moment = now()
            day = self._options.today or moment.date()
            if not self._options.late and is_late(self._journal, subscriber, day):
                raise too_late(self._journal, subscriber)
            with self._lock:  # The notice may have to be read from the journal.
                identity, message = self._mailing.write(
                    subscriber, self._journal.token, moment, self._restored[subscriber.serial]
                )
            try:
                outcome = connection.send(subscriber.email, message)
            except ServerUnavailable:
                if pause is None:
                    raise
                self._stop.wait(pause)
                continue
            accepted = now()
            # Without --today, a message that crosses midnight belongs to the day of the reply.
            day = self._options.today or accepted.date()
            event = JournalEvent(
                *(subscriber.serial, outcome.kind, accepted.isoformat(), day.isoformat()),
                *(subscriber.variant, subscriber.email, identity, str(self._server)),
                reply=outcome.reply,
                late=is_late(self._journal, subscriber, day),
            )
            self._record(subscriber, outcome, event)
            return

    def _rate_delay(self) -> float:
        """Reserve the next start time under the rate limit, and return the seconds until then."""
        if not self._options.rate:
            return 0
        with self._lock:
            start = max(self._next_start, monotonic())
            self._next_start = start + 1 / self._options.rate
        return start - monotonic()

    def _record(self, subscriber: Subscriber, outcome: SendOutcome, event: JournalEvent) -> None:
        if outcome.kind == "sent":
            event = checked_against_clock(self._journal, subscriber, event)
            subscriber = subscriber._replace(state="sent", cause="", late=event.late)
        elif outcome.kind == "rejected":
            subscriber = subscriber.by_post("rejected")
        else:
            subscriber = subscriber._replace(cause=outcome.kind)
        with self._lock:
            with self._journal.transaction():
                self._journal.update([subscriber], [event])
            self._count_outcome(subscriber, outcome)

    def _count_outcome(self, subscriber: Subscriber, outcome: SendOutcome) -> None:
        """Count one message's outcome; stop the run if the replies show a sender's fault."""
        counts, in_a_row = self._counts, self._in_a_row
        if outcome.kind == "sent":
            counts.sent += 1
            in_a_row.clear()
            return
        if outcome.kind == "refused":
            self._refused.add(subscriber.serial)
        if outcome.fault:
            raise outcome.fault
        reply = without_addresses(outcome.reply, subscriber.email)
        if reply in counts.replies or len(counts.replies) < _KEPT_REPLIES:
            counts.replies[reply] += 1
        in_a_row[outcome.kind] += 1
        if outcome.kind == "rejected":
            counts.rejected += 1
        if in_a_row["rejected"] >= REJECTIONS_IN_A_ROW:
            message = _(
                'The server rejected {count} e-mails in a row, the last with "{reply}". Those '
                "subscribers get a letter, unless you take them back with `aszf notify email "
                "--all`. Find the cause, then send again to go on."
            )
            raise refusal("smtp-refused", message.format(count=REJECTIONS_IN_A_ROW, reply=reply))
        if in_a_row["refused"] >= REFUSALS_IN_A_ROW:
            message = _(
                'The server refused {count} e-mails in a row, the last with "{reply}". They go on '
                "waiting for e-mail. Find the cause and send again, or print letters with "
                "`aszf notify letters --waiting`."
            )
            raise refusal("smtp-refused", message.format(count=REFUSALS_IN_A_ROW, reply=reply))
