"""The forms in which references are typed: numbers and their noun, as in "(2) bekezdés".

Which document a reference points into is left to `references`.
"""

import re
from typing import Literal, NamedTuple

from builder.hungarian.roman import roman_value
from builder.model import ClauseKind

FormSet = Literal["usual", "loose", "signs"]
"""Which forms of reference are read.

"usual" is the standard ones, "loose" adds the likes of "b. pont" and "a (2) szerint", and "signs"
also adds "5. §".
"""

# "IV", "XII"
_ROMAN = r"(?=[IVX])X{0,3}(?:IX|IV|V?I{0,3})(?![^\W\d])"
# "6", "6.1.2"
_DECIMAL = r"[1-9]\d{0,2}(?:\.\d{1,2}){0,8}(?!\d)"
# ", ", "–", " és a ", ", illetve az "
_AND = (
    r"(?: ?[–-] ?|, ?(?:az? )?|,? (?:és/vagy|és|vagy|illetve|illetőleg|valamint|ill\.) (?:az? )?)"
)
# OCR damages the accents of "számú melléklet", so those letters match anything.
_ANNEX_NOUN = r"(?:mell\wklet|f\wggel\wk)"
# "pont" or "alpont", but not "pontos", "pontszám" or "pont-pont".
_POINT_NOUN = r"(?:al)?pont(?!o[sz]|sz|[-–]\w)"
# "bekezdés", "bek."
_PARAGRAPH_NOUN = r"(?:bekezd\ws|bek\b\.?)"
_ORDINALS = (
    *("első", "második", "harmadik", "negyedik", "ötödik"),
    *("hatodik", "hetedik", "nyolcadik", "kilencedik", "tizedik"),
)


class _ReferenceForm(NamedTuple):
    """The patterns for one way of citing a kind of clause, such as "(2) bekezdés"."""

    kind: ClauseKind
    number: re.Pattern[str]
    """Matches one number. Its group "label" is the number without full stops and brackets."""
    numbers: re.Pattern[str]
    """Matches a list or range of numbers: "(1), (2) és (4)"."""
    noun: re.Pattern[str]
    is_loose: bool


def _form(kind: ClauseKind, number: str, noun: str, *, is_loose: bool = False) -> _ReferenceForm:
    unnamed = re.sub(r"\?P<\w+>", "?:", number)
    numbers = rf"{unnamed}(?:{_AND}{unnamed}){{0,12}}"
    ending = rf"(?i: ?{noun}(?P<ending>[^\W\d]*))"
    return _ReferenceForm(
        kind, re.compile(number), re.compile(numbers), re.compile(ending), is_loose
    )


