"""Formats a spreadsheet cell's value as text, the way that a Hungarian Excel shows it.

The number formats are those of ECMA-376 part 1, 18.8.31. Whatever is not listed here is refused.
"""

import operator
import re
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache
from typing import NamedTuple

from builder.hungarian.dates import MONTHS
from builder.hungarian.numbers import unambiguous

BUILT_IN_FORMATS = {
    **dict.fromkeys((1, 3, 5, 6, 37, 38, 41, 42), "0"),
    **dict.fromkeys((2, 4, 7, 8, 39, 40, 43, 44), "0.00"),
    0: "General",
    9: "0%",
    10: "0.00%",
    11: "0.00E+00",
    12: "# ?/?",
    13: "# ??/??",
    14: "yyyy.mm.dd",
    15: "d.mmm.yy",
    16: "d.mmm",
    17: "mmm.yy",
    18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM",
    20: "h:mm",
    21: "h:mm:ss",
    22: "yyyy.mm.dd h:mm",
    45: "mm:ss",
    46: "[h]:mm:ss",
    47: "mm:ss.0",
    48: "##0.0E+0",
    49: "@",
}
"""The codes of Excel's built-in number formats, by id (ECMA-376 part 1, 18.8.30).

They are simplified: thousands separators, currency signs and colours are left out.
"""

_TOKEN = re.compile(
    r"""
      "(?P<text>[^"]*)" | \\(?P<escaped>.) | \[\$(?P<currency>[^\]-]*)(?:-[^\]]*)?\]
    | (?P<gap>_.) | (?P<ignored>\*.|\[(?:black|blue|cyan|green|magenta|red|yellow)\])
    | (?P<white>\[(?:white|color\ ?2)\]) | (?P<colour>\[color\ ?\d+\])
    | \[(?P<condition>(?:<=|>=|<>|<|>|=)-?\d+(?:\.\d+)?)\]
    | (?P<general>general|@) | (?P<exponent>e[+-][0#]+)
    | (?P<clock>\[(?:h+|m+|s+)\]|y+|m+|d+|h+|s+) | (?P<digit>[0#?]) | (?P<mark>[.,%;])
    | (?P<plain>(?-i:Ft)|[-–−+$€£/():!^&'~{}<>=\ \xa0])
    """,
    re.X | re.I,
)
_TESTS = {"<=": operator.le, ">=": operator.ge, "<>": operator.ne}
_TESTS |= {"<": operator.lt, ">": operator.gt, "=": operator.eq}
# The words of a format for forints, without spaces: "Ft", ",-Ft", "HUF", or none
_FORINTS = re.compile(r"[-−–]?(?:HUF)?(?:,[-–]+)?(?:Ft\.?|HUF|forint)?")
# Three decimals with a zero added, so that they are not read as thousands: "1,2340"
_PADDED = re.compile(r"(\d,\d\d[1-9])0(?!\d)")
_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)

_Token = tuple[str, str]


class UnknownFormat(ValueError):
    """Raised for a number format that is not supported, so that the shown text is unknown."""


class _Section(NamedTuple):
    """One of the parts, divided by semicolons, of a number format, with its [condition] if any."""

    tokens: tuple[_Token, ...]
    condition: str

    def has(self, *kinds: str) -> bool:
        return any(kind in kinds for kind, _text in self.tokens)

    @property
    def words(self) -> str:
        """The literal text that this section prints beside the value, like "Ft", without spaces."""
        return "".join("".join(text.split()) for kind, text in self.tokens if kind == "text")


def cell_text(value: object, number_format: str = "") -> str:
    """A cell's value as text, with its number format's unit, rounding and padding: 0.27 as "27%".

    A number without a unit and a whole date come in the form that `parse_number` and `parse_date`
    read back. A format that hides the value gives "".
    """
    if isinstance(value, bool):
        return "IGAZ" if value else "HAMIS"
    if isinstance(value, float | int):
        # Excel shows 15 significant digits; what lies beyond is binary noise.
        number = Decimal(f"{value:.15g}")
        if not (number_format and number.is_finite()):
            return _bare(number)
        return " ".join(_number(number, _sections(number_format)).split())
    if isinstance(value, date | time | timedelta):
        return _date_or_time(value, _sections(number_format)[0]) if number_format else _iso(value)
    if value == "" or not number_format:
        return str(value)
    sections = _sections(number_format)
    if len(sections) < 4 and ("general", "@") not in sections[-1].tokens:
        return str(value)
    return _with_literals(str(value), sections[-1]).strip()


