"""Matches the words of two texts, to tell where an importer's breaks may be moved."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from rapidfuzz.distance import Levenshtein

from notify.diff.word_sequence import SequenceBlock, SequenceSlot, WordSequence

_FEW_WORDS = 3
_SHARE = 0.25
"""Two sections are different texts if more than this share, and `_FEW_WORDS`, of words differ."""


class WordMatching:
    """A word-by-word alignment of two texts, `model` and `guess`.

    The model's structure is trusted; that of the guess is an importer's, and may be corrected.
    """

    def __init__(self, model: WordSequence, guess: WordSequence) -> None:
        self.model, self.guess = model, guess
        self.in_guess: dict[int, int] = {}
        """Maps a word's index in the model to that of the same or replacing word in the guess."""
        codes: dict[str, int] = {}
        spelled = [[codes.setdefault(w, len(codes)) for w in side.texts] for side in (model, guess)]
        for tag, start, end, first, last in Levenshtein.opcodes(*spelled).as_list():
            if tag in ("equal", "replace"):
                self.in_guess.update(zip(range(start, end), range(first, last), strict=False))
        self.in_model = {place: other for other, place in self.in_guess.items()}

    def sections(self) -> Iterator[tuple[list[SequenceBlock], list[SequenceBlock]]]:
        """Cut both texts wherever both begin a block; yield the model's and the guess's blocks."""
        models, guesses = self.model.units, self.guess.units
        opening = {unit.start: index for index, unit in reversed(list(enumerate(guesses)))}
        opening.setdefault(len(self.guess.words), len(guesses))
        starts = {unit.start: index for index, unit in reversed(list(enumerate(models)))}
        starts.setdefault(len(self.model.words), len(models))
        cuts = {(0, 0), (len(models), len(guesses))}
        for start, index in starts.items():
            cuts |= {
                (index, opening[at]) for at in self._corresponding_gaps(start) if at in opening
            }
        for (start, first), (end, last) in pairwise(sorted(cuts)):
            yield models[start:end], guesses[first:last]

    def spans(
        self, models: list[SequenceBlock], guesses: list[SequenceBlock]
    ) -> dict[SequenceSlot, tuple[int, int]] | None:
        """The range of the guess's words for each heading, paragraph or cell of `models`.

        Returns None where the two structures may really differ, so that the guess must keep its
        own.
        """
        if not (models and guesses and self._is_alike(models, guesses)):
            return None
        start, end = models[0].start, models[-1].end
        slots = [slot for unit in models for slot in unit.slots]
        places = {start: guesses[0].start, end: guesses[-1].end}
        for at in {slot.start for slot in slots} - {start, end}:
            breaks = [
                place for place in self._corresponding_gaps(at) if self.guess.opens_slot(place)
            ]
            if not (breaks or self._follows_previous(self.in_guess.get(at, 0))):
                return None
            places[at] = breaks[0] if breaks else self.in_guess[at]
        lost = {slot.start for unit in guesses for slot in unit.slots} - set(places.values())
        spans = {slot: (places[slot.start], places[slot.end]) for slot in slots}
        fits = start < end and all(self._fits(slot, *span) for slot, span in spans.items())
        return (
            spans
            if fits and all(map(self._follows_previous, lost)) and self._in_columns(spans)
            else None
        )

    def spacing(self, start: int, end: int) -> dict[int, bool]:
        """The guess's words, by index, that should gain (True) or lose the space before them.

        These are where only one text has a space beside a sign, as a wrapped "13/ 2011" has.
        """
        found = {}
        for at in range(start + 1, end):
            words = self.guess.texts[at - 1 : at + 1]
            if self._is_same(at - 1) and self._is_same(at) and self._follows_previous(at):
                wanted = self.model.is_spaced(self.in_model[at])
                if wanted != self.guess.is_spaced(at) and not "".join(words).isalnum():
                    found[at] = wanted
        return found

    def _corresponding_gaps(self, at: int) -> list[int]:
        """The indexes in the guess that correspond to the gap before the model's word `at`.

        They differ where the guess has inserted words there: one is after those, one before.
        """
        found = [self.in_guess[at]] if at in self.in_guess else []
        return [*found, self.in_guess[at - 1] + 1] if at - 1 in self.in_guess else found

    def _is_same(self, at: int) -> bool:
        """Whether the guess's word at index `at` is aligned with an equal word of the model."""
        return at in self.in_model and self.guess.texts[at] == self.model.texts[self.in_model[at]]

    def _follows_previous(self, at: int) -> bool:
        """Whether the guess's word `at` and the one before it are neighbours in the model too."""
        before, after = self.in_model.get(at - 1), self.in_model.get(at)
        is_next = before is not None and after == before + 1
        return is_next and (self._is_same(at - 1) or self._is_same(at))

    def _is_alike(self, models: list[SequenceBlock], guesses: list[SequenceBlock]) -> bool:
        longer = max(side[-1].end - side[0].start for side in (models, guesses))
        same = sum(map(self._is_same, range(guesses[0].start, guesses[-1].end)))
        return same > 0 and longer - same <= max(_FEW_WORDS, _SHARE * longer)

    def _fits(self, slot: SequenceSlot, start: int, end: int) -> bool:
        """Whether the guess's words from `start` to `end` may fill a slot of the model."""
        if start >= end:
            return start == end and (slot.role == "cell" or slot.start == slot.end)
        own = self.guess.words[start].slot
        if slot.role != "number" or (own.role, own.start, own.end) == ("number", start, end):
            return True
        # As a clause's number, a changed figure would count as renumbering.
        return self.guess.texts[start:end] == self.model.texts[slot.start : slot.end]

    def _in_columns(self, spans: dict[SequenceSlot, tuple[int, int]]) -> bool:
        """Whether every word stays in its table column: "Alap | 100 | " is not "Alap | | 100"."""
        columns: dict[tuple[SequenceBlock, SequenceBlock], set[tuple[int, int]]] = defaultdict(set)
        for slot, span in spans.items():
            for word in self.guess.words[slice(*span)]:
                if slot.role == word.slot.role == "cell":
                    columns[slot.unit, word.slot.unit].add((slot.column, word.slot.column))
        for (model, guess), pairs in columns.items():
            if _is_single_full_row(model) and _is_single_full_row(guess):
                continue
            if model.slots[-1].column == guess.slots[-1].column:
                if any(one != other for one, other in pairs):
                    return False
                continue
            # A column may have been read as two, or two as one.
            split, joined = (Counter(side) for side in zip(*pairs, strict=True))
            if any(split[one] > 1 and joined[other] > 1 for one, other in pairs):
                return False
        return True


def _is_single_full_row(table: SequenceBlock) -> bool:
    """Whether a table is one row with no empty cell, as a misread line with wide spaces is."""
    cells = table.slots[1:]
    return len(cells) == cells[-1].column + 1 and all(cell.start < cell.end for cell in cells)
