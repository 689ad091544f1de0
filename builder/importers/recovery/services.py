"""Guessing which services (internet, phone, TV, mobile) the imported terms are for."""

import re

from builder.importers.recovery.outline import Outline, OutlineEntry
from builder.importers.runs import text_of

# In a title in lower case: "internet", "helyhez kötött telefon", "műsorterjesztés", "mobil".
_IN_TITLE = {
    "internet": "internet",
    "phone": "(?<!mobil)(?<!rádió)telefon|voip|távbeszélő",
    "tv": r"műsor|televízió|\b(?:ip|kábel)?tv\b",
    "mobile": "mobil",
}
# In text in lower case: "internet-hozzáférés", "számhordozás", "kábeltelevízió", "sim-kártya". A
# dot stands for an accented letter.
_IN_TEXT = {
    "internet": r"internet[- ]?(?:hozz.f.r.s|el.r.s|szolg.ltat.s)",
    "phone": r"voip|(?<!mobil)(?<!r.di.)(?:telefon|t.vbesz.l.)[- ]?szolg.ltat.s|sz.mhordoz.s",
    "tv": r"iptv|k.beltelev.zi.|(?:m.sorterjeszt.si|telev.zi.s?|tv)[- ]?szolg.ltat.s",
    "mobile": r"mobil ?(?:r.di.)?(?:telefon|internet)?[- ]?szolg.ltat.s|sim[- ]k.rty",
}


def find_services(title: str, outline: Outline) -> list[str]:
    """The services that the title names or, if it names none, those that the text often mentions.

    Passing mentions do not count, since most terms quote the law on every service.
    """
    if named := [service for service, cue in _IN_TITLE.items() if re.search(cue, title.lower())]:
        return named
    text = "\n".join(
        text_of(block.runs) for block in outline if isinstance(block, OutlineEntry)
    ).lower()
    counts = {service: len(re.findall(cue, text)) for service, cue in _IN_TEXT.items()}
    least = max(2, max(counts.values()) / 8)
    return [service for service, count in counts.items() if count >= least]