def unpadded(text: str, number_format: str) -> str:
    """A formatted number without the zero that `cell_text` adds to three decimals: 1,2340 is 1,234.

    That zero keeps 1,234 from being read as thousands. It stays if the format asks for four
    decimals.
    """
    return text if re.search(r"\.0{4}", number_format) else _PADDED.sub(r"\1", text)


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    sections, at = [], 0
    tokens: list[_Token] = []
    condition, white = "", False
    while at <= len(code):
        if not (match := _TOKEN.match(code + ";", at)):
            raise UnknownFormat(code)
        kind, at = match.lastgroup or "", match.end()
        if match[0] == ";":
            sections.append(_Section(() if white else tuple(tokens), condition))
            tokens, condition, white = [], "", False
        elif kind == "condition":
            condition = match[kind]
        elif kind == "white":
            white = True
        elif kind in ("text", "escaped", "currency", "plain", "gap"):
            tokens.append(("text", " " if kind == "gap" else match[kind]))
        elif kind not in ("ignored", "colour"):
            tokens.append((match[0] if kind == "mark" else kind, match[0].lower()))
    if not 0 < len(sections) <= 4:
        raise UnknownFormat(code)
    return tuple(sections)


def _number(number: Decimal, sections: tuple[_Section, ...]) -> str:
    """Format a number by the section of its number format that applies to it.

    The sections are for positive numbers, negative ones, zero and text, unless they have
    conditions.
    """
    if len(sections) > 1 and ("general", "@") in sections[-1].tokens:
        sections = sections[:-1]
    first, sign = sections[0], "-" if number < 0 else ""
    if any(section.condition for section in sections):
        chosen = next((one for one in sections if _meets(number, one.condition)), None)
        if chosen is None or sign:
            raise UnknownFormat
    elif sign and len(sections) > 1:
        chosen = sections[1]
        # Red or brackets stand for the minus sign, which must not get lost with them.
        if chosen.tokens and re.sub("[-−–()]", "", chosen.words) == first.words:
            chosen = first
        else:
            sign = ""
    else:
        chosen = sections[2] if not number and len(sections) > 2 else first
        # The accounting formats write zero as "- Ft".
        if chosen.words in ("-", "-" + first.words, first.words + "-"):
            chosen = first
    shown = _digits(abs(number), chosen).strip()
    return sign + shown if re.search("[1-9]", shown) else shown


def _meets(number: Decimal, condition: str) -> bool:
    test = condition.rstrip("-.0123456789")
    return not condition or bool(_TESTS[test](number, Decimal(condition[len(test) :])))


