"""Where a provider's own terms deal with the topics that a contract points to."""

import re
from collections.abc import Collection, Iterator, Mapping

from builder.hungarian.spelling import fold
from builder.model import Blocks, Clause, plain
from builder.resolve.citations import CitationTarget

_HEADINGS = {
    # "Segélyhívások", "A segélykérő számok"
    "segelyhivas": ("segelyhiv|segelykero",),
    # "A hibabejelentések kezelése", "A hiba elhárítása"; not "A hibabejelentő elérhetősége".
    "hibabejelentes": (r"\bhiba?k? ?bejelentes", r"\bhibak? ?(?:elharit|kijavit|javit|kezeles)"),
    # "Kötbér"
    "kotber": ("kotber",),
    # "Panaszok kezelése", "Díjreklamáció"
    "panaszkezeles": ("panasz", "reklamacio"),
    # "Jogviták", "Vitarendezés", "Vitás ügyek"
    "jogvitak": ("jogvit|vitarendez|vitas ugy",),
    # "Egyoldalú módosítás", else "A szerződés módosítása"
    "egyoldalu-modositas": ("egyoldalu", r"(?:szerzodes|aszf)\w* ?modosit"),
    # "Az előfizető általi felmondás", else "A szerződés felmondása", else "… megszűnése".
    "elofizetoi-felmondas": (r"elofizetoi? (?:altali |rendes )?felmond", "megszunes", "felmond"),
    # "Díjszabás", else "Lakossági árlista", else "Díjak és kedvezmények"
    "dijak": (r"^(?:dijszabas|dijtabla\w*|arlista|dijak)$", "dijszabas|dijtabla|arlista", "^dijak"),
    # "Adatkezelés", "Adatvédelem", "A személyes adatok kezelése"
    "adatkezelesi-tajekoztato": ("adatkezel|adatvedel|adatok kezel",),
}
"""Patterns for the folded headings on each topic, by the id of the library's clause on it.

Among headings of one depth, an earlier pattern wins.
"""


def topics_for(services: Collection[str]) -> list[str]:
    """The ids of the topics that a contract points to; emergency calls only with telephony."""
    calls = bool({"phone", "mobile"} & {*services})
    return [topic for topic in _HEADINGS if calls or topic != "segelyhivas"]


def find_topics(body: Blocks, targets: Mapping[str, CitationTarget]) -> dict[str, CitationTarget]:
    """Find by its heading the clause on each topic whose id no clause of the terms has.

    Of several headings that name a topic, the outermost wins.
    """
    headings = list(_headings(body, 0))
    found = {}
    for topic, patterns in _HEADINGS.items():
        naming = [
            (depth, rank, at, key)
            for at, (depth, key, title) in enumerate(headings)
            for rank, words in enumerate(patterns)
            if key in targets and re.search(words, title)
        ]
        if naming and topic not in targets:
            found[topic] = targets[min(naming)[-1]]
    return found


def _headings(blocks: Blocks, depth: int) -> Iterator[tuple[int, str, str]]:
    """Each numbered clause's depth, id and folded heading."""
    for clause in blocks:
        if isinstance(clause, Clause):
            if clause.number and clause.heading:
                yield depth, clause.id, fold(plain(clause.heading)).strip(" .:")
            yield from _headings(clause.body, depth + 1)
