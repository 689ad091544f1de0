"""Entering a subscriber list into the journal: the steps that all kinds of notice share."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from datetime import date
from operator import attrgetter
from typing import NamedTuple

from builder.hungarian.spelling import fold
from builder.law.deadlines import now
from notify.delivery.earlier_lists import (
    EarlierLists,
    ListedContract,
    ListSource,
    earlier_lists,
    kept_contracts,
)
from notify.delivery.journal.records import JournalEvent, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.subscribers.merging import ListedSubscriber, merge, same_contacts, same_person
from notify.delivery.subscribers.plans import PlanDoubts
from notify.delivery.subscribers.rows import SHEET_STEP, ListRow

_CHUNK = 5000
_SKIPPED = ("totals-row", "hidden-row", "former")
_ZEROS = ["0" * count for count in range(13)]
_ANY_FORM = f"id IN ({', '.join('?' * len(_ZEROS))})"
_FIGURE = re.compile(r"\d")
_contract = attrgetter(*ListedContract._fields)


class ListRemark(NamedTuple):
    """A problem found in a row of the subscriber list, for the report that `prepare` writes."""

    row: int
    subscriber: str
    cause: str
    value: str
    """The plan name, batch number or place that the cause's message quotes."""
    unusable: bool
    """Whether the problem is serious, such as a row that cannot be used. These are shown first."""