def _digits(number: Decimal, section: _Section) -> str:
    tokens = section.tokens
    places = [index for index, (kind, _text) in enumerate(tokens) if kind == "digit"]
    if section.has("clock") or (places and section.has("general")):
        raise UnknownFormat
    if not places:
        return _with_literals(_bare(number), section)
    start, end = places[0], places[-1] + 1
    if start > 0 and tokens[start - 1][0] == ".":
        start -= 1
    while end < len(tokens) and tokens[end][0] in (",", "exponent"):
        # Each comma after the last digit divides by a thousand.
        number, end = number.scaleb(-3 if tokens[end][0] == "," else 0), end + 1
    inner = tokens[start:end]
    before, after = ("".join(text for _kind, text in one) for one in (tokens[:start], tokens[end:]))
    number = number.scaleb(2 * sum(kind == "%" for kind, _text in tokens))
    if section.has("exponent"):
        # In full, since an id that is shown as 1,23E+11 is still whole in the file.
        return before + _bare(number) + after
    point = inner.index((".", ".")) if (".", ".") in inner else len(inner)
    whole_part, decimals = inner[:point], inner[point + 1 :]
    is_fraction = ("text", "/") in inner and ("digit", "?") in inner
    if is_fraction or len(decimals) > 30 or any(kind != "digit" for kind, _text in decimals):
        raise UnknownFormat
    number = number.quantize(Decimal(1).scaleb(-len(decimals)), context=_EXACT)
    whole, _point, fraction = f"{number:f}".partition(".")
    pattern = any(kind == "text" and text.strip() for kind, text in whole_part)
    zeros = sum(text == "0" for kind, text in whole_part if kind == "digit")
    spaced = any(kind == "text" for kind, _text in whole_part)
    if not number and not any(token == ("digit", "0") for token in inner):
        return before + after if (before + after).strip() else "0"
    if not pattern and not (spaced and zeros > 1) and _FORINTS.fullmatch(section.words):
        # Plain numbers, percentages and forints are formatted again when they are printed.
        whole, comma, fraction = _bare(number).partition(",")
        return before + whole.zfill(zeros) + comma + fraction + after
    for _kind, text in reversed(decimals):
        if text == "0" or not fraction.endswith("0"):
            break
        fraction = fraction[:-1]
    if spaced:
        whole = _digits_in_pattern(whole, whole_part)
    elif (",", ",") in whole_part and zeros < 2:
        whole = f"{int(whole):,}".replace(",", " ")
    return before + whole.zfill(zeros) + ("," + fraction if fraction else "") + after


def _digits_in_pattern(digits: str, pattern: tuple[_Token, ...]) -> str:
    """Put `digits` into a format such as 00-00, from the right; surplus digits go in front."""
    left, shown = list(digits), []
    for kind, text in reversed(pattern):
        if kind == "digit":
            shown.append(left.pop() if left else "0" if text == "0" else "")
        elif kind != ",":
            shown.append(text)
    return "".join(left + shown[::-1])


def _with_literals(value: str, section: _Section) -> str:
    return "".join(value if kind == "general" else text for kind, text in section.tokens)


def _bare(number: Decimal) -> str:
    return unambiguous(number).replace(".", ",")


def _iso(value: date | time | timedelta) -> str:
    if isinstance(value, timedelta):
        return _date_or_time(value, _sections("[h]:mm:ss")[0])
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return value.isoformat()


def _date_or_time(value: date | time | timedelta, section: _Section) -> str:
    if section.has("digit", "exponent", "%"):
        raise UnknownFormat
    if section.has("general"):
        return _iso(value)
    codes = [text for kind, text in section.tokens if kind == "clock"]
    letters = [code.strip("[]")[0] for code in codes]
    for index, letter in enumerate(letters):
        # "m" is minutes beside hours or seconds, and otherwise the month.
        beside = letters[index - 1 : index] == ["h"] or letters[index + 1 : index + 2] == ["s"]
        if letter == "m" and (beside or codes[index].startswith("[")):
            letters[index] = "minute"
    if isinstance(value, date) and {*letters} == {*"ymd"} and not section.words.strip("-/.,"):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    fields = iter([_field(value, *pair) for pair in zip(codes, letters, strict=True)])
    return "".join(next(fields) if kind == "clock" else text for kind, text in section.tokens)


def _field(value: date | time | timedelta, code: str, letter: str) -> str:
    if letter in ("y", "m", "d"):
        if not isinstance(value, date) or (letter == "d" and len(code) > 2):
            raise UnknownFormat
        if letter == "y":
            return str(value.year)[-2 if len(code) < 3 else 0 :]
        if len(code) > 2:
            if len(code) != 4:
                raise UnknownFormat
            return MONTHS[value.month - 1]
        return str(value.month if letter == "m" else value.day).zfill(len(code))
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
    elif isinstance(value, datetime | time):
        seconds = value.hour * 3600 + value.minute * 60 + value.second
        if value.microsecond >= 500_000:
            seconds += 1
    else:
        seconds = 0
    if seconds < 0:
        raise UnknownFormat
    size, cycle = {"h": (3600, 24), "minute": (60, 60), "s": (1, 60)}[letter]
    count = seconds // size if code.startswith("[") else seconds // size % cycle
    return str(count).zfill(len(code.strip("[]")))
