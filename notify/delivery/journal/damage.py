"""Detecting that a journal was edited by hand or damaged."""

import sqlite3
from typing import get_args

from builder.messages import _
from notify.delivery.journal.chain import first_break
from notify.delivery.journal.records import EventKind

_DAMAGE = {
    "campaign": """SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM campaign
        WHERE effective IS date(effective) AND purged IS date(purged))""",
    "subscribers": """SELECT 1 FROM subscribers WHERE list NOT IN (SELECT number FROM lists)
        OR due != '' AND due IS NOT date(due) OR signed != '' AND signed IS NOT date(signed)
        OR late NOT IN (0, 1) OR variant != '' AND variant NOT IN (SELECT name FROM variants)""",
    "lists": """SELECT 1 FROM lists WHERE day IS NOT date(day)
        OR next_day != '' AND next_day IS NOT date(next_day)""",
    "events": f"""SELECT 1 FROM events WHERE kind NOT IN {get_args(EventKind)}
        OR date(at) IS NULL OR day IS NOT date(day)
        OR variant != '' AND variant NOT IN (SELECT name FROM variants)""",
    "batches": """SELECT 1 FROM batches WHERE printed IS NOT date(printed)
        OR posted IS NOT date(posted) OR typeof(letters) != 'integer'""",
    "totals": "SELECT 1 FROM totals WHERE typeof(count) != 'integer' OR late NOT IN (0, 1)",
}
"""For each table, SQL that returns a row if the table holds a value that the tool never writes."""

_COUNTED = "SELECT state, variant, late, count(*) FROM subscribers GROUP BY 1, 2, 3"
_TOTALS = "SELECT state, variant, late, count FROM totals WHERE count"

_AGAINST_EVENTS = {
    "subscribers": """SELECT 1 FROM subscribers AS one WHERE state IN ('sent', 'posted')
        AND NOT EXISTS (SELECT 1 FROM events AS dispatch
            WHERE serial = one.serial AND kind IN ('sent', 'posted') AND variant = one.variant
            AND name IN ('', one.name) AND late <= one.late AND NOT EXISTS (SELECT 1 FROM events
                WHERE serial = one.serial AND number > dispatch.number
                AND kind IN ('bounced', 'moved', 'failed') AND reference = dispatch.reference))""",
    "batches": """SELECT 1 FROM events LEFT JOIN batches
        ON batches.number = CAST(reference AS INTEGER)
        WHERE kind = 'posted' AND server = '' AND (posted IS NOT day OR receipt IS NOT reply)
            OR kind = 'printed' AND document != '' AND document IS NOT sha256""",
    "variants": "SELECT 1 FROM variants WHERE source IS NOT NULL AND instr(sha256, name) != 1",
    "totals": f"""WITH counted AS ({_COUNTED}), kept AS ({_TOTALS})
        SELECT 1 FROM (SELECT * FROM counted EXCEPT SELECT * FROM kept)
        UNION ALL SELECT 1 FROM (SELECT * FROM kept EXCEPT SELECT * FROM counted)""",
}
"""For each table, SQL that returns a row if the table contradicts the events or another table."""


def find_edit(db: sqlite3.Connection) -> str | None:
    """Describe the first sign of an edit in the journal; None if there is none.

    A sign is a break in the hash chain, or a table that contradicts the events. It reads every row.
    """
    if (number := first_break(db)) is not None:
        return _("its chain of hashes breaks at event {number}").format(number=number)
    for table, query in _AGAINST_EVENTS.items():
        if db.execute(query).fetchone():
            return edited(table)
    return None


def edited(table: str) -> str:
    """The reason to show the user when the journal's `table` was edited or damaged."""
    return _('its table "{table}" was edited or damaged').format(table=table)


def damaged_table(db: sqlite3.Connection) -> str | None:
    """The name of the first table with a value that the tool never writes; None if there is none.

    It reads every row, so it is slow.
    """
    return next((table for table, query in _DAMAGE.items() if db.execute(query).fetchone()), None)
