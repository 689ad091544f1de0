"""Telling a telecom provider's terms from those of a web shop, a newspaper or a hosting firm."""

import re
from itertools import islice

# All patterns here match folded text.
# "hírközlési szolgáltatás", "Eht.", "internet-hozzáférés", "számhordozás"
_SERVICE = re.compile(
    r"(?:hirkozlesi|tavkozlesi) szolgaltat|2003\. evi c\. |\beht\b|\beszr\b"
    r"|internet[- ]?(?:hozzaferes|szolgaltatas|eleres)|(?:telefon|tavbeszelo)[- ]?szolgaltatas"
    r"|musorterjeszt|kabeltelevizio|szamhordoz|hozzaferesi pont"
)
# Words that make a nearby mention incidental: "panasz", "süti", "szükséges". Any firm's terms speak
# of complaints made over an electronic communications service (Fgytv. 17/A. §), cite the Eht. on
# cookies, and ask for an internet connection.
_IN_PASSING = re.compile(
    r"panasz|utjan|felhasznalasaval|\bsuti|cookie|\b155\.|nem felel|felelosseg|szukseges"
    r"|rendelkez(?:ik|zen|nie)|\bsajat"
)
# "előfizető", whatever became of its ő
_SUBSCRIBER = re.compile(r"\bel.fizet")
_NEARBY = 80
_LETTERS_PER_MENTION = 12_000


def is_telecom(title: str, text: str) -> bool:
    """Whether a text speaks of subscribers, and names a telecom service often or in its title.

    Both arguments are in lower case and without accents.
    """
    if not _SUBSCRIBER.search(text):
        return False
    mentions = (
        found
        for found in _SERVICE.finditer(text)
        if not _IN_PASSING.search(
            text[max(found.start() - _NEARBY, 0) : found.start()].rpartition("\n")[2]
            + text[found.start() : found.end() + _NEARBY].partition("\n")[0]
        )
    )
    too_few = len(text) // _LETTERS_PER_MENTION
    return bool(_SERVICE.search(title)) or any(islice(mentions, too_few, None))
