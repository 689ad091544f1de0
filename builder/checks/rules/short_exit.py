"""Reports less than 45 days to terminate after a unilateral change: Eht. 132. § (5).

No business can waive it (Eszr. 4. § (4)).
"""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.checks.periods import Period
from builder.hungarian.spelling import fold_in_place
from builder.law.deadlines import TERMINATION_DAYS
from builder.messages import _
from builder.model import plain

LAW = "Eht. 132. § (5)"

# "módosítás", "változás"
_CHANGE = re.compile(r"modosit|valtoz")
# "egyoldalú", "hátrányos"
_UNILATERAL = re.compile(r"egyoldal|hatranyos")
# "az értesítéstől számított ", "a kézhezvételt követő "
_FROM_NOTICE = re.compile(r"(?:ertesit|kezhezvetel|tajekoztat|kozles)\w* (?:szamitott|koveto\w*) $")
# "felmondhatja", "mondhatja fel", "felmondási jog"
_MAY_TERMINATE = re.compile(r"felmondhat|felmondani|mondhat\w* fel|felmondasi jog|felmondasara")
# "előnyös", "áthelyezés": Eht. 132. § (6) gives no right to terminate, and (13) its own 15 days
# after a refused move.
_ANOTHER_CASE = re.compile(r"\(6\) bek|elonyos|adminisztrativ|jogszabalyvaltoz|athelyez|koltoz")


def find(analysis: Analysis) -> Iterator[Fault]:
    for period in analysis.periods:
        if period.days < TERMINATION_DAYS and _is_time_to_terminate(period, analysis):
            message = _(
                '"{text}": after a unilateral change the subscriber has 45 days to terminate '
                "({law}). Write 45 days or more."
            )
            yield Fault(period.figure, message.format(text=period.quote(analysis.prose), law=LAW))


def _is_time_to_terminate(period: Period, analysis: Analysis) -> bool:
    """Whether a period is the subscriber's time to terminate after a change to the terms."""
    if not period.after.startswith(("on bel", "ig")):  # "napon belül", "napig"
        return False
    # "felmondhatja … 15 napon belül" too, but not across a comma, where another act may follow.
    if not _MAY_TERMINATE.search(f"{period.before.rpartition(',')[2]} {period.after}"):
        return False
    path = analysis.prose.passage_at(period.figure.start).path
    heading = next((fold_in_place(plain(one.heading)) for one in path[::-1] if one.heading), "")
    context = f"{heading} {period.sentence}"
    return bool(
        _CHANGE.search(context)
        and (_FROM_NOTICE.search(period.before) or _UNILATERAL.search(period.before))
        and not _ANOTHER_CASE.search(context)
    )
