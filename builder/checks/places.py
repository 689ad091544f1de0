"""Traces a rule's fault to the source file and line on which it was typed."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, takewhile

from builder.checks.fault import ProseSpan, SettingKey
from builder.checks.sources import SourceFileLines
from builder.findings import NOWHERE, Origin
from builder.hungarian.spelling import fold_in_place
from builder.model import Parameter
from builder.settings.toml import line_of
from builder.text.prose import Prose, letters

_NOTE = re.compile(r"<!--.*?-->", re.S)
_CONTEXT = 30
_LINES_SEARCHED = 200
"""How many lines after a block's first line are searched for the block's words."""
_DISTINCTIVE = 20
"""The fewest letters in a row that are unlikely to recur by chance."""


def _letters(text: str) -> bytes:
    return letters(fold_in_place(text))


def _line_index(
    lines: Sequence[str], before: str, words: str, after: str, shortest: int
) -> int | None:
    """The index of the line on which `words` begin, ignoring markup and wrapping; or None.

    The neighbouring text `before` and `after` is tried first, to tell repeats apart. A match needs
    at least `shortest` letters.
    """
    text = _NOTE.sub(lambda note: "\n" * note[0].count("\n"), "\n".join(lines))
    squeezed = _letters(text).split(b"\n")
    everything = b"".join(squeezed)
    for left, right in ((before, after), ("", after), (before, ""), ("", "")):
        lead = _letters(left)
        wanted = lead + _letters(words + right)
        if len(wanted) >= shortest and (at := everything.find(wanted)) >= 0:
            ends = list(accumulate(map(len, squeezed)))
            return bisect_right(ends, at + min(len(lead), len(wanted) - 1))
    return None


class SourceLocator:
    """Finds the source line of a fault, in a provider's sources or in a lone file."""

    def __init__(self, prose: Prose, sources: SourceFileLines, provider_id: str | None) -> None:
        self._prose = prose
        self._sources = sources
        self._folder = f"aszf_source/providers/{provider_id}" if provider_id else ""

    def origin(self, place: ProseSpan | SettingKey | Origin) -> Origin:
        """The file and line at which a span of text or a setting was typed."""
        if not self._folder and not isinstance(place, Origin):
            return self._of_words(place) if isinstance(place, ProseSpan) else NOWHERE
        if isinstance(place, SettingKey):
            name = f"{self._folder}/{place.file}"
            return Origin(name, line_of("\n".join(self._sources.lines(name)), place.path))
        if isinstance(place, ProseSpan):
            return self._of_parameter(place) or self._of_words(place)
        return place

    def _of_parameter(self, words: ProseSpan) -> Origin | None:
        """The line in the settings that sets `words`, if they are a parameter's value; or None."""
        match self._prose.computed_in(words.start, words.end):
            case [(start, end, Parameter(name=name))] if start <= words.start and words.end <= end:
                path = name.replace("provider.", "company.", 1).split(".")
            case _:
                return None
        own = (f"{self._folder}/{file}" for file in ("provider.toml", "plans.toml"))
        for file in (*own, "aszf_source/aszf.toml"):
            source = "\n".join(self._sources.lines(file))
            if (line := line_of(source, path)) != line_of(source, path[:-1]):
                return Origin(file, line)
        return None

    def _of_words(self, words: ProseSpan) -> Origin:
        passage = self._prose.passage_at(words.start)
        origin = passage.holder.origin
        if passage.table:
            return origin if origin.file else passage.table.origin
        lines = self._sources.lines(origin.file)[origin.line - 1 : origin.line + _LINES_SEARCHED]
        block, typed = list(takewhile(str.strip, lines)), self._typed_around(words)
        # A footnote, or a paragraph that a page break cut, goes on beyond the first blank line.
        offset = _line_index(block, *typed, shortest=1)
        if offset is None:
            offset = _line_index(lines, *typed, shortest=_DISTINCTIVE)
        return Origin(origin.file, origin.line + (offset or 0))

    def _typed_around(self, words: ProseSpan) -> tuple[str, str, str]:
        """The text before, of and after `words`, to search for in the source.

        It stops at a parameter or live reference, for which the source has a name instead.
        """
        passage = self._prose.passage_at(words.start)
        first = max(passage.start, words.start - _CONTEXT)
        last = min(passage.end, words.end + _CONTEXT)
        for computed in self._prose.computed_in(first, last) if self._folder else ():
            if computed.start < words.start:
                first = min(computed.end, words.start)
            else:
                last = min(last, computed.start)
        text, end = self._prose.text, min(words.end, last)
        return text[first : words.start], text[words.start : end], text[end:last]
