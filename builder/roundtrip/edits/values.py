"""Keeping parameters and references live in text that was cut and pasted in Word."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby

from builder.model import Reference, clauses, passages, plain, walk_inlines
from builder.render.docx import bookmark_name
from builder.render.docx.units import ComparedUnit
from builder.roundtrip.edits.inline_diff import standing_alone
from builder.roundtrip.report import CannotCarryOver
from builder.roundtrip.sources.glyphs import Glyph
from builder.roundtrip.sources.printed import PrintedTerms

_NEAR = 40


class LiveValues:
    """Recognises parameters and references in text pasted in Word, so that they stay live.

    A reference is recognised by its link. A parameter is recognised by its value and a word beside
    it, and only if it stood in a paragraph that was edited or removed.
    """

    def __init__(self, printed: PrintedTerms, edited: Iterable[ComparedUnit]) -> None:
        self.references = dict(_references(printed))
        self.values: dict[Glyph, set[tuple[bool, str]]] = defaultdict(set)
        for unit in edited:
            with suppress(CannotCarryOver):
                for typed in printed.source_passages(unit) if unit.kind != "caption" else ():
                    self._learn(typed.glyphs)

    def _learn(self, glyphs: list[Glyph]) -> None:
        for index, glyph in enumerate(glyphs):
            if glyph.is_live and glyph.text and glyph.source:
                value = replace(glyph, source=glyph.source.rstrip("."), wraps=())
                self.values[value] |= _neighbours(glyphs[:index], glyphs[index + 1 :])

    def __call__(self, typed: list[Glyph], before: list[Glyph], after: list[Glyph]) -> list[Glyph]:
        """The `typed` glyphs with recognised values made live.

        `before` and `after` are the context.
        """
        glyphs = list(self._linked(typed))
        for value in sorted(self.values, key=lambda value: -len(value.text)):
            text = "".join(g.text if g.source is None and not g.role else "\0" for g in glyphs)
            for match in reversed(list(re.finditer(standing_alone(value), text))):
                start, end = match.span()
                beside = _neighbours([*before[-_NEAR:], *glyphs[:start]], [*glyphs[end:], *after])
                if beside & self.values[value]:
                    glyphs[start:end] = [replace(value, wraps=glyphs[start].wraps)]
        return glyphs

    def _linked(self, typed: list[Glyph]) -> Iterator[Glyph]:
        for target, group in groupby(typed, lambda g: "" if g.role else g.target):
            own = list(group)
            known = self.references.get((target, "".join(glyph.text for glyph in own)))
            yield from [replace(known, wraps=own[0].wraps)] if known else own


def _neighbours(before: list[Glyph], after: list[Glyph]) -> set[tuple[bool, str]]:
    """The nearest word of three or more letters on each side, as (is on the right, word) pairs."""
    sides = (
        re.findall(r"\w{3,}", "".join(glyph.text for glyph in side).lower())
        for side in (before[-_NEAR:], after[:_NEAR])
    )
    left, right = sides
    return {(False, word) for word in left[-1:]} | {(True, word) for word in right[:1]}


def _references(printed: PrintedTerms) -> Iterator[tuple[tuple[str, str], Glyph]]:
    targets = {clause.id: clause for clause in clauses(printed.document.body)}
    for _holder, content in passages(printed.document.body):
        for node in walk_inlines(content):
            if isinstance(node, Reference) and (clause := targets.get(node.target)):
                forms = {clause.number: "|number", plain(clause.heading, scripts=False): "|title"}
                form = "" if clause.citation.endswith(node.text) else forms.get(node.text, "|bare")
                glyph = Glyph(node.text, f"[@{clause.id}{form}]", (), "reference", clause.id)
                yield (bookmark_name(clause.id), node.text), glyph
