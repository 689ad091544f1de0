"""Running text as Typst expressions. The words only ever stand inside string literals."""

import re
from itertools import groupby

from builder.render.columns import ruler
from builder.render.fonts import Typeface
from builder.render.pdf.compiler import typst_string
from builder.render.runs import PLAIN, TextRun, TextRuns

_CALLS = {"strong": "strong", "emphasis": "emph", "superscript": "super", "subscript": "sub"}
_CALLS |= {"inserted": "inserted", "deleted": "deleted"}
_WHOLE_WORD, _LONGEST_WORD = 14, 44
# "Mbit/s", "Ft/hó"
_UNITS = r"\b(?:[kMG]bit/s|Ft/\w{1,9})\b"
# More characters without a space than any word has, as in a long address.
_OVERLONG = rf"(?<![^ ])[^ ]{{{_LONGEST_WORD + 1},}}"
# A long word that is no part of an address: "szolgáltatásnyújtás"
_LONG = rf"(?<![^ („])[^\W\d_]{{{_WHOLE_WORD + 1},}}(?![\w@]|\.\w)"
_ANYWHERE = re.compile(f"({_OVERLONG}|{_UNITS})")
_IN_PROSE = re.compile(f"({_OVERLONG}|{_UNITS}|{_LONG})")
_PICTURE_HEIGHT = 420
_NOTE_WIDTH = 100


def label(anchor: str) -> str:
    return f"label({typst_string(f'clause:{anchor}')})"


class TypstTextWriter:
    """Writes runs as Typst expressions, and collects their pictures in `pictures`."""

    def __init__(self, typeface: Typeface) -> None:
        self.typeface = typeface
        self.pictures: dict[str, bytes] = {}

    def runs(self, runs: TextRuns, width: float, ems: float = 0, justified: bool = False) -> str:
        """The Typst expression for runs of text.

        `width` is the room for a picture, in points. Words wider than `ems`, if given, may be
        divided.
        """
        if not runs:
            return "none"
        if len(runs) == 1 and runs[0].run_format == PLAIN:
            return self.run(runs[0], width, ems, justified)
        parts, previous = [], ""
        for (url, target), group in groupby(
            runs, lambda run: (run.run_format.url, run.run_format.target)
        ):
            words = ""
            for run in group:
                gap = "#gap" if previous == "deleted" and run.run_format.mark == "inserted" else ""
                words += f"{gap}#{self.run(run, width, ems, justified)}"
                previous = run.run_format.mark
            if url:
                words = f"#web-link({typst_string(url)})[{words}]"
            elif target:
                words = f"#clause-link({label(target)})[{words}]"
            parts.append(words)
        return f"[{''.join(parts)}]"

    def run(self, run: TextRun, width: float, ems: float, justified: bool) -> str:
        if run.note:
            return f"footnote({self.runs(run.note, _NOTE_WIDTH)})"
        if run.picture:
            self.pictures[run.picture.name] = run.picture.data
            size = run.picture.fitted(max(width, 10), _PICTURE_HEIGHT)[0]
            alt, mark = typst_string(run.text), run.run_format.mark
            return f'picture("{run.picture.name}", {size:.1f}pt, {alt}, "{mark}")'
        if run.text == "\n":
            return "linebreak()"
        prose = justified and not run.run_format.url
        words = self.divided(run.text, ems) if ems else _breakable(run.text, prose)
        for style in filter(None, (*run.run_format.styles, run.run_format.mark)):
            words = f"{_CALLS[style]}({words})"
        return words

    def divided(self, text: str, ems: float) -> str:
        """Typst content in which a word wider than about `ems` may be hyphenated or cut."""
        scale, parts = ruler(self.typeface), []
        for word in re.split("( )", text):
            if scale.width(word) <= 0.93 * ems:
                parts.append(typst_string(word))
            elif ems > 4 and word.strip("().,:;*„”").isalpha() and len(word) <= _LONGEST_WORD:
                parts.append(f"divisible({typst_string(word)})")
            else:
                parts.append(_chopped(word, max(1, int(ems / 2))))
        return f"[#{'#'.join(parts)}]"


def _breakable(text: str, prose: bool) -> str:
    """A Typst expression for `text` that controls where its words may break.

    A unit such as "Mbit/s" is never broken at its slash, and an overlong word is cut so that it
    stays on the page. In justified `prose`, a word that could leave a wide gap may be hyphenated.
    """
    whole = _WHOLE_WORD if prose else _LONGEST_WORD
    if "/" not in text and (len(text) <= whole or max(map(len, text.split(" "))) <= whole):
        return typst_string(text)
    parts = []
    for at, piece in enumerate((_IN_PROSE if prose else _ANYWHERE).split(text)):
        if at % 2 == 0:
            parts.append(typst_string(piece))
        elif len(piece) > _LONGEST_WORD:
            parts.append(_chopped(piece, 12))
        else:
            parts.append(f"{'box' if '/' in piece else 'divisible'}({typst_string(piece)})")
    return f"[#{'#'.join(parts)}]"


def _chopped(word: str, length: int) -> str:
    """Typst content in which `word` may break, without a hyphen, after each `length` characters."""
    pieces = (typst_string(word[at : at + length]) for at in range(0, len(word), length))
    return f"[#{'#box()#'.join(pieces)}]"
