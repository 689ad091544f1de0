"""Groups a PDF's text fragments into lines, and joins the lines of a paragraph or a cell."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from builder.files.text import clean
from builder.importers.readers.pdf.letters import WORD_GAP
from builder.importers.readers.pdf.pages import Fragment
from builder.importers.recovery.hyphens import HYPHENS, SOFT_HYPHEN, Dehyphenator
from builder.importers.recovery.markers import opens_clause
from builder.importers.runs import OBJECT, ImportedRun, ImportedRuns, cut, spaced, text_of, tidy
from builder.model import Style

CELL_GAP = 1.6
"""The gap within a line, in ems, above which it is read as a tab between two cells."""

_WORD = re.compile(r"[^\W\d_]+")
_TALLEST_CELL = 500
_UNBREAKABLE = re.compile(r"(?:\d[\d ,]*)?\S+")
"""Text that is not normally wrapped: one word, or one amount such as "12 000 Ft"."""

_BROKEN = re.compile(
    r"\d{1,3}(?: \d{3})* (?:\d\n\d\d|\d\d\n\d)(?!\d)"  # "12 00", "0 Ft"
    r"|\S+@[\w-]*\n[\w-]*\.[a-z]{2}"  # "info@pel", "da.hu"
    r"|\S+\w\n\.[a-z]{2}"  # "pelda", ".hu"
)
"""An amount or an address with a line break in the middle of it."""

# A line that goes on without a space: "www.pelda.hu/", "info@pelda.", "és/"
_CUT_ADDRESS = re.compile(r"(?:://|www\.|@)\S*[-/.?=&_]$|\S[/–]$")


@dataclass
class PdfLine:
    """One printed line of a PDF page, as its text fragments."""

    fragments: list[Fragment]

    @cached_property
    def non_blank(self) -> list[Fragment]:
        """The line's fragments that are not just white space; all of them if it has no others."""
        return [fragment for fragment in self.fragments if fragment.text.strip()] or self.fragments

    @cached_property
    def main(self) -> Fragment:
        """The fragment that sets the line's size and baseline: its biggest, apart from indices."""
        level = [
            self.non_blank[0],
            *(b for a, b in pairwise(self.non_blank) if not _is_index(a, b)),
        ]
        return max(level, key=lambda fragment: len(fragment.text) * fragment.size)

    @property
    def left(self) -> float:
        return self.non_blank[0].left

    @property
    def right(self) -> float:
        return self.non_blank[-1].right

    @cached_property
    def runs(self) -> ImportedRuns:
        """The line's text as styled runs, with a space for a small gap and a tab for a wide one."""
        runs, before, spaced_out = [], None, False
        for fragment in self.fragments:
            if not fragment.text.strip():
                spaced_out = True
                continue
            gap = (fragment.left - before.right) / self.main.size if before else 0
            if gap > CELL_GAP:
                runs.append(ImportedRun("\t"))
            elif before and (spaced_out or self._are_apart(before, fragment, gap)):
                url = before.url if before.url == fragment.url else ""
                runs.append(ImportedRun(" ", before.styles & fragment.styles, url))
            styles = fragment.styles | self._script_style(fragment)
            runs.append(ImportedRun(clean(fragment.text).replace("\t", " "), styles, fragment.url))
            before, spaced_out = fragment, False
        return tidy(runs)

    @cached_property
    def text(self) -> str:
        return text_of(self.runs)

    @property
    def ends_in_space(self) -> bool:
        return self.fragments[-1].text[-1].isspace()

    @property
    def ends_in_soft_hyphen(self) -> bool:
        """Whether the line ends in a hyphen that was added by automatic hyphenation.

        Typesetting programs give such a hyphen a marked-content id of its own.
        """
        *others, last = self.fragments
        return bool(others) and last.text == "-" and last.content_id != others[-1].content_id

    def _are_apart(self, before: Fragment, fragment: Fragment, gap: float) -> bool:
        """Whether a space belongs between two neighbouring fragments that are `gap` ems apart."""
        if not -0.65 <= gap <= WORD_GAP:
            return True
        if not (before.text[-1].isdigit() and fragment.text[0].isdigit()):
            return False
        # Digits are one number only if they agree in size, baseline and strike-through.
        is_alike = abs(before.size - fragment.size) < before.size * 0.15
        is_level = abs(before.baseline - fragment.baseline) < before.size * 0.15
        is_one = is_alike and is_level and gap > -0.2 and before.struck == fragment.struck
        return not is_one and self._script_style(before) == self._script_style(fragment)

    def _script_style(self, fragment: Fragment) -> set[Style]:
        """The superscript or subscript style of a fragment that is off the line's baseline."""
        rise = (fragment.baseline - self.main.baseline) / self.main.size
        if abs(rise) < 0.1 or fragment.turn:
            return set()
        if fragment.size > self.main.size * 0.85 and not any(
            b is fragment and _is_index(a, b) for a, b in pairwise(self.non_blank)
        ):
            return set()
        return {"superscript" if rise > 0 else "subscript"}


