"""Entering a subscriber list for a kind other than a change. Only those due a notice are stored."""

from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from notify.delivery.journal.records import Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.journal.variants import forget_unused
from notify.delivery.list_loader import ListLoader, ListRemark
from notify.delivery.routing import route
from notify.delivery.subscribers import cells
from notify.delivery.subscribers.merging import ListedSubscriber
from notify.delivery.subscribers.plans import BEFORE_OPTIONS, PlanDoubts, PlanMatcher
from notify.delivery.subscribers.rows import ListRow
from notify.kinds.rule import DueNotice, RowProblem, Rule, SentDays, Subscription
from notify.kinds.writing import KindNoticeWriter

_WAITING = ("email", "post", "action")
_DONE = ("printed", "sent", "posted")
_UNUSABLE = ("bad-term-end", "bad-day", "too-few-reminders", "term-ended")
_RECENT_DAYS = 30
"""For this many days after a notice, a changed address is reported as a possible correction.

A later change is taken for a move.
"""
_LAST_DAY = (
    "SELECT day FROM events WHERE serial = ? AND kind IN ('printed', 'sent', 'posted') "
    "ORDER BY number DESC"
)
_CAME_BACK = (
    "SELECT 1 FROM subscribers JOIN events USING (serial) "
    "WHERE id = ? AND address = ? AND kind IN ('rejected', 'bounced')"
)


