"""Tells a reworded text from one in which only references were renumbered with their targets."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from builder.model import Clause
from notify.diff.outline import Part
from notify.diff.pairs import Pairs
from notify.diff.passages import printed_text
from notify.diff.typed_references import TargetSource, reference_spans

Verdict = Literal["", "renumbered", "modified"]
"""How a text changed: not at all (""), only in the numbers of references, or in substance."""

# The article before a reference: "a ", "Az ("
_ARTICLE = re.compile(r"\b[Aa]z? [„(]?$")
# What follows a reference's number: " bekezdésben", " pontja"
_NOUN = re.compile(r"[^\W\d]*(?: (?:bek|pont|alpont|fejezet|sz|mell)\w*)?")
# "6.1", "IV"
_NUMBER = re.compile(r"\d+(?:\.\d+)*|\b[IVXL]+\b")
# What stands between the two ends of a range: "–", " bekezdéstől "
_TO = re.compile(r"(?: \w+)? ?[-–—] ?|[- ]?\w*t[óő]l ")
_OPENING_LETTERS = 80
"""How many opening characters of a removed clause are searched for in the new text."""


@dataclass(frozen=True, slots=True)
class RedirectedReference:
    """A reference whose printed number is unchanged, but which leads to another clause or none."""

    words: str
    """The reference as printed, such as "(2) bekezdés"."""
    old_target: Clause
    """The clause that the reference led to in the old version."""
    moved_to: Clause | None
    """The old target as it stands in the new version; None if it was removed."""
    new_target: Clause | None
    typed: bool
    """Whether the number is typed text in either version, so that nobody chose the new target."""


class _WordedReference(NamedTuple):
    """A reference in a printed text, with its target's id and the article and noun around it."""

    offset: int
    words: str
    """The reference's number with its article, such as "az 5.1."."""
    number: str
    noun: str
    target: str
    source: TargetSource


