"""Joining wrapped lines, and mending the words that were hyphenated at a line's end."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property

from builder.importers.runs import ImportedRun, ImportedRuns, cut, text_of, tidy

SOFT_HYPHEN = "\u00ad"
"""The character that a reader ends a line with if the file marks its hyphen as a mere word break.
"""

HYPHENS = "-\u2010"
"""The plain hyphen, and U+2010, which browsers print where they hyphenate a word."""

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
# The part of a word before a hyphen that ends the line: "szolgál-", "Kft.-", "§-".
_CUT = re.compile(r"([^\W_]+|[§%])[^\w\s]{0,2}-$")
# After these words a hyphen keeps its space: "hang- és adatforgalom", "fel- vagy letöltés".
_CONJUNCTION = re.compile(r"(?:és|vagy|illetve|valamint|ill|avagy|and|or)\b")
# A long digraph split by a hyphen: "ösz-sze", "meny-nyi".
_DIGRAPH = re.compile(r"(cs|gy|ly|ny|sz|ty|zs)-\1")


class Dehyphenator:
    """Joins lines, judging each hyphen by how the document spells the word elsewhere."""

    def __init__(self, lines: Iterable[str], *, hyphens_are_meant: bool = False) -> None:
        self._hyphens_are_meant = hyphens_are_meant
        self._lines = list(lines)
        self._words: set[str] | None = None
        self._hyphenates = False
        self.guessed: list[str] = []
        """The words whose hyphen was removed as a guess, since they occur nowhere else in the text.
        """

    def join(self, lines: Sequence[ImportedRuns]) -> ImportedRuns:
        """Join wrapped lines into one text, with a space between words and hyphenation undone."""
        joined: list[ImportedRun] = []
        for line, following in zip(lines, [*lines[1:], ()], strict=True):
            text = text_of(line)
            surplus, glue = self._line_join(text, text_of(following)) if following else (0, "")
            joined.extend(cut(line, 0, len(text) - surplus) if surplus else line)
            if glue and line:
                same_link = line[-1].url if line[-1].url == following[0].url else ""
                joined.append(ImportedRun(glue, line[-1].styles & following[0].styles, same_link))
        return tidy(joined)

    def _line_join(self, before: str, after: str) -> tuple[int, str]:
        """How to join two lines: how many characters to cut off `before`, and the separator."""
        if before.endswith(SOFT_HYPHEN):
            return 1, ""
        if before.endswith(HYPHENS[1]) and before[-2:-1].isalpha() and after[:1].isalpha():
            if not self._types_true_hyphens:
                return self._break_length(before[:-1], after), ""
            before = f"{before[:-1]}-"
        if before.endswith("–") and before[-2:-1].strip() and not after[:1].isalpha():
            return 0, ""
        head = _CUT.search(before[-60:]) if before.endswith("-") else None
        if not head or _CONJUNCTION.match(after) or not after[:1].isalnum():
            return 0, " "
        tail = _WORD.match(after)
        if not tail or not before[-2].isalpha() or self._hyphens_are_meant:
            return 0, ""
        words, split = self._vocabulary(), f"{head[1]}-{tail[0]}".lower()
        if split in words:
            return 0, ""
        # A long digraph is written out on both sides of a break: "ösz-sze" is "össze".
        if _DIGRAPH.sub(lambda m: m[1][0] + m[1], split) in words:
            return 2, ""
        if split.replace("-", "", 1) in words:
            return 1, ""
        same_case = before[-2].islower() == after[0].islower()
        if self._hyphenates and same_case and len(head[1]) > 1 and before[-2] != after[0]:
            self.guessed.append(f"{head[1]}-{tail[0]}")
            return 1, ""
        return 0, ""

    @cached_property
    def _types_true_hyphens(self) -> bool:
        """Whether the document also has U+2010 inside lines, where it is a real hyphen."""
        return any(HYPHENS[1] in line[:-1] for line in self._lines)

    def _break_length(self, before: str, after: str) -> int:
        """How many characters to cut off a line that ends in a word break.

        It is 1 for the hyphen, or 2 where the break doubled a digraph: "ösz-sze" becomes "össze".
        """
        head, tail = _WORD.findall(before[-60:])[-1], _WORD.findall(after[:60])[0]
        whole = _DIGRAPH.sub(lambda m: m[1][0] + m[1], f"{head}-{tail}".lower())
        return 2 if "-" not in whole and whole in self._vocabulary() else 1

    def _vocabulary(self) -> set[str]:
        """The document's words in lower case.

        The first call also judges whether it is hyphenated.
        """
        if self._words is None:
            self._words = words = set(_WORD.findall(" \n".join(self._lines).lower()))
            votes = 0
            for before, after in zip(self._lines, self._lines[1:], strict=False):
                head, tail = _CUT.search(before[-60:]), _WORD.match(after)
                if head and tail:
                    votes += (head[1] + tail[0]).lower() in words
                    votes -= f"{head[1]}-{tail[0]}".lower() in words
            self._hyphenates = votes > 0
        return self._words
