"""Reports a term that is defined and then never used, in any inflected form."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import filterfalse

from builder.checks.analysis import Analysis
from builder.checks.definitions import Definition, batches
from builder.checks.fault import Fault
from builder.hungarian.spelling import fold_in_place
from builder.messages import _
from builder.text.prose import letters

# What separates two names of one term: "modem vagy router", "hűségidő (hűség)"
_ALTERNATIVES = re.compile(r"[(),/]| vagy | illetve | es | – | - ")
# The end of a word that a suffix replaces or drops: "díjak" (díj), "forgalom" (forgalmat),
# "hűségidő" (hűségideje), "díja" (díjai).
_CHANGING_END = re.compile(r"(?<=\w{3})(?:[aeo]?k|[oe][mrglny]|j?[ae]i?|[ou])$")
_LONG_TEXT = 5000


def find(analysis: Analysis) -> Iterator[Fault]:
    prose = analysis.prose
    if not analysis.definitions or analysis.is_excerpt or _is_garbled(prose.text):
        return
    # Rate tables repeat their rows, and a third copy of a line shows nothing new.
    lines = Counter(letters(prose.folded).split(b"\n"))
    everywhere = b"\n".join([*lines, *(line for line, count in lines.items() if count > 1)])

    @cache
    def recurs(stem: bytes, own: int) -> bool:
        return _recurs(stem, everywhere, own)

    def is_used(definition: Definition) -> bool:
        own = letters(prose.folded[definition.start : definition.end])
        stems = sorted(set(_stems(definition)), key=len)
        # Where a stem is unused, so is each longer one that holds it: that saves a search.
        stems = [one for at, one in enumerate(stems) if not any(s in one for s in stems[:at])]
        return any(recurs(stem, own.count(stem)) for stem in stems)

    for batch in batches(filterfalse(is_used, analysis.definitions), prose):
        if len(batch) > 1:
            message = _("These terms are defined but never used: {terms}. Remove the definitions.")
        else:
            message = _("{terms} is defined but never used. Check its spelling, or remove it.")
        terms = ", ".join(f'"{definition.term}"' for definition in batch)
        yield Fault(batch[0].words, message.format(terms=terms))


def _is_garbled(text: str) -> bool:
    """Whether a long text has no ő at all, a sign of OCR that knew no Hungarian.

    Such a text spells one word in many ways.
    """
    return len(text) > _LONG_TEXT and not any(letter in text for letter in "őõ")


def _stems(definition: Definition) -> Iterator[bytes]:
    """The stems to search for as uses of a defined term, one for each of its alternative names.

    Spaces and hyphens are left out, since compounds are written every way.
    """
    term = fold_in_place(definition.term)
    for name in (re.sub(r"\(.*?\)", "", term), *_ALTERNATIVES.split(term)):
        name = re.sub(r"^az? ", "", name.strip(' ."„”“'))
        # "mobil internet-hozzáférés szolgáltatás" is mostly used without its last word.
        name = re.sub(r"(\S+ \S+)[ -]szolgaltatas$", r"\1", name)
        if stem := letters(_CHANGING_END.sub("", name)):
            yield stem


def _recurs(stem: bytes, text: bytes, own: int) -> bool:
    """Whether `stem` occurs more than `own` times, without counting on to the text's end."""
    position = text.find(stem)
    while position >= 0 and own:
        position, own = text.find(stem, position + 1), own - 1
    return position >= 0