def _is_index(before: Fragment, fragment: Fragment) -> bool:
    """Whether `fragment` is a superscript or subscript right after `before`, like the 2 of m²."""
    rise = (fragment.baseline - before.baseline) / before.size
    if fragment.left - before.right > before.size * WORD_GAP:
        return False
    if fragment.size <= before.size * 0.85:
        return abs(rise) >= 0.1
    return rise > 0.2 and fragment.size <= before.size and len(fragment.text.strip()) < 4


def lines_of(fragments: Iterable[Fragment]) -> list[PdfLine]:
    """The fragments grouped into lines, without blank lines.

    They stay in the order given: the order of drawing keeps the columns of a page apart.
    """
    lines: list[PdfLine] = []
    for fragment in fragments:
        if lines and lines[-1].fragments[-1].shares_line(fragment):
            lines[-1].fragments.append(fragment)
        else:
            lines.append(PdfLine([fragment]))
    return [line for line in lines if any(clean(f.text).strip() for f in line.fragments)]


def is_spaced_prose(cells: Sequence[str]) -> bool:
    """Whether the pieces of a line, split at its wide gaps, are ordinary text and not table cells.

    That is so for a number or bullet with its text, and for the words of a justified line.
    """
    cells = [cell.strip() for cell in cells]
    if len(cells) == 2:
        return len(cells[0]) == 1 or opens_clause(cells[0])
    are_words = len(cells) > 3 and all(cell.rstrip(",.;:").isalpha() for cell in cells)
    return are_words and sum(cell[0].islower() for cell in cells) > len(cells) / 2


def runs_with_cell_tabs(line: PdfLine) -> ImportedRuns:
    """The line's runs, with spaces for its tabs unless they separate table cells."""
    return spaced(line.runs, "\t") if is_spaced_prose(line.text.split("\t")) else line.runs


def usual_size(lines: Iterable[PdfLine]) -> float:
    """The font size in which most of the lines' text is set; 10 if there are no lines."""
    sizes: Counter[float] = Counter()
    for line in lines:
        sizes[line.main.size] += len(line.text)
    return sizes.most_common(1)[0][0] if sizes else 10