class KindListLoader(ListLoader):
    """Enters a subscriber list for a kind other than a change: a journal row for each due notice.

    `basis` is a hash of what the notices are made from, so that sending can tell if that changed.
    """

    always_excludes_missing = True

    def __init__(
        self,
        journal: Journal,
        rule: Rule[Any],
        writer: KindNoticeWriter,
        matcher: PlanMatcher,
        basis: str,
    ) -> None:
        super().__init__(journal, rule.today)
        self._rule, self._writer, self._basis = rule, writer, basis
        self._matcher, self._identify = matcher, lru_cache(maxsize=4096)(self._plans_in)
        self._on_sale = {key for key, plan in rule.tariffs.current.plans.items() if not plan.closed}
        self.subscribers = 0

    def _enter(
        self,
        key: str,
        listed: ListedSubscriber,
        rows: list[ListRow],
        known: list[Subscriber],
        others: list[ListRow],
    ) -> None:
        self.subscribers += 1
        held = [self._subscription(row) for row in (*others, *rows)]
        days = {one.serial: self._dispatch_day(one) for one in known if one.state in _DONE}
        told = {one.occasion: days[one.serial] for one in known if one.serial in days}
        open_rows = {one.occasion: one for one in known if one.serial not in days}
        unreported, is_due = listed.fault, False
        for answer in self._rule.find_due(held, told):
            if isinstance(answer, RowProblem):
                if answer.cause == "leaving":
                    # A stored contract has no ending day, and must bring no reminder later.
                    rows = [row for row in rows if row.number != answer.row]
                unusable = answer.cause in _UNUSABLE
                self._remarks.append(ListRemark(answer.row, key, answer.cause, "", unusable))
                continue
            new = self._make_due(key, listed, known, open_rows.pop(answer.occasion, None), answer)
            self._report_due(new, key, listed, held)
            unreported, is_due = "", True
        if is_due:
            self._store_contracts(known[0].id or key if known else key, rows)
        if days and (self.today - days[last := max(days)]).days <= _RECENT_DAYS:
            self._report_corrected(next(one for one in known if one.serial == last), listed)
        if self._rule.can_be_revised and self._holds_old_text(held, known):
            self._remark([(listed.row, key, "old-text")])
        for old in open_rows.values():
            self._leave_out(old, "not-due", listed.row)
        if unreported:
            self._remarks.append(ListRemark(listed.row, key, unreported, "", True))
        for old in () if listed.fault else known:
            if old.state == "printed":
                before = {
                    one.occasion: days[one.serial]
                    for one in known[: known.index(old)]
                    if one.serial in days
                }
                self._check_printed(old, listed, held, before)
            elif old.state == "sent" and old is known[-1] and old.address != listed.address:
                # Should it bounce, the letter needs the newest address.
                self._changed.append(old._replace(**listed.address._asdict()))

    def _holds_old_text(self, held: Sequence[Subscription], known: Sequence[Subscriber]) -> bool:
        """Whether a notice sent to this subscriber differs from what would be written today."""
        sent = {one.occasion: one.variant for one in known if one.state in ("sent", "posted")}
        return bool(sent) and any(
            isinstance(one, DueNotice)
            and one.occasion in sent
            and self._writer.variant(one.facts)[0] != sent[one.occasion]
            for one in self._rule.find_due(held, {})
        )

    def _plans_in(self, cell: str, audience: str) -> tuple[tuple[str, ...], PlanDoubts]:
        own, plans = cells.audience(audience), self._rule.tariffs.current.plans
        barred = [key for key, plan in plans.items() if own and plan.audience not in ("both", own)]
        return self._matcher.identify(cell, barred)

    def _subscription(self, row: ListRow) -> Subscription:
        named, doubts = self._identify(row.plans, row.audience)
        options = tuple(key for key in named if key in self._rule.tariffs.current.options)
        plans = tuple(key for key in named if key not in options) if options else named
        known = plans if row.plans.partition(BEFORE_OPTIONS)[0] and not doubts else None
        return Subscription(row, known, self._identify(row.recommended, row.audience)[0], options)

    def _dispatch_day(self, one: Subscriber) -> date:
        """The day of a notice's dispatch; for a letter that is not yet posted, of its printing."""
        return date.fromisoformat(self.journal.db.execute(_LAST_DAY, (one.serial,)).fetchone()[0])

    def _make_due(
        self,
        key: str,
        listed: ListedSubscriber,
        known: Sequence[Subscriber],
        old: Subscriber | None,
        due: DueNotice[Any],
    ) -> Subscriber:
        """Render a due notice, and queue its journal row; `old` is the occasion's unsent row."""
        variant, fault = "", listed.fault
        if not fault:
            variant, fault, place = self._writer.variant(due.facts)
            if place:
                self._remarks.append(ListRemark(listed.row, key, fault, place, True))
        new = self._subscriber(
            key, listed, [*known, old] if old else known, old.serial if old else 0
        )
        # An address that never bounced is used again, even if a letter was once asked for.
        asked_for = not old and new.failed_email
        if asked_for and not self.journal.db.execute(_CAME_BACK, (new.id, asked_for)).fetchone():
            new = new._replace(failed_email="")
        new = new._replace(
            variant=variant,
            occasion=due.occasion,
            due=str(due.by or ""),
            until=str(due.until or ""),
        )
        new = route(new, fault)
        if old:
            self._changed.append(new)
        else:
            self._new.append(new)
            self.added += 1
        return new

    def _report_due(
        self, new: Subscriber, key: str, listed: ListedSubscriber, held: Sequence[Subscription]
    ) -> None:
        if new.cause != "bad-value":
            self._report(new, key, listed)
        for row, _plans, recommended, _options in held:
            for _cause, name in (
                self._identify(row.plans, row.audience)[1] if self._rule.by_plan else ()
            ):
                self._remarks.append(ListRemark(row.number, key, "plan-not-known", name, False))
            unknown = self._identify(row.recommended, row.audience)[1]
            if unknown or not self._on_sale.issuperset(recommended):
                self._remark([(row.number, key, "not-on-sale")])

    def _check_printed(
        self,
        old: Subscriber,
        listed: ListedSubscriber,
        held: Sequence[Subscription],
        before: SentDays,
    ) -> None:
        """Mark and report a printed letter as outdated if its address or text is out of date.

        It stays in its batch, since it may have been posted already.
        """
        fits = (old.name, old.address) == (listed.name, listed.address) and any(
            isinstance(one, DueNotice)
            and one.occasion == old.occasion
            and self._writer.variant(one.facts)[0] == old.variant
            for one in self._rule.find_due(held, before)
        )
        self._changed.append(old._replace(list=self.number, cause="" if fits else "outdated"))
        if not fits:
            self._remarks.append(
                ListRemark(listed.row, old.id or "", "outdated", str(old.batch), False)
            )

    def _leave_out(self, old: Subscriber, cause: str, row: int) -> None:
        if old.state == "printed":
            self._changed.append(old._replace(cause="outdated"))
            self._remarks.append(ListRemark(0, old.id or "", "outdated", str(old.batch), False))
        elif old.state in _WAITING:
            if old.until and old.until < str(self.today):
                cause = "missed"
                self._remarks.append(ListRemark(0, old.id or "", cause, "", True))
            self._changed.append(old._replace(state="unaffected", variant="", cause=cause))

    def _may_be_due(self, row: ListRow) -> bool:
        return any(
            isinstance(one, DueNotice) for one in self._rule.find_due([self._subscription(row)], {})
        )

    def finish(self) -> None:
        db = self.journal.db
        db.execute(
            "DELETE FROM subscribers WHERE id IS NULL AND list < ? "
            f"AND list NOT IN {self._kept_lists_sql}",
            (self.number,),
        )
        db.execute(
            "UPDATE lists SET next_day = ?, basis = ? WHERE number = ?",
            (str(self._rule.next_run or ""), self._basis, self.number),
        )
        forget_unused(db)
