"""Entering a subscriber list for a change of the terms: who gets which variant of the notice."""

from datetime import date

from notify.delivery.journal.records import Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.lead_time import last_day
from notify.delivery.list_loader import ListLoader, ListRemark
from notify.delivery.notices import NoticeSet
from notify.delivery.routing import revise, route, valid_dispatches
from notify.delivery.subscribers.merging import ListedSubscriber, same_person, signed_since
from notify.delivery.subscribers.plans import VariantChooser
from notify.delivery.subscribers.rows import SHEET_STEP, ListRow

_DONE = ("printed", "sent", "posted")


class ChangeListLoader(ListLoader):
    """Enters a subscriber list into the journal of a change, choosing variants and channels.

    A contract signed on or after the day `released` announces the change itself (Eszr. 13. § (2)),
    so its subscriber is sent no late notice.
    """

    def __init__(
        self,
        journal: Journal,
        today: date,
        notices: NoticeSet,
        chooser: VariantChooser,
        released: date,
    ) -> None:
        super().__init__(journal, today)
        self._notices, self._chooser, self._released = notices, chooser, released
        self._overdue = today > last_day(notices.effective)

    def _enter(
        self,
        key: str,
        listed: ListedSubscriber,
        rows: list[ListRow],
        known: list[Subscriber],
        others: list[ListRow],
    ) -> None:
        old = known[0] if known else None
        plans = tuple(dict.fromkeys((*listed.plans, *(row.plans for row in others))))
        # Somebody who takes over an id does not take over its plans.
        same = old and (old.state in _DONE or not listed.name or same_person(old.name, listed.name))
        if old and same and not any(plans):
            plans = tuple(old.plans.split("\n"))
        else:
            self._store_contracts(old.id or key if old else key, rows)
        rows = rows + others
        # A row whose cells may have shifted says nothing reliable about the plans either.
        variant, doubts = self._chooser.choose(("",) if listed.fault == "extra-cells" else plans)
        signed = old.signed if old else ""
        if any(row.signed for row in rows) and not listed.fault:
            signed = str(signed_since(rows, self._released, self.today) or "")
        new = self._subscriber(key, listed, known, old.serial if old else 0)
        new = new._replace(plans="\n".join(plans), variant=variant, signed=signed)
        # Until the deadline, a subscriber whose contract announced the change gets the notice too.
        if signed and variant and self._overdue and not (old and old.state in _DONE):
            new = new._replace(variant="", cause="in-contract")
            self._remark([(listed.row, key, "in-contract")])
        new = route(new, listed.fault if new.variant else "")
        if old is None:
            self._new.append(new)
            self.added += 1
        else:
            self._report_corrected(old, listed)
            new = self._revise(old, new, listed.fault, listed.row)
        if listed.fault and variant and new.state != "action":
            self._remarks.append(ListRemark(listed.row, key, listed.fault, "", True))
        self._report(new, key, listed)
        self._report_plans(doubts, key, rows)

    def _leave_out(self, old: Subscriber, cause: str, row: int) -> None:
        new = old._replace(
            variant="", state="unaffected", cause=cause, batch=0, row=row % SHEET_STEP
        )
        self._revise(old, new, "", row)

    def _revise(self, old: Subscriber, new: Subscriber, fault: str, row: int) -> Subscriber:
        """Queue the update of a known subscriber from `old` to `new`; return the row to be stored.

        Notices that have gone out still count, and a printed letter that does not fit is void.
        """
        if fault and old.state in _DONE:
            # A row that has become unusable is reported, but undoes nothing that was done.
            new, cause = old._replace(list=new.list, row=new.row), ""
        else:
            dispatches = valid_dispatches(self.journal.history(old.serial))
            if dispatches:
                new = new._replace(name=old.name)  # A notice keeps its addressee.
            new, cause = revise(old, new, dispatches, self._notices.general)
        if new.state in ("sent", "posted"):
            new = new._replace(signed=old.signed)  # Lateness was decided with this day.
        self._changed.append(new)
        if cause == "letter-void":
            self._void(old, row)
        elif cause and not (cause == "now-unaffected" and new.cause):
            self._remarks.append(ListRemark(row, new.id or "", cause, str(old.batch), False))
        return new

    def _may_be_due(self, row: ListRow) -> bool:
        return self._notices.required

    def finish(self) -> None:
        """Delete the rows without an id that came from a list which later lists have replaced.

        A list counts as replaced when all of its subscribers with an id were in a later list,
        unless the new list only adds to it.
        """
        self.journal.db.execute(
            "DELETE FROM subscribers WHERE id IS NULL AND list < ? AND list NOT IN "
            "(SELECT DISTINCT list FROM subscribers WHERE id IS NOT NULL) "
            f"AND list NOT IN {self._kept_lists_sql}",
            (self.number,),
        )