_FORMS = (
    # "3. sz. melléklet", "1/b. számú Díjszabás melléklet"
    _form(
        "annex",
        rf"(?P<label>(?:{_DECIMAL}|{_ROMAN})(?:/\w\b)?)(?: ?\.)?",
        rf"(?:(?:sz\b\.?|sz\wm\w),? ?(?:[^\W\d]+ ){{0,2}}?|(?<=\.)|(?<=\. )){_ANNEX_NOUN}",
    ),
    # "6.1. pont", "II. fejezet", "I/1. pont", "I. 2. pont"
    _form(
        "section",
        rf"(?:(?P<chapter>{_ROMAN})(?:\.? ?/ ?|\. ?)(?=\d))?"
        rf"(?P<label>(?:{_DECIMAL}|{_ROMAN})(?:/[A-Za-z]\b)?)\.?\)?",
        rf"(?:{_POINT_NOUN}|(?:al)?(?P<is_chapter>fejezet))",
    ),
    # "(2) bekezdés", "(2) pont", "2. bekezdés"
    _form("paragraph", r"\((?P<label>\d{1,2}[a-z]?)\.?\)", rf"(?:{_PARAGRAPH_NOUN}|{_POINT_NOUN})"),
    _form("paragraph", r"(?P<label>\d{1,2})\.", _PARAGRAPH_NOUN),
    # "b) pont", "(ba) alpont"
    _form("point", r"\(?(?P<label>[a-z]{1,3})\.?\)", _POINT_NOUN),
)
_ORDINAL = "|".join(_ORDINALS)
_LOOSE_FORMS = (
    # "2) bekezdés", "második bekezdése"
    _form("paragraph", r"(?P<label>\d{1,2})\.?\)", _PARAGRAPH_NOUN, is_loose=True),
    _form("paragraph", rf"(?P<label>(?i:{_ORDINAL}))", _PARAGRAPH_NOUN, is_loose=True),
    # "b. pont", "b pont", "B) pont"; but not "e pont"
    _form(
        "point",
        r"\(?(?P<label>[a-z]{1,2}(?=\.)|[ivx]{3,4}(?=\.)|[b-df-r]\b|[A-Z](?=\.?\)))\.?\)?",
        _POINT_NOUN,
        is_loose=True,
    ),
)
_SIGN_FORMS = (
    # "5. §-a", "§ 5"
    _form("section", r"(?P<label>\d{1,3}(?:/[A-Z])?)\.?", r"§\.?-?", is_loose=True),
    _form("section", r"§ ?(?P<label>\d{1,3})\b\.?", r"(?<! )", is_loose=True),
)
_FORM_SETS: dict[FormSet, tuple[_ReferenceForm, ...]] = {
    "usual": _FORMS,
    "loose": (*_FORMS, *_LOOSE_FORMS),
    "signs": (*_SIGN_FORMS, *_FORMS, *_LOOSE_FORMS),
}
RANK: dict[ClauseKind, int] = {"annex": 0, "section": 1, "paragraph": 2, "point": 3}
"""How deep each kind of clause lies. A reference names lower ranks first."""

# A quick sign that a line may hold a reference, which most do not: "6.1. pont", "bekezdés",
# "melléklet", "ÁSZF 3".
_CUE = re.compile(
    r"pont(?:(?<=[\d.)IVXl]pont)|(?<=[\d.)A-Z] pont)|(?<=/[a-z] pont))|bek(?:ezd|\b)|ejezet"
    r"|ell.klet|ggel.k|SZF\.? \d|Pont|PONT|Bekezd|BEKEZD|FEJEZET|MELL.KLET"
)
# Where a reference may begin: "6", "(", "IV", "b)"
_START = re.compile(r"(?<![\w./])(?<!\d[,:-])(?:[1-9(]|[IVX]+\b|[a-z]{1,3}\.?\))")
# The same two for the loose forms, which add "(2)", "2.1", "§" and "b pont".
_LOOSE_CUE = re.compile(
    rf"{_CUE.pattern}|[\d .(][\da-z]{{1,3}}\.?\)|\d\.\d|§|\b[a-z]\.? ?(?:al)?pont"
)
# "§", "B)", "b.", "második "
_LOOSE_START = re.compile(
    rf"{_START.pattern}|(?<![\w./])(?:§|[A-Z]\.?\)|[a-z]{{1,4}}\.|[b-r] |(?i:{_ORDINAL}) )"
)
# "1.1/(2)", "2.1.(2)"
_LOOSE_GAP = re.compile(r" ?/ ?| |(?<=[.)])|(?=\()")
# What is a number even without its noun: "(2)", "b)", "ba)", "2.1."; but not "is)" or "2.4".
_PLAINLY_A_NUMBER = re.compile(
    r"\(\d{1,2}[a-z]?\)|\(?(?:[a-z]|(?![bd]e)[a-h]{2}|[ivx]+)\.?\)|\d+(?:\.\d+)+\.\)?"
)
JOINED = re.compile(_AND)
"""Matches what joins two numbers in a list or range: ", ", "–", " és a "."""
# What follows a number that is cited without a noun: "1.7. szerint", "1.7.)", "1.7-ben"
_WITHOUT_A_NOUN = re.compile(r" szerint| alapján|(?<=\))|\)|-[a-z]")
_MOST_STEPS = 6


