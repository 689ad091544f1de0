"""Updating the references in a Word file whose targets were renumbered after it was built."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import groupby

from builder.hungarian.articles import article
from builder.render.docx.stamp import references
from builder.render.docx.units import ComparedUnit, text_of
from builder.render.runs import TextRun, TextRuns

# The article that ends the text before a reference: "lásd az ", "A „".
_ARTICLE = re.compile(r"\b([Aa])z?(?=\s[„(\"]?$)")


def renumbered(
    unit: ComparedUnit, as_built: Callable[[str, str], bool], now: Iterable[ComparedUnit]
) -> ComparedUnit:
    """The unit with each reference that was not retyped in Word given its current text.

    `as_built` tells whether a bookmark and a text are as the build wrote them. `now` are the
    current units to take the text from.
    """
    texts: dict[str, list[str]] = defaultdict(list)
    for bookmark, text in references(run for own in now for cell in own.cells for run in cell):
        texts[bookmark].append(text)

    def refreshed(runs: TextRuns) -> TextRuns:
        kept: list[TextRun] = []
        for target, group in groupby(runs, lambda run: run.run_format.target):
            own = tuple(run._replace(note=refreshed(run.note)) for run in group)
            if (known := texts.get(target)) and as_built(target, text_of(own)):
                text = known.pop(0) if len(known) > 1 else known[0]
                if text != text_of(own):
                    kept, own = _with_article(kept, text), (own[0]._replace(text=text),)
            kept += own
        return tuple(kept)

    return replace(unit, cells=tuple(map(refreshed, unit.cells)))


def _with_article(runs: list[TextRun], following: str) -> list[TextRun]:
    if runs and not runs[-1].picture:
        text = _ARTICLE.sub(lambda old: old[1] + article(following)[1:], runs[-1].text)
        return [*runs[:-1], runs[-1]._replace(text=text)]
    return runs
