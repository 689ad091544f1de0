"""Choosing the link markup that prints a typed reference exactly as it was typed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from builder.hungarian.articles import article
from builder.model import Clause
from builder.resolve.citations import CitationTarget
from builder.text.prose import Passage, Prose
from builder.text.targets import LookedUpReference

# The article that ends the text before a reference: "lásd a ", "(az ".
_ARTICLE = re.compile(r"(?<![\w(])([Aa]z?) $|(?<=\()([Aa]z?) $")
# What stands between two numbers of a citation: " pont ", " című rész ".
_BETWEEN = re.compile(r"[^\W\d]*(?: [^\W\d]+)*")


@dataclass(frozen=True, slots=True)
class PlannedLink:
    """A link to write: `[@id|form]` in place of the printed text from `start` to `end`."""

    passage: Passage
    start: int
    end: int
    target: Clause
    form: str
    article: str
    """The article ("a", "az") before the link, if it is to become `a(z)`; else ""."""
    words: tuple[int, int]
    """The span, in the printed text, of the whole reference that the link is part of."""


def links(numbers: list[LookedUpReference], prose: Prose) -> Iterator[PlannedLink]:
    """Yield the links for one typed reference, whose cited numbers are `numbers`.

    A number gets a link only if its target is certain.
    """
    if prose.folded.endswith("a(z) ", 0, numbers[0].reference.words[0]):
        return  # Before a live reference, it would print as "a" or "az".
    last = numbers[-1]
    start, end = last.reference.words[0], last.reference.end
    if last.found.certain and last.reference.is_alone and not prose.computed_in(start, end):
        target = last.found.clauses[0]
        is_inner = target.kind in ("paragraph", "point")
        # Cited as a whole, it stays true even when its target moves to another clause.
        if is_inner and _is_citation(prose.text[start:end], target, last.passage):
            yield _link(last, prose, start, end, "")
            return
    for cited in numbers:
        if cited.found.certain:
            yield from _number_link(cited, prose)


def _is_citation(typed: str, target: Clause, passage: Passage) -> bool:
    """Whether a plain `[@id]` for `target` would print exactly `typed` in this passage.

    A link leaves out the numbers of the clauses that contain both itself and its target.
    """
    here = passage.path[-1].citation if passage.path else ""
    shared = [
        outer.citation
        for outer in passage.path
        if target.citation.startswith(f"{outer.citation} ")
        and f"{here} ".startswith(f"{outer.citation} ")
    ]
    if not shared or not target.citation.endswith(f" {typed}"):
        return not shared and typed == target.citation
    between = target.citation[len(shared[-1]) : -len(typed)].strip()
    return bool(_BETWEEN.fullmatch(between))


def _number_link(cited: LookedUpReference, prose: Prose) -> Iterator[PlannedLink]:
    """Yield a link for one cited number, if some form of link prints it as it was typed."""
    reference, target = cited.reference, cited.found.clauses[0]
    start, end = reference.start, reference.start + len(target.number)
    is_whole = prose.text.startswith(target.number, start) and not prose.text.startswith(".", end)
    if is_whole and not prose.computed_in(start, end):
        yield _link(cited, prose, start, end, "" if target.kind == "annex" else "number")
    elif CitationTarget((), target.number, "").cite("bare") == prose.text[slice(*reference.label)]:
        yield _link(cited, prose, *reference.label, "bare")


def _link(cited: LookedUpReference, prose: Prose, start: int, end: int, form: str) -> PlannedLink:
    opening = min(start, cited.reference.start)
    before = _ARTICLE.search(prose.text, max(opening - 4, 0), opening)
    word = before[0].strip() if before and not prose.computed_in(*before.span()) else ""
    # A correct article becomes `a(z)`; a wrong one stays as typed, for `aszf check` to find.
    word = word if word.lower() == article(prose.text[start : start + 12]) else ""
    target, words = cited.found.clauses[0], cited.reference.words
    return PlannedLink(cited.passage, start, end, target, form, word, words)