class NumberGroup(NamedTuple):
    """The numbers of a typed reference that share one noun: "(1) és (2) bekezdése"."""

    kind: ClauseKind
    numbers: list[re.Match[str]]
    end: int
    noun: re.Match[str] | None
    is_loose: bool = False
    """Whether the group is typed in none of the usual forms, as "b. pont" is."""

    @property
    def is_dotted(self) -> bool:
        """Whether the first number is a section's with a dot inside it, such as "6.1"."""
        return self.kind == "section" and "." in self.numbers[0]["label"]

    @property
    def has_sign(self) -> bool:
        """Whether the group is typed with a section sign, as "5. §" is."""
        return "§" in self.numbers[0][0] or bool(self.noun and "§" in self.noun[0])


def label_of(number: str) -> str:
    """Normalise a clause number: "2.1" for "II.1", "1/b" for "1/B", "2" for "második"."""
    if number.lower() in _ORDINALS:
        return str(_ORDINALS.index(number.lower()) + 1)
    return re.sub(rf"^{_ROMAN}(?![^./])", lambda n: str(roman_value(n[0])), number).lower()


def next_cue(text: str, position: int, forms: FormSet) -> re.Match[str] | None:
    """Find the next word or sign, such as "pont", that shows a line may hold a reference."""
    return (_CUE if forms == "usual" else _LOOSE_CUE).search(text, position)


def next_start(text: str, position: int, last: int, forms: FormSet) -> re.Match[str] | None:
    """Find the next place between `position` and `last` at which a reference's number may begin."""
    return (_START if forms == "usual" else _LOOSE_START).search(text, position, last)


def groups_at(
    text: str, start: int, last: int, forms: FormSet, outer: tuple[NumberGroup, ...] = ()
) -> list[NumberGroup]:
    """Parse the reference at `start` into its groups of numbers, outermost first; [] if none.

    "6.1. pont (2) bekezdés" is two groups. `last` is where the line ends, and `outer` holds the
    groups already read.
    """
    bare: list[NumberGroup] = []
    for form in _FORM_SETS[forms]:
        if outer and not _may_follow(outer, form.kind):
            continue
        if not (numbers := form.numbers.match(text, start, last)):
            continue
        noun = form.noun.match(text, numbers.end(), last)
        end = (noun or numbers).end()
        listed = [*form.number.finditer(text, numbers.start(), numbers.end())]
        group = NumberGroup(form.kind, listed, end, noun, form.is_loose)
        if not listed or (not noun and (form.kind == "annex" or form.is_loose)):
            continue
        inner = _inner_groups(text, last, forms, (*outer, group))
        if noun or (inner and not inner[0].is_loose):
            return [group, *inner]
        # "az ÁSZF 1.7. szerint"
        is_named = group.is_dotted and re.search(r"[AÁ]SZF\.? $", text[max(start - 6, 0) : start])
        if is_named and _WITHOUT_A_NOUN.match(text, end, last):
            return [group, *inner]
        is_plain = _PLAINLY_A_NUMBER.fullmatch(listed[0][0]) or (
            group.is_dotted and _WITHOUT_A_NOUN.match(text, end, last)
        )
        if forms != "usual" and not bare and (inner or is_plain):
            bare = [group._replace(is_loose=True), *inner]
    return bare


def _inner_groups(
    text: str, last: int, forms: FormSet, outer: tuple[NumberGroup, ...]
) -> list[NumberGroup]:
    """Parse the rest of a reference after the groups `outer`: "(2) bekezdés" after "6.1. pont"."""
    end = outer[-1].end
    if text[end : end + 1] == " " and (inner := groups_at(text, end + 1, last, forms, outer)):
        return inner
    gap = _LOOSE_GAP.match(text, end, last) if forms != "usual" else None
    inner = groups_at(text, gap.end(), last, forms, outer) if gap and gap[0] != " " else []
    return [group._replace(is_loose=True) for group in inner]


def _may_follow(outer: tuple[NumberGroup, ...], kind: ClauseKind) -> bool:
    """Whether a number of a clause of `kind` can continue a reference that began with `outer`.

    The kind must lie deeper. It recurs only as in "II. fejezet 3. pont" or "b) pont ba) alpont".
    """
    above = outer[-1]
    if kind == above.kind:
        return kind in ("section", "point") and bool(above.noun) and len(outer) < _MOST_STEPS
    return RANK[kind] > RANK[above.kind]