class LineJoiner:
    """Joins the lines of one paragraph or cell into running text, mending words split at line ends.

    It is made from all the lines of the document, whose spelling decides doubtful cases.
    """

    def __init__(self, lines: Sequence[PdfLine]) -> None:
        self.lines = lines
        wrapped = [a for a, b in pairwise(lines) if len(a.text) > 60 and b.text[:1].islower()]
        # Where wrapped lines keep their space, a line that has none was broken on purpose.
        self.keeps_spaces = sum(line.ends_in_space for line in wrapped) > len(wrapped) * 0.4
        self.marks_hyphens = any(line.ends_in_soft_hyphen for line in wrapped)
        self.spelling = Dehyphenator(
            (line.text for line in lines), hyphens_are_meant=self.marks_hyphens
        )

    @cached_property
    def _whole_words(self) -> set[str]:
        """The words found in the middle of a line, which cannot be halves of a broken word."""
        return {word for line in self.lines for word in _WORD.findall(line.text.lower())[1:-1]}

    @cached_property
    def _words(self) -> list[str]:
        return sorted({word for line in self.lines for word in _WORD.findall(line.text.lower())})

    def _is_used(self, word: str) -> bool:
        """Whether the document has this word. A long word also counts with a suffix added."""
        at = bisect_left(self._words, word)
        found = self._words[at] if at < len(self._words) else ""
        return found.startswith(word) if len(word) > 7 else found == word

    def _is_broken_word(self, line: PdfLine, following: PdfLine, lines: Sequence[PdfLine]) -> bool:
        """Whether one word or amount is split, without a hyphen, between `line` and `following`.

        That happens to text wider than its table cell. `lines` are all the lines of the cell.
        """
        head, tail = line.text, following.text
        if line.ends_in_space or len(lines) > _TALLEST_CELL or not _UNBREAKABLE.fullmatch(head):
            return False
        if line.right < max(one.right for one in lines) - line.main.size:
            return False
        if _BROKEN.match(f"{head}\n{tail}"):
            return True
        if not (head[-1].isalpha() and tail[0].isalpha()):
            return False
        start, end = _WORD.findall(head.lower())[-1], _WORD.findall(tail.lower())[0]
        is_known = self._whole_words.issuperset((start, end))
        if self.keeps_spaces and " " not in head:
            return start + end in self._whole_words or not (is_known or tail[0].isupper())
        # A line wrapped at a space looks the same, so the document's vocabulary must decide.
        if self._is_used(start + end):
            return tail[0].islower() and (not is_known or (len(end) == 1 and end != "a"))
        if (
            len(start) < 4
            or start in self._whole_words
            or not re.match(r"[^\W\d]+(?![\w.)])", tail)
        ):
            return False
        is_stub = len(end) < 4 and self._breaks_words and end not in self._whole_words
        return tail[0].islower() and (is_stub or (len(end) == 1 and end != "a"))

    @cached_property
    def _breaks_words(self) -> bool:
        """Whether the document's cells are so narrow that several words split without a hyphen."""
        pairs = ((a.text.lower(), b.text) for a, b in pairwise(self.lines) if len(b.text) < 4)
        return sum(len(a) > 3 and b.isalpha() and self._is_used(a + b) for a, b in pairs) > 2

    def join(self, lines: Sequence[PdfLine]) -> ImportedRuns:
        groups: list[list[ImportedRuns]] = [[]]
        glue: list[ImportedRun] = []
        for line, following in zip(lines, [*lines[1:], None], strict=False):
            runs, text = spaced(line.runs, "\t"), line.text
            if self.marks_hyphens and line.ends_in_soft_hyphen and line is not lines[-1]:
                runs = (*cut(runs, 0, len(text_of(runs)) - 1), ImportedRun(SOFT_HYPHEN))
            elif following and self._is_broken_word(line, following, lines):
                runs = (*runs, ImportedRun(SOFT_HYPHEN))
            # PDFium swallows the space after a hyphen, so the spelling has to judge those lines.
            elif self.keeps_spaces and not line.ends_in_space and text[-1] not in HYPHENS + OBJECT:
                groups[-1].append(runs)
                groups.append([])
                glue.append(ImportedRun("" if _CUT_ADDRESS.search(text[-200:]) else "\n"))
                continue
            groups[-1].append(runs)
        joined = (self.spelling.join(group) if group else () for group in groups)
        return tidy(
            run
            for runs, seam in zip(joined, [*glue, ImportedRun("")], strict=True)
            for run in (*runs, seam)
        )
