"""Reading the clause number that starts a passage, and telling it from dates and citations."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from builder.hungarian.dates import MONTHS
from builder.hungarian.roman import roman_value

MarkerKind = Literal["annex", "decimal", "roman", "capital", "paragraph", "point"]

ROMAN = r"(?=[IVX])X{0,3}(?:IX|IV|V?I{0,3})"
# "számú melléklet", "sz. függelék". OCR damages accents, so accented letters match any letter.
ANNEX_WORDS = r"(?:sz\.?|sz\wm\w)? ?(?:mell\wklet|f\wggel\wk)"
# "1. számú melléklet", "2/b. melléklet", "IV. sz. függelék", "Melléklet 3"
_ANNEX = re.compile(
    rf"(?P<label>(?:\d{{1,2}}|{ROMAN}|[A-Z])(?: ?[./] ?(?:\d{{1,2}}|[A-Za-z]))??)"
    rf" ?[.)]? ?(?i:{ANNEX_WORDS})(?!\w)"
    rf"|(?i:mell\wklet|f\wggel\wk|annex|appendix|schedule) (?P<after>\d{{1,2}}|{ROMAN}|[A-Z])\b\.?"
)
# "6.", "6.1.2", "II.3.", "4)", "12. § A díjak"
_DECIMAL = re.compile(
    rf"(?P<first>[1-9]\d{{0,2}}|0|{ROMAN}(?=\.\d))(?P<rest>(?:\.(?:[1-9]\d?|0)){{0,8}})"
    r"(?P<stop>\. ?§\.?(?=\s+(?:[A-ZÁÉÍÓÖŐÚÜŰ]|\(\d+\) [A-ZÁÉÍÓÖŐÚÜŰ])|$)|\.[)/]|\.|\))?"
    r"(?:(?=\s|$)|(?<=[.)])(?=[^\W\d]|„))"
)
# "IV.", "II. fejezet", "III. Rész: Díjak"
_ROMAN = re.compile(rf"({ROMAN})(?:\.? (?i:fejezet|rész)(?= *$|[.:]| +[-–—A-ZÁÉÍÓÖŐÚÜŰ])|\.\)?)")
# "A. Díjak", "B) Díjak", "(C) Díjak"
_CAPITAL = re.compile(r"(?:\((?=.\)))?([A-Z])(?:\.\)|\)|\.)(?=\s)")
# "(IV) Díjak", "II) Díjak"
_BRACKETED_ROMAN = re.compile(rf"(?:\(|(?=\w\w))({ROMAN})\)(?=\s)")
# "§ 1 Hatály", "§ 2.", "3 § Díjak"; but not "§ 5 (2) bekezdése".
_SECTION_SIGN = re.compile(
    r"(?:§ ?([1-9]\d{0,2})\.?|([1-9]\d{0,2}) ?§\.?)"
    r"(?=\s+(?:[-–:] |\(\d+\) )?[A-ZÁÉÍÓÖŐÚÜŰ]|$)"
)
# "(2) A díj", "(2a) A díj"; but not the area code of "(1) 234 5678".
_PARAGRAPH = re.compile(r"\(([1-9]\d{0,2})[a-z]?\)(?=\s|$)(?! \d{3}[- ]?\d{3})")
# "a) havidíj", "(ab) havidíj", "c./ havidíj", "iv. havidíj"
_POINT = re.compile(
    r"\((?:[a-z]{1,2}|[ivx]{3,4})\)(?=\s|$)"
    # A wrapped line may start with the last word of a bracket: "stb.) esetén".
    r"|(?!(?:stb|ill|sz|tv|nap|fax|web)\b)(?:[a-z]{1,3}|[ivx]{4})(?:\.?\)|\./)(?=[^\W\d]|\s|$)"
    rf"|(?:[a-z]|{ROMAN.lower()})\.(?=\s)"
)
# What follows a number that is part of a citation, a date or an amount, and so starts no clause:
# "pontja szerint", "bekezdés", "évi", "március 1", "és 4. pont", "Ft".
_CITATION = re.compile(
    r"\s*(?:§|(?:al)?pont(?:j|b|ok|ot|r|n|t|h|\b)|bek(?:\.|ezdés)|cikk|évi\b|törvény\b|tv\."
    r"|fejezet(?:[eébt;,)]|\.$| [a-z])|sz\.|sz\wm[uú]\b|mell\wklet"
    rf"|napj|napon\b|(?:{'|'.join(MONTHS)}) \d"
    r"|[-–] ?[\d(]|(?:és|vagy|illetve),? (?:az? )?(?:\(?\d|[a-z]\))|(?:és|vagy)$"
    r"|(?:Ft|HUF|[kMG](?:Hz|B|bit|bps))\b|%)"
)
# The word that belongs to the number before it: "3. fejezet", "2. cikk – Díjak".
_CHAPTER_WORD = re.compile(r" (?i:fejezet|rész|cikk)(?= *$|:|\. | +[-–—A-ZÁÉÍÓÖŐÚÜŰ])")


@dataclass(frozen=True, slots=True)
class Marker:
    """The printed number or letter that starts a clause, such as "6.1.", "(2)" or "a)"."""

    kind: MarkerKind
    printed: str
    parts: tuple[int, ...] = ()
    """The number's levels as integers: "6.1." is (6, 1).

    A point's are filled in by `with_points`.
    """
    label: str = ""
    """An annex's number in a normal form, which tells it from other annexes: "1/b"."""
    numerals: str = ""
    """The kind of numerals that a point is counted with, such as "lower-alpha" or "upper-roman"."""

    @property
    def bare(self) -> bool:
        """Whether this is a number with no closing stop ("12", "1.5"), which may be a quantity."""
        return self.kind == "decimal" and self.printed[-1].isdecimal() and not self.named

    @property
    def named(self) -> bool:
        """Whether the number comes with a word or sign for its kind: "§ 1", "2. cikk"."""
        return self.kind == "decimal" and ("§" in self.printed or self.printed[-1].isalpha())


