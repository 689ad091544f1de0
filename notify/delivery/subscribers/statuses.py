"""Deciding whether a row's contract has ended. In doubt it has not, so that no notice is missed."""

from collections.abc import Mapping
from datetime import date
from functools import lru_cache

from builder.files.columns import column_key
from builder.law import deadlines
from notify.delivery.subscribers.cells import NO_VALUE, day, whole_number, yes_or_no

_FORMER = (
    *("megszűnt", "megszüntetve", "megszüntetett", "lezárt", "lezárva", "törölt", "törölve"),
    *("inaktív", "nem aktív", "archív", "archivált", "volt", "volt előfizető", "volt ügyfél"),
    *("leszerelt", "leszerelve", "terminated", "cancelled", "canceled", "closed", "deleted"),
    *("inactive", "former", "ended"),
)
# A contract that is paused, restricted or under notice still binds.
_CURRENT = (
    *("aktív", "élő", "érvényes", "hatályos", "működő", "üzemel", "új", "normál", "szünetel"),
    *("szünetelő", "szüneteltetett", "szüneteltetve", "szünetelés alatt", "korlátozott"),
    *("korlátozva", "felfüggesztett", "felfüggesztve", "felmondás alatt", "megszűnés alatt"),
    *("létesítés alatt", "telepítés alatt", "active", "current", "suspended", "paused", "live"),
)


class StatusReader:
    """Decides from a row's status, "active" and end date cells whether its contract has ended."""

    def __init__(self, today: date, statuses: Mapping[str, str]) -> None:
        """Index the status words. `statuses` maps the provider's own to "current" or "former"."""
        self._today, self._clock = today, deadlines.today()
        self._ended = {column_key(word): word in _FORMER for word in (*_FORMER, *_CURRENT)}
        self._ended |= {column_key(word): kind == "former" for word, kind in statuses.items()}
        self.read = lru_cache(maxsize=4096)(self._read)

    def _read(self, status: str, active: str, ended: str) -> str:
        """Classify a contract by its three cells: "former" if it has ended, and "" if it runs.

        It is "unclear-status" if the cells are unknown or disagree, and "ends-later" if it has
        ended by --today but not by the real date.
        """
        said: set[bool | None] = set()
        if status and status.lower() not in NO_VALUE:
            said.add(self._ended.get(column_key(whole_number(status))))
        if active:
            answer = yes_or_no(whole_number(active))
            said.add(self._ended.get(column_key(active)) if answer is None else not answer)
        try:
            last = day(ended)
        except ValueError:
            answer = yes_or_no(ended)
            said |= set() if answer is None and said else {answer}
        else:
            if last and last >= self._today:
                # Beside "megszűnt", a day such as 9999-12-31 stands for none.
                return "unclear-status" if True in said and last.year > 2098 else ""
            if last and last >= self._clock:
                return "ends-later"
            if last:
                # A day that has passed settles an unknown word, such as "felmondott".
                said = said - {None} | {True}
        if said == {True}:
            return "former"
        return "" if said <= {False} else "unclear-status"
