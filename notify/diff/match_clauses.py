"""Finds which old clause became which new one: by id, then by text, the surest evidence first."""

from collections import Counter
from collections.abc import Callable, Iterator

from rapidfuzz import process
from rapidfuzz.distance import Indel

from notify.diff.outline import Part
from notify.diff.pairs import Pairs, likeness
from notify.diff.passages import printed_text, unnumbered

PairingStep = Callable[[Pairs[Part], list[Part], list[Part]], None]
"""One way of pairing the old and the new sub-clauses of a clause."""

# The least likeness, from 0 to 1, that pairs two clauses: under one parent, anywhere in the
# document, and between the same neighbours; then that of two headings that count as alike.
_ALIKE_NEARBY = 0.5
_ALIKE_ANYWHERE = 0.7
_ALIKE_IN_PLACE = 0.3
_ALIKE_HEADINGS = 0.75
# A shorter text without a heading, such as "a név;", recurs by chance.
_DISTINCTIVE_LETTERS = 30
_CANDIDATES = 8


def match_clauses(old: Part, new: Part, *, trust_ids: bool) -> Pairs[Part]:
    """Pair the clauses of two outlines. With `trust_ids`, an equal typed id pairs two at once."""
    pairs: Pairs[Part] = Pairs()
    if [*map(_printed, old.walk())] == [*map(_printed, new.walk())]:
        # Whatever happened to the ids, each clause stands where it stood.
        for before, after in zip(_clauses(old), _clauses(new), strict=True):
            pairs.add(before, after)
        return pairs
    pairs.add(old, new)
    olds, news = _clauses(old), _clauses(new)

    def among_siblings(*steps: PairingStep) -> None:
        """Run each pairing step on the sub-clauses of every clause that has a partner."""
        for parent in olds:
            if partner := pairs.new_of.get(parent):
                before = [part for part in parent.parts if part.is_clause]
                after = [part for part in partner.parts if part.is_clause]
                for step in steps:
                    if all(pairs.free(before, after)):
                        step(pairs, before, after)

    if trust_ids:
        pairs.unique(olds, news, lambda part: part.clause.named and part.clause.id)
    among_siblings(_same_text, _same_heading)
    pairs.unique(olds, news, _distinctive)
    pairs.unique(olds, news, _heading, lambda a, b: likeness(a.sketch, b.sketch) >= _ALIKE_NEARBY)
    _same_children(pairs, olds)
    among_siblings(_same_text, _same_heading, _one_level_apart, _similar_text)
    pairs.best(alike(*pairs.free(filter(_distinctive, olds), filter(_distinctive, news))))
    among_siblings(_same_text, _same_heading, _similar_text, _same_place)
    return pairs


def alike(
    olds: list[Part], news: list[Part], least: float = _ALIKE_ANYWHERE
) -> Iterator[tuple[float, Part, Part]]:
    """Candidate pairs as (likeness, old, new): the few new parts most like each old part.

    The likeness runs from 0 to 1, and is at least `least`.
    """
    sketches = [new.sketch for new in news] if olds else []
    for old in olds if news else ():
        for _sketch, score, index in process.extract(
            old.sketch,
            sketches,
            scorer=Indel.normalized_similarity,
            score_cutoff=least,
            limit=_CANDIDATES,
        ):
            if old.sketch:
                yield score, old, news[index]


def _clauses(root: Part) -> list[Part]:
    return [part for part in root.walk() if part.is_clause]


def _printed(part: Part) -> tuple[object, ...]:
    """A key of what a part itself prints, for telling that two outlines print the same."""
    if part.is_clause:
        return part.clause.number, printed_text(part.reading), len(part.parts)
    return (part.signature if part.is_table else printed_text(part.reading),)


def _heading(part: Part) -> str:
    return unnumbered(part.reading).casefold().rstrip(".:")


def _distinctive(part: Part) -> str:
    """A clause's whole text, if it is headed or long enough to identify the clause; else ""."""
    return part.signature if part.reading or len(part.signature) >= _DISTINCTIVE_LETTERS else ""


def _same_text(pairs: Pairs[Part], olds: list[Part], news: list[Part]) -> None:
    pairs.in_turn(olds, news, lambda part: part.signature)


def _same_heading(pairs: Pairs[Part], olds: list[Part], news: list[Part]) -> None:
    pairs.unique(olds, news, _heading)


def _one_level_apart(pairs: Pairs[Part], olds: list[Part], news: list[Part]) -> None:
    """Pair clauses with the same text that moved one level down or up.

    Such are points that were put under a new paragraph number, or taken from under an old one.
    """
    below = [
        [inner for part in side if not part.reading for inner in part.parts if inner.is_clause]
        for side in pairs.free(olds, news)
    ]
    _same_text(pairs, olds, below[1])
    _same_text(pairs, below[0], news)


def _similar_text(pairs: Pairs[Part], olds: list[Part], news: list[Part]) -> None:
    """Pair the clauses whose texts are similar enough; similar headings raise the score."""
    scored = []
    for score, old, new in alike(*pairs.free(olds, news), least=0.1):
        headings = likeness(_heading(old), _heading(new))
        if headings >= _ALIKE_HEADINGS:
            score = max(score, (score + headings) / 2)
        if score >= (_ALIKE_ANYWHERE if _have_different_ids(old, new) else _ALIKE_NEARBY):
            scored.append((score, old, new))
    pairs.best(scored)


def _same_place(pairs: Pairs[Part], olds: list[Part], news: list[Part]) -> None:
    """Pair the remaining clauses that stand between the same paired neighbours.

    A paragraph rewritten from scratch is still that paragraph; a section needs some likeness.
    """
    for before, after in list(pairs.gaps(olds, news)):
        if len(before) != len(after):
            found = alike(before, after, _ALIKE_IN_PLACE)
            pairs.best(entry for entry in found if _may_replace(*entry[1:]))
            continue
        for old, new in zip(before, after, strict=True):
            if _may_replace(old, new) and (
                not (old.reading or new.reading)
                or likeness(old.sketch, new.sketch) >= _ALIKE_IN_PLACE
                or likeness(_heading(old), _heading(new)) >= _ALIKE_HEADINGS
            ):
                pairs.add(old, new)


def _may_replace(old: Part, new: Part) -> bool:
    return old.clause.kind == new.clause.kind and not _have_different_ids(old, new)


def _same_children(pairs: Pairs[Part], olds: list[Part]) -> None:
    """Pair each still unpaired old clause with the new one that has most of its sub-clauses."""
    for old in reversed(olds):
        if old not in pairs.new_of:
            parents = Counter(
                pairs.new_of[part].parent for part in old.parts if part in pairs.new_of
            )
            for new, shared in parents.most_common(1):
                if new and 2 * shared > max(len(old.parts), len(new.parts)):
                    pairs.add(old, new)


def _have_different_ids(old: Part, new: Part) -> bool:
    """Whether the author typed an id for both clauses, and the two ids differ."""
    return old.clause.named and new.clause.named and old.clause.id != new.clause.id
