"""Reports a period of termination that is worse for the subscriber than Eht. 134. § allows.

A business may agree to another (Eszr. 4. § (4)).
"""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.checks.periods import Period
from builder.messages import _

_ORDINARY_DAYS = 60
"""Eht. 134. § (2): the least notice, in days, with which the provider may terminate."""

_BREACH_DAYS = 15
"""Eht. 134. § (6), (7) and (13): the provider's least notice after a subscriber's breach."""

# After the period's unit: "os felmondási idővel", "os határidővel mondhatja fel"
_WITH_NOTICE_OF = re.compile(
    r"\w* (?:felmondasi (?:hatar)?ido|hataridovel,?(?: \w+){0,4} (?:mond|felmond))"
)
# Before the period: "a felmondási idő "
_NOTICE_IS = re.compile(r"felmondas(?:i|anak) (?:hatar)?id(?:o|eje)\b[^,;]{0,90}(?:, mint )?$")
# "szolgáltatói felmondás", "a Szolgáltató általi rendes felmondás"
_BY_PROVIDER = re.compile(r"\bszolgaltato(?:i| altal\w*) (?:\w+ ){0,2}felmond")
# "rendes felmondás", "indokolás nélkül", "bármikor"
_ORDINARY = re.compile(r"\brendes felmond|indok(?:o?las)? nelkul|barmikor|hatarozatlan|kevesebb")
# "szerződésszegés", "díjtartozás", or any condition: "amennyiben"
_BREACH = re.compile(r"szeg[ei]|tartoz|kesedel|nem fizet|meg?teveszt|felfuggeszt|\bha |amennyiben")
# "üzleti előfizető", "előre fizetett": Eht. 134. § (1a) and (6a) have their own periods for prepaid
# cards.
_EXEMPT = re.compile(r"uzleti elofizet|elore fizetett|\bsim\b")


def find(analysis: Analysis) -> Iterator[Fault]:
    if analysis.is_business_only:
        return
    for period in analysis.periods:
        is_notice = _WITH_NOTICE_OF.match(period.after) or _NOTICE_IS.search(period.before)
        if is_notice and not _EXEMPT.search(period.sentence) and (message := _message(period)):
            yield Fault(period.figure, message.format(text=period.quote(analysis.prose)))


def _message(period: Period) -> str:
    """The message, with `{text}` unfilled, for an unlawful notice period; "" for a lawful one."""
    if _BY_PROVIDER.search(period.before) or period.actor == "provider":
        if period.days < _BREACH_DAYS:
            return _(
                '"{text}": the provider must give 60 days to terminate, and 15 even after a '
                "breach (Eht. 134. § (2), (6), (7)). Lengthen the period."
            )
        is_ordinary = _ORDINARY.search(period.sentence) and not _BREACH.search(period.sentence)
        if period.days < _ORDINARY_DAYS and is_ordinary:
            return _(
                '"{text}": without a breach, the provider must give 60 days to terminate '
                "(Eht. 134. § (2)). Write 60 days or more."
            )
    elif period.actor == "subscriber" and "hatarozatlan" in period.before:
        return _(
            '"{text}": the subscriber may end an indefinite contract at once '
            "(Eht. 134. § (1)). Remove the period."
        )
    return ""