def marker_of(text: str) -> Marker | None:
    """The clause number or letter that `text` starts with; None if it starts with none."""
    return _marker(text[:60])


@lru_cache(maxsize=8192)
def _marker(text: str) -> Marker | None:
    if match := _ANNEX.match(text):
        label = re.sub(r" ?[./] ?", "/", match["label"] or match["after"]).lower()
        return Marker("annex", match[0], (_ordinal(label.split("/")[0].upper()),), label)
    if match := _SECTION_SIGN.match(text):
        marker = Marker("decimal", match[0], (int(match[1] or match[2]),))
    elif match := _DECIMAL.match(text):
        parts = (_ordinal(match["first"]), *map(int, match["rest"].split(".")[1:]))
        word = _CHAPTER_WORD.match(text, match.end()) if len(parts) == 1 else None
        marker = Marker("decimal", text[: (word or match).end()], parts)
    elif match := _ROMAN.match(text) or _BRACKETED_ROMAN.match(text):
        marker = Marker("roman", match[0], (roman_value(match[1]),))
    elif match := _CAPITAL.match(text):
        marker = Marker("capital", match[0], (ord(match[1]) - ord("A") + 1,))
    elif match := _PARAGRAPH.match(text):
        marker = Marker("paragraph", match[0], (int(match[1]),))
    elif match := _POINT.match(text):
        marker = Marker("point", match[0])
    else:
        return None
    return None if _CITATION.match(text, len(marker.printed)) else marker


def _ordinal(numeral: str) -> int:
    if numeral.isdecimal():
        return int(numeral)
    return roman_value(numeral) if re.fullmatch(ROMAN, numeral) else ord(numeral[0]) - ord("A") + 1


def opens_clause(text: str) -> bool:
    """Whether a line looks like the start of a clause, judged by its own text alone."""
    marker = marker_of(text)
    if marker is None:
        return False
    rest = text[len(marker.printed) :].lstrip()
    if marker.kind == "annex":
        return not (rest[:1].islower() or rest[:1] in tuple(".,;)"))
    return not marker.bare or (len(marker.parts) > 1 and not rest[:1].islower())


def follows(before: tuple[int, ...], after: tuple[int, ...], slack: int = 0) -> bool:
    """Whether section number `after` can follow `before`, skipping at most `slack` numbers.

    After (2, 3) can come (2, 4), (2, 3, 1) or (3,); (2, 5) needs a slack of 1.
    """
    for depth, part in enumerate(after):
        earlier = before[depth] if depth < len(before) else 0
        if part != earlier:
            missing = part - earlier - 1 + sum(max(deeper - 1, 0) for deeper in after[depth + 1 :])
            return part > earlier and missing <= slack
    return False
