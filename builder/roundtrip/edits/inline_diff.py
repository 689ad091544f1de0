"""Applying a paragraph's changed words to its source, keeping parameters and references live."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from builder.roundtrip.pairing import DiffRange, gaps
from builder.roundtrip.report import CannotCarryOver
from builder.roundtrip.sources.glyphs import Glyph, single_spaced

GlyphWord = Sequence[Glyph]
RestoreValues = Callable[[list[Glyph], list[Glyph], list[Glyph]], list[Glyph]]
"""A function that makes parameters and references live again in glyphs typed in Word.

It takes those glyphs, the ones before them and the ones after them.
"""

# One token of the comparison: a grouped number such as "12 990", a word, or any other character.
_WORD = r"\d{1,3}(?: \d{3})+(?!\d)|\w+|(?s:.)"
# The border between two sentences: "fizeti. A".
_SENTENCE_END = re.compile(r"[^\W\d]{2}[.!?] [A-ZÁÉÍÓÖŐÚÜŰ]")
_ARTICLES = (("a", "az"), ("az", "a"), ("A", "Az"), ("Az", "A"))


class _ValueWord(list[Glyph]):
    """A word that is a parameter, a reference or an address, or the same text typed on its own.

    With a parameter that prints 72, the "72" of "72,5" is an ordinary word.
    """


@dataclass(frozen=True, slots=True)
class RewordedText:
    """The glyphs of a reworded text, and the reasons for the changes that were not applied."""

    glyphs: list[Glyph]
    """The resulting text. An existing footnote keeps its name, but has its text from Word."""
    left: list[CannotCarryOver]


def standing_alone(value: Glyph, *, suffixed: bool = False) -> str:
    """A regular expression for the value's text where it is no part of a longer word or number.

    Nor does it match inside an address. With `suffixed`, letters may follow it.
    """
    before = r"(?<![\w@])(?<!\w\.)"
    if value.text[0].isdecimal():
        before += r"(?<!\d[ ,])"
    after = r"(?![\d@]|[.,]\w| \d{3}\b)" if value.text[-1].isalnum() else r"(?!\d)"
    if value.text[-1].isalnum() and value.role != "reference" and not suffixed:
        after += r"(?!\w)"
    return before + re.escape(value.text) + after


def reword(old: list[Glyph], new: list[Glyph], restore_values: RestoreValues) -> RewordedText:
    """Apply the word changes of `new`, from Word, to the source's glyphs `old`.

    A sentence in which a parameter or a reference was edited is left unchanged and reported, since
    half an edit could mislead.
    """
    following = [*old[1:], Glyph("")]
    values = {
        standing_alone(glyph, suffixed=after.text[:1].isalpha()): len(glyph.text)
        for glyph, after in zip(old, following, strict=False)
        if glyph.text and (glyph.is_live or glyph.role == "address")
    }
    longest_first = "|".join(sorted(values, key=lambda value: -values[value])) or "(?!)"
    pattern = re.compile(f"({longest_first})|{_WORD}")
    olds, news = list(_words(old, pattern)), list(_words(new, pattern))
    hunks = _hunks(olds, news)
    spare = [olds[i][0] for gap in hunks for i in gap.old if olds[i][0].role not in ("", "article")]
    typed = [[_reused(news[j], spare) for j in gap.new] for gap in hunks]
    faults = [
        _obstacle([g for i in gap.old for g in olds[i]], [g for w in words for g in w], spare)
        for gap, words in zip(hunks, typed, strict=True)
    ]
    held = _withheld(hunks, faults, olds, typed)
    left, glyphs, at_old, at_new = [fault for fault in faults if fault], [], 0, 0
    end = DiffRange(range(len(olds), len(olds)), range(len(news), len(news)))
    for gap, words, holds in zip([*hunks, end], [*typed, []], [*held, False], strict=True):
        before = [glyph for word in olds[at_old : gap.old.start] for glyph in word]
        glyphs += _with_word_formatting(
            before, [g for word in news[at_new : gap.new.start] for g in word], left
        )
        at_old, at_new = gap.old.stop, gap.new.stop
        gone = [glyph for index in gap.old for glyph in olds[index]]
        after = [glyph for word in olds[at_old : at_old + 3] for glyph in word]
        added = restore_values([glyph for word in words for glyph in word], glyphs, after)
        around = [*gone, *glyphs[-2:], *after[:2]]
        glyphs += (
            gone
            if holds
            else _with_line_ends([_with_neighbours_markup(g, around) for g in added], gone)
        )
    return RewordedText(single_spaced(glyphs), left)


def _text(glyphs: Iterable[Glyph]) -> str:
    return "".join([glyph.text for glyph in glyphs])


def _words(glyphs: list[Glyph], pattern: re.Pattern[str]) -> Iterator[GlyphWord]:
    for whole, group in groupby(glyphs, lambda glyph: bool(glyph.role)):
        own = list(group)
        if whole:
            yield from (_ValueWord([g]) if g.is_live or g.role == "address" else [g] for g in own)
            continue
        for match in pattern.finditer(_text(own)):
            word = own[match.start() : match.end()]
            yield _ValueWord(word) if match[1] else word


def _hunks(olds: list[GlyphWord], news: list[GlyphWord]) -> list[DiffRange]:
    """The ranges in which the words differ, joined if only spaces or punctuation lie between."""
    merged: list[DiffRange] = []
    keys = ([(_text(word), isinstance(word, _ValueWord)) for word in side] for side in (olds, news))
    for gap in gaps(*keys):
        between = olds[merged[-1].old.stop : gap.old.start] if merged else None
        if between is not None and all(_text(word) in " ,.;:-–()" for word in between):
            last = merged.pop()
            gap = DiffRange(
                range(last.old.start, gap.old.stop), range(last.new.start, gap.new.stop)
            )
        merged.append(gap)
    return [
        gap
        for gap in merged
        if _text(g for i in gap.old for g in olds[i]) != _text(g for j in gap.new for g in news[j])
    ]


def _reused(word: GlyphWord, spare: list[Glyph]) -> GlyphWord:
    """The deleted value, footnote or picture in `spare` that `word` repeats; else `word` itself.

    So one that was only moved keeps its source. A glyph that is reused is removed from `spare`.
    """
    for index, glyph in enumerate(spare):
        if glyph.text == _text(word) and (
            isinstance(word, _ValueWord) or word[0].role == glyph.role
        ):
            return _with_word_formatting([spare.pop(index)], word, [])
    return word


def _obstacle(gone: list[Glyph], added: list[Glyph], spare: list[Glyph]) -> CannotCarryOver | None:
    """The reason why the glyphs `gone` cannot be replaced with `added`; None if they can."""
    words = _text(glyph for glyph in added if glyph.source is None)
    if any(glyph.role == "picture" and glyph.source is None for glyph in added):
        return CannotCarryOver("picture")
    if [glyph.role for glyph in gone] == ["article"] and (_text(gone), words) in _ARTICLES:
        return CannotCarryOver("article")
    for glyph in gone:
        if glyph.is_live and any(glyph is lost for lost in spare) and re.search(r"\w", words):
            cites = re.search(r"[\d)]", words) or not re.search(r"[\d)]", glyph.text)
            if glyph.role == "parameter" or cites:
                return _edited_value_error(glyph)
    return None


def _edited_value_error(glyph: Glyph) -> CannotCarryOver:
    return CannotCarryOver(glyph.role, name=" ".join((glyph.source or "").split()).rstrip("."))


def _withheld(
    hunks: list[DiffRange],
    faults: list[CannotCarryOver | None],
    olds: list[GlyphWord],
    typed: list[list[GlyphWord]],
) -> list[bool]:
    """For each hunk, whether it must be left unapplied because its sentence has a fault."""
    sentences = [0]
    for before, after in pairwise(hunks):
        between = _text(g for word in olds[before.old.stop : after.old.start + 1] for g in word)
        sentences.append(sentences[-1] + bool(_SENTENCE_END.search(between)))
    faulty = {sentence for sentence, fault in zip(sentences, faults, strict=False) if fault}
    # A value that moved between sentences ties them together.
    moves = any(glyph.role and glyph.source for words in typed for word in words for glyph in word)
    return [sentence in faulty or bool(faulty and moves) for sentence in sentences[: len(hunks)]]


def _with_word_formatting(
    old: Sequence[Glyph], new: Sequence[Glyph], left: list[CannotCarryOver]
) -> list[Glyph]:
    """The source's glyphs `old` for unchanged words, with the formatting that `new` has in Word.

    Formatting that cannot be carried over is added to `left`.
    """
    kept, at = [], 0
    for glyph in old:
        own = [typed for typed in new[at : at + len(glyph.text)] if not typed.text.isspace()]
        at += len(glyph.text)
        if glyph.role in ("note", "picture"):
            glyph = replace(glyph, note=own[0].note) if own[0].note != glyph.note else glyph
        elif own and any(typed.look != glyph.look for typed in own):
            computed = any("{{" in wrap.closing for wrap in glyph.wraps)
            if computed and own[0].look[1] != glyph.look[1]:
                address = next(wrap.closing for wrap in glyph.wraps if wrap.url)
                left.append(CannotCarryOver("parameter", name=address[2:-1]))
            elif len({typed.look for typed in own}) > 1:
                left.append(CannotCarryOver("formatting"))
            elif glyph.role == "address" and own[0].look[1] != glyph.look[1]:
                kept += own
                continue
            else:
                glyph = replace(
                    glyph, wraps=_with_neighbours_markup(own[0], [glyph], glyph.role).wraps
                )
        kept.append(glyph)
    return kept


def _with_neighbours_markup(typed: Glyph, neighbours: Sequence[Glyph], role: str = "") -> Glyph:
    """The glyph typed in Word, with its neighbours' markup for any style or link that they share.

    So one bold or linked span is not split in two.
    """
    if typed.source is not None or not typed.wraps:
        return typed
    known = {
        Glyph("", wraps=(wrap,)).look: wrap
        for glyph in neighbours
        for wrap in glyph.wraps
        if wrap.opening or role == "address"
    }
    wraps = (known.get(Glyph("", wraps=(wrap,)).look, wrap) for wrap in typed.wraps)
    return replace(typed, wraps=tuple(wraps))


def _with_line_ends(added: list[Glyph], gone: list[Glyph]) -> list[Glyph]:
    """The `added` glyphs with the spaces of those `gone`, so that source lines break as before."""
    spaces = iter([glyph for glyph in gone if glyph.text == " "])
    return [next(spaces, glyph) if glyph.text == " " else glyph for glyph in added]
