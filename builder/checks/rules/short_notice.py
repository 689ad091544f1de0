"""Reports less than 30 days between the notice of a change and its effect: Eht. 132. § (3).

No business can waive it (Eszr. 4. § (4)).
"""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.checks.periods import Period
from builder.law.deadlines import NOTICE_DAYS
from builder.messages import _

LAW = "Eht. 132. § (3)"

# "egyoldalúan módosítja", "a módosításról", "az ÁSZF változása", "díjemelés"
_CHANGE = re.compile(
    r"egyoldal\w* (?:\w+ )?\w*modosit|\b(?:a|szerzodes) ?modositas(?:rol|t)?\b"
    r"|(?:aszf|feltetel|\bdij)\w*(?:-\w+)? ?(?:\w+ )?(?:modosit|modosul|(?:meg)?valtoz|emeles)"
)
# "értesíti", "tájékoztatja", "közzéteszi", "közli"
_NOTIFYING = re.compile(r"ertesit|tajekoztat|kozze ?te|kozol|kozl[ei]")
# "megelőzően", "előtt", "korábban"
_AHEAD = re.compile(r"\b(?:megelozo\w*|elotte?|elobb|korabban|elore)\b")
# After the period's unit: "on lép hatályba", " elteltével válik hatályossá"
_TAKES_EFFECT = re.compile(
    r"(?:on| mulva| elteltevel) (?:lep\w* hatalyba|hatalyba lep|valik hatalyos)"
)
# "új szolgáltatás", which Eht. 132. § (4) exempts. The rest, such as "karbantartás" and "kérelem",
# are not changes to the terms.
_EXEMPT = re.compile(
    r"\buj (?:szolgaltatas|dijcsomag)|karbantart|hivoszam|ketoldal|\bker(?:es|el|het)"
)


def find(analysis: Analysis) -> Iterator[Fault]:
    for period in analysis.periods:
        if period.days < NOTICE_DAYS and _is_notice(period):
            message = _(
                '"{text}": subscribers must be told of a change at least 30 days ahead ({law}). '
                "Write 30 days or more."
            )
            yield Fault(period.figure, message.format(text=period.quote(analysis.prose), law=LAW))


def _is_notice(period: Period) -> bool:
    """Whether a period says how long before a change the provider notifies subscribers."""
    sentence = period.sentence
    if not (_NOTIFYING.search(sentence) and _CHANGE.search(sentence)) or _EXEMPT.search(sentence):
        return False
    if _TAKES_EFFECT.match(period.after) or period.before.endswith("megelozo "):  # "megelőző"
        return period.actor != "subscriber"
    # "val" stands for every form of that ending: "15 nappal", "két héttel".
    is_ahead = period.after.startswith("val") and _AHEAD.search(
        f"{period.before[-40:]} {period.after[:50]}"
    )
    return bool(is_ahead) and period.actor != "subscriber"
