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
from builder.progress import Progress
from notify.delivery.journal.records import Event, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.lead_time import is_late, judged, too_late
from notify.delivery.mail.connection import Connection, Outcome, Unavailable, unreachable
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
class Terms:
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
    most: int | None
    """How many more messages the daily limit allows; None for no limit."""
    checkpoint: Callable[[], None]
    """A callback to save progress, called about twice a second between journal transactions."""


@dataclass(slots=True)
class Tally:
    """How many e-mails one run sent, and how many the server rejected."""

    sent: int = 0
    rejected: int = 0
    replies: Counter[str] = field(default_factory=Counter)
    """Counts of the first few different replies to e-mails not taken, with addresses removed."""


def send_waiting(journal: Journal, mailing: Mailing, server: Server, terms: Terms) -> Tally:
    """Send the journal's waiting e-mails, and record each reply.

    A rejected subscriber moves to post. One who is neither sent nor rejected goes on waiting.
    """
    return _Run(journal, mailing, server, terms).run()


class _Run:
    """One run of sending the waiting e-mails, with a thread for each connection."""

    def __init__(self, journal: Journal, mailing: Mailing, server: Server, terms: Terms) -> None:
        self._journal, self._mailing, self._server, self._terms = journal, mailing, server, terms
        self._total = journal.count("email")
        self._tally = Tally()
        self._restored = journal.restorations()
        self._refused: set[int] = set()
        self._under_way = 0
        self._lock = threading.Lock()
        self._stop = threading.Event()
        self._next_start = 0.0
        self._in_a_row: Counter[str] = Counter()

    def run(self) -> Tally:
        count = min(self._terms.connections, self._total)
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
        return self._tally

    def _limit_reached(self) -> bool:
        most = self._terms.most
        return most is not None and self._tally.sent + self._under_way >= most

    def _try_first(self, connection: Connection) -> None:
        """Open one connection before the others, so that a wrong password is tried only once."""
        for pause in (*PAUSES, None):
            try:
                connection.open()
                return
            except Unavailable as fault:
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
                    self._terms.progress(self._tally.sent + self._tally.rejected, self._total)
                    if not running:
                        break
                    self._terms.check()
                    with self._lock:
                        self._terms.checkpoint()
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

    def _work(self, connection: Connection, waiting: Iterator[Subscriber]) -> Unavailable | None:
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
        except Unavailable as fault:
            # A server may allow fewer connections than were asked for.
            return fault
        except BaseException:
            self._stop.set()
            raise
        return None

    def _deliver(self, connection: Connection, subscriber: Subscriber) -> None:
        for pause in (0, *PAUSES, None):
            if self._stop.wait(self._turn()):
                return
            moment = now()
            day = self._terms.today or moment.date()
            if not self._terms.late and is_late(self._journal, subscriber, day):
                raise too_late(self._journal, subscriber)
            with self._lock:  # The notice may have to be read from the journal.
                identity, message = self._mailing.write(
                    subscriber, self._journal.token, moment, self._restored[subscriber.serial]
                )
            try:
                outcome = connection.send(subscriber.email, message)
            except Unavailable:
                if pause is None:
                    raise
                self._stop.wait(pause)
                continue
            accepted = now()
            # Without --today, a message that crosses midnight belongs to the day of the reply.
            day = self._terms.today or accepted.date()
            event = Event(
                *(subscriber.serial, outcome.kind, accepted.isoformat(), day.isoformat()),
                *(subscriber.variant, subscriber.email, identity, str(self._server)),
                reply=outcome.reply,
                late=is_late(self._journal, subscriber, day),
            )
            self._record(subscriber, outcome, event)
            return

    def _turn(self) -> float:
        """Reserve the next start time under the rate limit, and return the seconds until then."""
        if not self._terms.rate:
            return 0
        with self._lock:
            start = max(self._next_start, monotonic())
            self._next_start = start + 1 / self._terms.rate
        return start - monotonic()

    def _record(self, subscriber: Subscriber, outcome: Outcome, event: Event) -> None:
        if outcome.kind == "sent":
            event = judged(self._journal, subscriber, event)
            subscriber = subscriber._replace(state="sent", cause="", late=event.late)
        elif outcome.kind == "rejected":
            subscriber = subscriber.by_post("rejected")
        else:
            subscriber = subscriber._replace(cause=outcome.kind)
        with self._lock:
            with self._journal.transaction():
                self._journal.update([subscriber], [event])
            self._count(subscriber, outcome)

    def _count(self, subscriber: Subscriber, outcome: Outcome) -> None:
        """Count one message's outcome; stop the run if the replies show a sender's fault."""
        tally, in_a_row = self._tally, self._in_a_row
        if outcome.kind == "sent":
            tally.sent += 1
            in_a_row.clear()
            return
        if outcome.kind == "refused":
            self._refused.add(subscriber.serial)
        if outcome.fault:
            raise outcome.fault
        reply = without_addresses(outcome.reply, subscriber.email)
        if reply in tally.replies or len(tally.replies) < _KEPT_REPLIES:
            tally.replies[reply] += 1
        in_a_row[outcome.kind] += 1
        tally.rejected += outcome.kind == "rejected"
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
