"""Reports text that was left to be filled in, but not the dotted lines of a form in an annex."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan
from builder.messages import _

_NOTES = ("TODO", "FIXME", "TBD", "KITÖLTENDŐ", "???", "Lorem ipsum", "lorem ipsum")
# Word leaves these where a cross-reference has lost its target.
_BROKEN_FIELDS = (
    *("Hiba! A hivatkozási forrás nem található", "Hiba! A könyvjelző nem létezik"),
    *("Error! Reference source not found", "Error! Bookmark not defined"),
)
# What stands in the brackets of a placeholder: "cégnév", "a szolgáltató címe", "kitöltendő"
_ASKED_FOR = (
    r"(?:[a-z-]+ |/ ){0,5}(?:(?:ceg)?nev|cim|datum|osszeg|szekhely|ertek"
    r"|(?:ado|telefon|cegjegyzek|(?:bank)?szamla)szam)(?:[ae]|[eo]d)?"
    r"|[^\]>\n]{0,40}(?:kitolt|beir|megadando|potlando|egyeztet|pontositando)[^\]>\n]{0,40}"
)
# What follows a missing figure: " Ft", ",- Ft", " munkanap"
_UNIT = r" ?,?-? ?(?:ft|forint|%|(?:munka)?nap|ora|honap|mbit)"
# "[dátum]", "[___]", "{{ name }}", "<összeg>", "xx Ft", "20xx"
_ANYWHERE = (
    re.compile(rf"\[(?:{_ASKED_FOR}|[•?_]+|xx+)\]"),
    re.compile(r"\{\{ ?[\w.]{1,60} ?\}\}"),
    re.compile(rf"<(?:{_ASKED_FOR})>"),
    re.compile(rf"xx(?<![\w-]xx)x*(?={_UNIT})|xx(?<=\b20xx)\b|xx(?<=\d\. xx)\. xx"),
)
# "díja XXX forint", but not the Roman numeral "XXX." or a mask such as "06 80 XXX XXX".
_CROSSES = re.compile(r"XXX(?<=[^\dX][ \n]XXX)X*(?= [a-záéíóöőúüű]|[,\n])")
# "..... Ft", "… nap", "____ %"
_BLANKS = tuple(
    re.compile(rf"{dots}(?<![.…_]{dots})[.…_]*+(?={_UNIT})") for dots in (r"\.\.\.", "…", "___")
)


def find(analysis: Analysis) -> Iterator[Fault]:
    prose = analysis.prose
    spans = [
        found.span()
        for note in (*_NOTES, *_BROKEN_FIELDS)
        for found in re.finditer(re.escape(note) + r"(?![^\W\d])", prose.text)
        if note == "???" or not prose.text[found.start() - 1].isalpha()
    ]
    spans += [found.span() for found in _CROSSES.finditer(prose.text)]
    spans += [found.span() for form in _ANYWHERE for found in form.finditer(prose.folded)]
    spans += [
        found.span()
        for form in _BLANKS
        for found in form.finditer(prose.folded)
        if not prose.passage_at(found.start()).annex
    ]
    for start, end in sorted(dict(spans).items()):
        message = _('"{text}" looks like a leftover placeholder. Fill it in or remove it.')
        quote = prose.quote(start, end, words_before=1, words_after=1)
        yield Fault(ProseSpan(start, end), message.format(text=quote))