class ReferenceComparer:
    """Compares the references in old and new texts, knowing which clause became which."""

    def __init__(self, pairs: Pairs[Part]) -> None:
        clauses = [(old, new) for old, new in pairs.new_of.items() if old.is_clause]
        self._old, self._new = next(pair for pair in clauses if not pair[0].parent)
        self._new_ids = {old.clause.id: new.clause.id for old, new in clauses}
        self._titles = {(old.clause.id, printed_text(old.reading)) for old, _new in clauses}
        self._shifts = {
            (_bare(old.clause.number), _bare(new.clause.number))
            for old, new in clauses
            if old.clause.kind in ("section", "annex")
        }
        """The old and the new number of each section and annex that both versions have."""

    def new_id(self, old_id: str) -> str | None:
        """The id that an old clause has in the new version; None if it was removed."""
        return self._new_ids.get(old_id)

    def verdict(self, old: str, new: str) -> Verdict:
        """Whether a text is unchanged (""), only "renumbered" in its references, or "modified".

        Both texts are readings. A reference that leads to another clause than before is a
        modification, even if it prints the same.
        """
        if old == new and "\x01" not in old:  # "\x01" opens each reference.
            return ""
        if any(self.redirected(old, new)):
            return "modified"
        if printed_text(old) == printed_text(new):
            return ""
        (old_words, before), (new_words, after) = _split(old), _split(new)
        follows = old_words == new_words and all(map(self._follows, before, after))
        return "renumbered" if follows and not any(self.altered_ranges(old, new)) else "modified"

    def altered_ranges(self, old: str, new: str) -> Iterator[tuple[str, Clause]]:
        """Each cited range, like "(1)–(3)", that kept its end clauses but not those between.

        Yields the range as printed, and a clause of the new version that entered or left it.
        """
        (old_words, before), (new_words, after) = _split(old), _split(new)
        ranges = {
            (self.new_id(first.target), self.new_id(last.target)): _span(self._old, first, last)
            for (first, last), words in zip(pairwise(before), old_words[1:], strict=False)
            if _TO.fullmatch(words)
        }
        for (first, last), words in zip(pairwise(after), new_words[1:], strict=False):
            if _TO.fullmatch(words) and (was := ranges.get((first.target, last.target))):
                kept = {self.new_id(one) for one in was}
                altered = kept.symmetric_difference(_span(self._new, first, last))
                clauses = (one for one in self._new.targets.by_id.values() if one.id in altered)
                if clause := next(clauses, None):
                    yield first.number + words + last.words, clause

    def redirected(self, old: str, new: str) -> Iterator[RedirectedReference]:
        """The references that print the same number in both texts, but changed their target."""
        for before, after in self._same_numbered(old, new):
            target = self._old.targets.by_id.get(before.target)
            partner = self._new.targets.by_id.get(self.new_id(before.target) or "")
            now = self._new.targets.by_id.get(after.target)
            typed = not before.source == after.source == "live"
            if not target or (partner and partner is now):
                continue
            if not typed or self._is_really_redirected(before, after, partner):
                yield RedirectedReference(after.number + after.noun, target, partner, now, typed)

    def _same_numbered(
        self, old: str, new: str
    ) -> Iterator[tuple[_WordedReference, _WordedReference]]:
        """Pair each reference of the old text with the one that prints the same in the new."""
        (old_words, before), (new_words, after) = _split(old), _split(new)
        if old_words == new_words:
            for one, other in zip(before, after, strict=True):
                if one.number == other.number or other.source == "misprinted" != one.source:
                    yield one, other
        elif printed_text(old) == printed_text(new):
            places = {reference.offset: reference for reference in after}
            yield from ((one, places[one.offset]) for one in before if one.offset in places)
        else:
            # Where "(2) és (3)" became "(3) és (4)", the two "(3)" have nothing in common.
            wanted = {self.new_id(one.target) for one in before}
            cited = {other.target for other in after}
            for other in after:
                same = next((one for one in before if one.number == other.number), None)
                if same and not (other.target in wanted and self.new_id(same.target) in cited):
                    yield same, other

    def _is_really_redirected(
        self, before: _WordedReference, after: _WordedReference, partner: Clause | None
    ) -> bool:
        """Whether a typed reference really changed target, and was not just read differently.

        `partner` is its old target in the new version. A guess or an import can make two versions
        seem to differ where no number does.
        """
        target = self._old.targets.by_id[before.target]
        if partner:
            is_guess = "guessed" in (before.source, after.source)
            return not (is_guess and partner.citation == target.citation)
        if after.target in self._new_ids.values() and after.target:
            return True
        # The importer may take the same words for a clause in one file and for text in another.
        part = next(part for part in self._old.walk() if part.node is target)
        opening = f"{target.number} {part.whole_text()}"[:_OPENING_LETTERS]
        return " ".join(opening.split()) not in self._new_words

    @cached_property
    def _new_words(self) -> str:
        return " ".join(self._new.whole_text().split())

    def _follows(self, old: _WordedReference, new: _WordedReference) -> bool:
        """Whether a reference is unchanged, or only took its target's new number."""
        if old.number == new.number:
            return old.words == new.words
        if not (old.target and new.target):
            # Their clauses were not recognised, but others were renumbered in just this way.
            return not old.target and (_bare(old.number), _bare(new.number)) in self._shifts
        is_title = (old.target, old.number) in self._titles
        return self.new_id(old.target) == new.target and not is_title


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    """The gravest of the verdicts: "modified", else "renumbered", else ""."""
    found = set(verdicts)
    return "modified" if "modified" in found else "renumbered" if "renumbered" in found else ""


def _split(read: str) -> tuple[list[str], list[_WordedReference]]:
    """Split a `reading` into the texts between its references, and the references themselves."""
    text, words, found, at = printed_text(read), [], [], 0
    for start, end, target, source in reference_spans(read):
        article = _ARTICLE.search(text, max(start - 4, at), start)
        opening = article.start() if article else start
        noun = _NOUN.match(text, end)
        words.append(text[at:opening])
        found.append(
            _WordedReference(
                start, text[opening:end], text[start:end], noun[0] if noun else "", target, source
            )
        )
        at = end
    return [*words, text[at:]], found


def _span(root: Part, first: _WordedReference, last: _WordedReference) -> list[str]:
    """The ids of the clauses in the range from the target of `first` to that of `last`."""
    start, end = (root.targets.by_id.get(one.target) for one in (first, last))
    return [one.id for one in root.targets.span(start, end)] if start and end else []


def _bare(number: str) -> str:
    """The figures of a clause number: "6.1" for "6.1.", "2" for "2. számú melléklet"."""
    return match[0] if (match := _NUMBER.search(number)) else number
