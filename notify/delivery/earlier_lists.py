"""Deciding which earlier subscriber lists a new list replaces, and which it adds to.

A provider may keep a list for each service, or one of ended contracts. In doubt lists add up, since
a notice too many harms nobody.
"""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from notify.delivery.journal.store import Journal
from notify.delivery.notices import CHANGE


class ListedContract(NamedTuple):
    """One running contract in a subscriber list: the cells of its row that decide the notice."""

    plans: str
    signed: str
    term_end: str
    recommended: str
    audience: str
    printed: str


@dataclass(frozen=True, slots=True)
class ListSource:
    """The file and sheet that a subscriber list was read from."""

    file: str
    sheet: str
    other_sheets: tuple[str, ...]
    """The titles of the workbook's sheets that were not read."""
    replaces_earlier: bool
    """Whether the user said that this list replaces the earlier ones (--exclude-missing)."""


class EarlierLists(NamedTuple):
    """The earlier subscriber lists that a new list adds to, by their numbers in the journal."""

    kept: frozenset[int] = frozenset()
    """The numbers of the earlier lists whose contracts still count."""
    other_sheets: frozenset[int] = frozenset()
    """The kept lists that are other sheets of the new list's workbook.

    Their subscribers are not reported as missing from the new list.
    """


_REPEATED = """WITH named AS (SELECT id, list, plans,
        (SELECT name FROM subscribers WHERE id = contracts.id ORDER BY serial DESC) AS name
        FROM contracts)
    SELECT list, count(*),
    sum(ltrim(id, '0') IN (SELECT ltrim(id, '0') FROM listed)),
    count(CASE WHEN
        (ltrim(id, '0'), name, plans) IN (SELECT ltrim(id, '0'), name, plans FROM listed)
        OR (ltrim(id, '0'), name) IN (SELECT ltrim(id, '0'), name FROM listed WHERE plans = '')
        THEN 1 END)
    FROM named GROUP BY list"""
"""SQL that counts each earlier list's contracts, and how many of them the new list repeats.

Its columns are the list, its contracts, those repeated by id, and those repeated by id, name and
plan.
"""


def earlier_lists(journal: Journal, source: ListSource, today: date) -> EarlierLists:
    """Find the earlier lists that the new list adds to, rather than replaces.

    The new list's rows must be in the table `listed`. It replaces a list of the same file name if
    it has all of that list's ids, and a list of any name if it repeats at least half of that list's
    rows by id, name and plan. For a kind other than a change, it also replaces every list of the
    same file name, and every list entered on another day.
    """
    db, recurs = journal.db, journal.kind != CHANGE
    lists = db.execute("SELECT number, file, sheet, entered FROM lists").fetchall()
    lists = [one for one in lists if not recurs or one[3] == str(today)]
    sheets = frozenset(one[0] for one in lists if one[2] in source.other_sheets)
    if source.replaces_earlier or len(sheets) == len(lists):
        return EarlierLists(sheets, sheets)
    repeated = {number: counts for number, *counts in db.execute(_REPEATED)}
    any_runs = db.execute("SELECT 1 FROM listed WHERE fault != 'former'").fetchone()
    kept = set(sheets)
    for number, file, sheet, _entered in lists:
        rows, same_ids, same_plans = repeated.get(number, (0, 0, 0))
        same_name = file == source.file and sheet in (source.sheet, "")
        corrected = same_name and (recurs or same_ids == rows)
        if not (corrected or (any_runs and 0 < rows <= 2 * same_plans)):
            kept.add(number)
    return EarlierLists(frozenset(kept), sheets)


def kept_contracts(journal: Journal, key: str, lists: frozenset[int]) -> list[ListedContract]:
    """Return the contracts that the lists with the numbers `lists` gave the subscriber id `key`."""
    query = f"SELECT list, {', '.join(ListedContract._fields)} FROM contracts WHERE id = ?"
    rows = journal.db.execute(query, (key,)) if lists else ()
    return [ListedContract(*cells) for number, *cells in rows if number in lists]
