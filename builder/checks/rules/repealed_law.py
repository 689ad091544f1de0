"""Reports a citation of a repealed law. The laws are listed in `repealed.toml`."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan
from builder.messages import _
from builder.text.prose import Prose

# An act is found by "évi IV", and then its year by looking back.
_ACT = re.compile(r"evi ?([ivxlcdm]+)\b")
# "1959. "
_YEAR = re.compile(r"\b(\d{4})\.? ?$")
# A decree or an EU law is found by the slash of "2/2015", and then what stands around it.
_SLASH = re.compile(r"/(?<=\d/)(\d{1,4})\b")
# Before the slash: "2", "(EU) 2016"
_SERIAL = re.compile(r"(?<![\d/])(\(e[uk]\) )?(\d{1,4})$")
# After the number: ". (III. 30.) NMHH", "/EK"
_ISSUER = re.compile(r"(?:\.? ?(?:\([^()\n]{3,14}\)\.?)? ?(?:sz\. |szamu )?|/)([a-z]+)")
# The end of the title of a law that repeals or amends another: "hatályon kívül helyezéséről"
_IN_A_TITLE = re.compile(r"kivul helyez|modositasarol")
# "a hatályát vesztett ", "a korábbi "
_AS_HISTORY = re.compile(r"hatalyon kivul|hatalyat veszt|(?:korabbi|regi|korabban hatalyos) $")


@dataclass(frozen=True, slots=True)
class RepealedLaw:
    """A repealed law, and the law to consult instead: one entry of `repealed.toml`."""

    law: str
    successor: str
    verified: str = ""
    """What shows that the law is repealed; "" if nobody has verified it."""


def _key(law: str) -> str:
    """A law's lookup key: "1959 iv" for an act, "2/2015 nmhh" for a decree, "95/46 eu"."""
    # "1959. évi IV. törvény"; else "2/2015. (III. 30.) NMHH rendelet" or "95/46/EK irányelv"
    if act := re.match(r"(\d{4})\. évi (\w+)", law):
        return f"{act[1]} {act[2].lower()}"
    number, issuer = re.findall(r"(\d+/\d+)(?:\. \(.*?\) |/)(\w+)", law)[0]
    return f"{number} {'eu' if issuer == 'EK' else issuer.lower()}"


@cache
def repealed_laws() -> dict[str, RepealedLaw]:
    source = (Path(__file__).parent.parent / "repealed.toml").read_text(encoding="utf-8")
    return {_key(row["law"]): RepealedLaw(**row) for row in tomllib.loads(source)["repealed"]}


def find(analysis: Analysis) -> Iterator[Fault]:
    prose = analysis.prose
    for key, start, end in _cited(prose.folded):
        if (row := repealed_laws().get(key)) and not _is_history(prose, key, start, end):
            if row.verified:
                message = _('"{text}": {law} is repealed. Check the clause against {successor}.')
            else:
                message = _(
                    '"{text}": {law} is listed as repealed (not verified). '
                    "Confirm that, and check the clause against {successor}."
                )
            quote = prose.text[start:end]
            yield Fault(
                ProseSpan(start, end),
                message.format(text=quote, law=row.law, successor=row.successor),
            )


def _cited(text: str) -> Iterator[tuple[str, int, int]]:
    """The lookup key, start and end of each law that a folded text cites."""
    for act in _ACT.finditer(text):
        if year := _YEAR.search(text, max(act.start() - 6, 0), act.start()):
            yield f"{year[1]} {act[1]}", year.start(), act.end()
    for slash in _SLASH.finditer(text):
        if serial := _SERIAL.search(text, max(slash.start() - 9, 0), slash.start()):
            issuer = _ISSUER.match(text, slash.end())
            name = "eu" if serial[1] else issuer[1] if issuer else ""
            name = {"ek": "eu", "kormanyrendelet": "korm", "kormany": "korm"}.get(name, name)
            end = issuer.end() if issuer else slash.end()
            yield f"{serial[2]}/{slash[1]} {name}", serial.start(2), end


def _is_history(prose: Prose, key: str, start: int, end: int) -> bool:
    """Whether a cited law is said to be repealed, or is named only in another law's title."""
    first, last = prose.sentence_at(start)
    if key.endswith(" eu"):
        return bool(_IN_A_TITLE.search(prose.folded, end, last))
    return bool(
        _AS_HISTORY.search(prose.folded, first, start) or "hatalyon kivul" in prose.folded[end:last]
    )