class ListLoader(ABC):
    """Enters one subscriber list into the journal, subscriber by subscriber.

    It collects the changes and writes them a chunk at a time. A subclass decides which notice each
    subscriber gets.
    """

    always_excludes_missing = False
    """Whether waiting subscribers missing from the list are excluded without --exclude-missing."""

    def __init__(self, journal: Journal, today: date) -> None:
        self.journal, self.today = journal, today
        self.number: int = journal.db.execute("SELECT count(*) + 1 FROM lists").fetchone()[0]
        """The number that this list gets in the journal, counting from 1."""
        query = "SELECT coalesce(max(serial), 0) FROM subscribers"
        self.last_known: int = journal.db.execute(query).fetchone()[0]
        """The highest subscriber serial in the journal before this list; 0 if there was nobody."""
        self._earlier, self._replaces_earlier = EarlierLists(), False
        self._kept_lists_sql = "()"
        """The numbers of the earlier lists that this one adds to, as SQL, like "(1, 2)"."""
        self._contracts: list[tuple[object, ...]] = []
        self._outdated: list[tuple[str]] = []
        self._new: list[Subscriber] = []
        self._changed: list[Subscriber] = []
        self._events: list[JournalEvent] = []
        self._remarks: list[ListRemark] = []
        self._serial: int = self.last_known
        self.added = 0

    @abstractmethod
    def _enter(
        self,
        key: str,
        listed: ListedSubscriber,
        rows: list[ListRow],
        known: list[Subscriber],
        others: list[ListRow],
    ) -> None:
        """Decide which notice one subscriber gets, and queue the changes to the journal.

        `key` is their id, `rows` their rows in this list, and `listed` those rows merged. `known`
        are their rows in the journal, oldest first, and `others` their contracts in the earlier
        lists that this one adds to.
        """

    @abstractmethod
    def _leave_out(self, old: Subscriber, cause: str, row: int) -> None:
        """Stop the notice of a subscriber in the journal, for a `cause` such as "former".

        A notice that has gone out stays on record, and a printed letter is reported.
        """

    @abstractmethod
    def _may_be_due(self, row: ListRow) -> bool:
        """Whether a row without a usable id may be due a notice, and so needs action."""

    @abstractmethod
    def finish(self) -> None:
        """Do the last updates once the whole list is written, within the same transaction."""

    def begin(self, source: ListSource) -> None:
        """Find the earlier lists that this list adds to. Its rows must be in the table `listed`."""
        self._earlier, self._replaces_earlier = (
            earlier_lists(self.journal, source, self.today),
            source.replaces_earlier,
        )
        self._kept_lists_sql = f"({', '.join(map(str, self._earlier.kept))})"

    def enter(self, rows: list[ListRow]) -> None:
        """Enter one subscriber from all of their rows in the list, reporting the unusable rows."""
        key = rows[0].id
        if skipped := [row for row in rows if row.fault in _SKIPPED]:
            self._remark((row.number, key, row.fault) for row in skipped)
            if not (rows := [row for row in rows if row.fault not in _SKIPPED]):
                if key and all(row.fault == "former" for row in skipped):
                    self._enter_ended(skipped[0])
                return
        if not key:
            self._enter_without_id(rows[0], rows[0].fault)
            return
        listed = merge(rows)
        for conflicting in listed.conflicting_rows:
            self._enter_without_id(conflicting, "shared-id")
        known = self._find(key, listed.name)
        nothing_else = not (listed.email or any(listed.address) or any(listed.plans))
        if listed.fault == "no-name" and nothing_else and not known:
            # Probably a footer in the id column. Stored under that "id", no list could remove it.
            self._enter_without_id(rows[0], listed.fault)
            return
        own = (
            [row for row in rows if row not in listed.conflicting_rows]
            if listed.conflicting_rows
            else rows
        )
        kept = self._kept_contracts(known)
        if known and not self._may_have_id(listed, own[0], known, elsewhere=bool(kept)):
            self._enter_without_id(next(filter(self._may_be_due, own), own[0]), "shared-id")
            return
        if kept and {one.plans for one in kept} - {*listed.plans}:
            self._remark([(listed.row, key, "added-up")])
        others = [own[0]._replace(ended="", **one._asdict()) for one in kept]
        self._enter(key, listed, own, known, others)

    def _enter_ended(self, row: ListRow) -> None:
        """Leave out a known subscriber whose row says that their contract has ended.

        They stay in if the row has another person's name, or if a list that still counts gives them
        another contract.
        """
        known = self._find(row.id, row.name)
        if not known or (row.name and known[-1].name and not same_person(known[-1].name, row.name)):
            return
        self._store_contracts(known[0].id or "", ())
        if self._kept_contracts(known):
            self._remark([(row.number, row.id, "added-up")])
            return
        for old in known:
            self._leave_out(old._replace(list=self.number), "former", row.number)

    def _may_have_id(
        self,
        listed: ListedSubscriber,
        row: ListRow,
        known: Sequence[Subscriber],
        *,
        elsewhere: bool,
    ) -> bool:
        """Whether the person in the row may use an id that the journal already has.

        They may if they have the known subscriber's name. Under another name they need the same
        contacts, or an id that was given up before anything was sent to it. `elsewhere` says that
        an earlier list which still counts has the id too; another person is then refused.
        """
        old, name = known[-1], listed.name or row.name
        if not (old.name and name) or fold(old.name) == fold(name) or row.fault == "extra-cells":
            return True
        if not same_person(old.name, name):
            given_up = self._replaces_earlier or old.cause in ("former", "excluded")
            free = given_up and not any(self.journal.history(one.serial) for one in known)
            taken = elsewhere and old.cause != "unprintable"  # That cause asks for a new spelling.
            if taken or not (free or same_contacts(listed, old.email, old.address)):
                return False
        self._remark([(listed.row, row.id, "other-name")])
        return True

    def _kept_contracts(self, known: Sequence[Subscriber]) -> list[ListedContract]:
        return kept_contracts(self.journal, known[0].id or "", self._earlier.kept) if known else []

    def _store_contracts(self, key: str, rows: Iterable[ListRow]) -> None:
        """Queue `rows` as the subscriber's contracts, replacing those from the replaced lists."""
        if self.last_known:
            self._outdated.append((key,))
        self._contracts += [(key, self.number, *_contract(row)) for row in rows]

    def _report_corrected(self, old: Subscriber, listed: ListedSubscriber) -> None:
        """Report a subscriber whose notice went to another address than this list gives.

        That notice may never have arrived.
        """
        if old.state == "sent" and listed.email.lower() not in ("", old.email.lower()):
            self._remark([(listed.row, old.id or "", "other-email")])
        elif old.state == "posted" and not listed.address.fault and listed.address != old.address:
            self._remark([(listed.row, old.id or "", "other-address")])

    def _subscriber(
        self, key: str, listed: ListedSubscriber, known: Sequence[Subscriber], serial: int = 0
    ) -> Subscriber:
        """Build a journal row from this list's data, with a new serial unless `serial` is given."""
        return Subscriber(
            serial or self._next_serial(),
            known[0].id if known else key,
            listed.name,
            listed.email,
            *listed.address,
            list=self.number,
            row=listed.row % SHEET_STEP,
            consent=listed.consent,
            failed_email=known[-1].failed_email if known else "",
            phone=listed.phone,
        )

    def _report(self, new: Subscriber, key: str, listed: ListedSubscriber) -> None:
        """Report what is wrong with the name or addresses of a subscriber who is due a notice."""
        if new.state == "action":
            self._remarks.append(ListRemark(listed.row, key, listed.fault or new.cause, "", True))
        elif listed.remarks and new.state in ("email", "post"):
            self._remark((row, key, cause) for row, cause in listed.remarks)
        if new.state == "post" and not (new.country or _FIGURE.search(new.street)):
            self._remark([(listed.row, key, "no-house-number")])

    def _report_plans(self, doubts: PlanDoubts, key: str, rows: Sequence[ListRow]) -> None:
        for cause, plan in doubts:
            row = next((row for row in rows if plan in row.plans), rows[0])
            self._remarks.append(ListRemark(row.number, key, cause, plan, False))

    def _find(self, key: str, name: str) -> list[Subscriber]:
        """Return the journal's rows for the subscriber with id `key`, oldest first.

        Excel drops an id's leading zeros, so 101 also finds 000101 if the name is the same.
        """
        if not self.last_known:
            return []
        exact = sorted(self.journal.select("id = ?", key))
        if not key.isdecimal() or (exact and same_person(exact[-1].name, name)):
            return exact
        known = sorted(self.journal.select(*id_forms(key)))
        same = next((one.id for one in known if same_person(one.name, name)), key)
        return [one for one in known if one.id == same]

    def enter_missing(self) -> None:
        """Report the subscribers of earlier lists who still wait, but are not in this list.

        They are also excluded if this list replaces the earlier ones.
        """
        self.flush()
        for state in ("email", "post", "printed", "action") if self.last_known else ():
            for old in self.journal.in_state(state):
                if old.list == self.number or not old.id:
                    continue
                if kept_contracts(self.journal, old.id, self._earlier.other_sheets):
                    continue
                exclude = (
                    self._replaces_earlier or self.always_excludes_missing
                ) and not self._kept_contracts([old])
                if exclude:
                    self._leave_out(old, "excluded", old.row)
                self._remark([(0, old.id, "excluded" if exclude else "missing")])
                self.flush(_CHUNK)
        if self._replaces_earlier or self.always_excludes_missing:
            self.journal.db.execute(
                f"DELETE FROM contracts WHERE list < ? AND list NOT IN {self._kept_lists_sql}",
                (self.number,),
            )

    def _void(self, old: Subscriber, row: int) -> None:
        """Record and report that a subscriber's printed letter must not be posted."""
        self._remarks.append(ListRemark(row, old.id or "", "letter-void", str(old.batch), False))
        moment = (now().isoformat(), self.today.isoformat())
        void = JournalEvent(
            old.serial, "void", *moment, old.variant, old.address_line, str(old.batch)
        )
        self._events.append(void)

    def _enter_without_id(self, row: ListRow, cause: str) -> None:
        """Report a row without a usable id; store it as needing action if it may be due."""
        self._remarks.append(ListRemark(row.number, row.id, cause, "", True))
        if self._may_be_due(row):
            person = (row.name, row.email, row.postal_code, row.city, row.street, row.country)
            place = (self.number, row.number % SHEET_STEP)
            self._new.append(Subscriber(self._next_serial(), None, *person, *place, cause=cause))

    def _remark(self, remarks: Iterable[tuple[int, str, str]]) -> None:
        self._remarks += [ListRemark(row, key, cause, "", False) for row, key, cause in remarks]

    def _next_serial(self) -> int:
        self._serial += 1
        return self._serial

    def flush(self, least: int = 0) -> bool:
        """Write the queued changes if there are at least `least`; return whether it did."""
        if len(self._new) + len(self._changed) + len(self._remarks) < least:
            return False
        db = self.journal.db
        db.executemany(
            f"DELETE FROM contracts WHERE id = ? AND list NOT IN {self._kept_lists_sql}",
            self._outdated,
        )
        db.executemany("INSERT INTO contracts VALUES (?, ?, ?, ?, ?, ?, ?, ?)", self._contracts)
        self._outdated, self._contracts = [], []
        self.journal.add(self._new)
        self.journal.update(self._changed, self._events)
        db.executemany("INSERT INTO remarks VALUES (?, ?, ?, ?, ?)", self._remarks)
        self._new, self._changed, self._events, self._remarks = [], [], [], []
        return True


def id_forms(key: str) -> tuple[str, *tuple[str, ...]]:
    """An SQL condition, followed by its values, that finds a numeric id with any leading zeros.

    For "101" it finds 101, 0101, 00101 and so on.
    """
    bare = key.lstrip("0")
    return _ANY_FORM, *[zeros + bare for zeros in _ZEROS]
