"""Finds which old paragraph or table became which new one, once the clauses are paired."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from rapidfuzz.distance import LCSseq

from builder.model import Inline, LineBreak, Paragraph, either
from notify.diff.match_clauses import alike
from notify.diff.outline import Part
from notify.diff.pairs import FEWEST_SHARED_WORDS, MOST_COMPARISONS, Pairs, likeness

_ALIKE_NEARBY = 0.4
"""The least likeness, from 0 to 1, for pairing two paragraphs or tables of one clause."""
_CONTAINED = 0.8
"""The share of the shorter paragraph's words that the longer must have for the two to pair."""


def match_blocks(old: Part, new: Part, pairs: Pairs[Part]) -> None:
    """Add the paragraphs and tables of two outlines to `pairs`, which holds the paired clauses.

    It alters the outlines where paragraphs were only split or joined, or only gained or lost a
    number.
    """
    clauses = [(part, pairs.new_of[part]) for part in old.walk() if part in pairs.new_of]
    for before, after in clauses:
        pairs.unique(_tables(before.parts), _tables(after.parts), lambda part: part.table.id)
        pairs.in_turn(_blocks(before.parts), _blocks(after.parts), _signature)
        _rejoin(pairs, before, after)
    olds, news = pairs.free(_blocks(list(old.walk())), _blocks(list(new.walk())))
    pairs.unique(_tables(olds), _tables(news), lambda part: part.table.id)
    pairs.unique(olds, news, _signature)
    for before, after in clauses:
        free = pairs.free(_blocks(before.parts), _blocks(after.parts))
        pairs.best(entry for entry in alike(*free, _ALIKE_NEARBY) if _comparable(*entry[1:]))
    pairs.best(entry for entry in alike(*pairs.free(olds, news)) if _comparable(*entry[1:]))
    for before, after in clauses:
        pairs.best(_contained(*pairs.free(before.paragraphs, after.paragraphs)))
        for removed, added in list(pairs.gaps(before.parts, after.parts)):
            removed, added = _blocks(removed), _blocks(added)
            for first, second in (
                zip(removed, added, strict=True) if len(removed) == len(added) else ()
            ):
                if _comparable(first, second):
                    pairs.add(first, second)
    for part in [part for part in new.walk() if part.is_clause and part not in pairs.old_of]:
        if stand_in := _unnumbered_partner(part, pairs.old_of, pairs.new_of):
            pairs.add(stand_in, part)
    for part in [part for part in old.walk() if part.is_clause and part not in pairs.new_of]:
        if stand_in := _unnumbered_partner(part, pairs.new_of, pairs.old_of):
            pairs.add(part, stand_in)


def _blocks(parts: list[Part]) -> list[Part]:
    return [part for part in parts if not part.is_clause]


def _tables(parts: list[Part]) -> list[Part]:
    return [part for part in parts if part.is_table]


def _signature(part: Part) -> tuple[bool, str]:
    return part.is_table, part.signature


def _comparable(old: Part, new: Part) -> bool:
    """Whether two parts may be paired: two paragraphs, or two tables with something in common."""
    if not (old.is_table and new.is_table):
        return old.is_table == new.is_table
    labels = [{row[0] for row in part.rows if row} for part in (old, new)]
    if labels[0] & labels[1]:
        return True
    named_apart = old.table.id and new.table.id and old.table.id != new.table.id
    same_header = bool(old.header) and old.header == new.header
    return not named_apart and (same_header or likeness(old.sketch, new.sketch) >= _ALIKE_NEARBY)


def _contained(olds: list[Part], news: list[Part]) -> Iterator[tuple[float, Part, Part]]:
    """Yield (score, old, new) for paragraphs of which one holds most of the other's words.

    They are paragraphs that were cut short or much extended. The score counts their shared words.
    """
    if len(olds) * len(news) > MOST_COMPARISONS:
        return
    for old in olds:
        for new in news:
            shared = LCSseq.similarity(old.sketch, new.sketch)
            shorter = min(len(old.sketch), len(new.sketch))
            if shared >= max(FEWEST_SHARED_WORDS, _CONTAINED * shorter):
                yield shared, old, new


def _rejoin(pairs: Pairs[Part], old: Part, new: Part) -> None:
    """Pair runs of paragraphs that hold the same words and only break at other places."""
    olds, news = pairs.free(old.paragraphs, new.paragraphs)
    starting = defaultdict(list)
    for part in news if olds else ():
        starting[part.signature.partition(" ")[0]].append(part)
    for first in olds:
        for second in starting[first.signature.partition(" ")[0]]:
            if runs := _equal_runs(pairs, old, first, new, second):
                pairs.add(_join(old, runs[0]), _join(new, runs[1]))
                break


def _equal_runs(
    pairs: Pairs[Part], old: Part, first: Part, new: Part, second: Part
) -> tuple[list[Part], list[Part]] | None:
    """The old and new paragraphs, from `first` and `second` on, that join to the same text.

    Returns None if there are no such runs, or if one of their paragraphs is already paired.
    """
    runs, texts = ([first], [second]), [first.signature, second.signature]
    while texts[0] != texts[1]:
        short = 1 if len(texts[1]) < len(texts[0]) else 0
        siblings = (old, new)[short].parts
        if not texts[1 - short].startswith(texts[short] + " ") or runs[short][-1] not in siblings:
            return None
        following = siblings[siblings.index(runs[short][-1]) + 1 :][:1]
        if not following or not following[0].is_paragraph:
            return None
        runs[short].append(following[0])
        texts[short] += " " + following[0].signature
    usable = all(part in old.parts and part not in pairs.new_of for part in runs[0]) and all(
        part in new.parts and part not in pairs.old_of for part in runs[1]
    )
    return runs if usable else None


def _join(parent: Part, run: list[Part]) -> Part:
    """Replace a run of `parent`'s paragraphs by one joined paragraph, and return that."""
    content: list[Inline] = []
    for part in run:
        content += (LineBreak(), *part.content)
    scope = either(*(part.node.scope for part in run))
    joined = Part(Paragraph(tuple(content[1:]), scope=scope), parent, run[0].box)
    joined.typed = tuple(part.node for part in run)
    start = parent.parts.index(run[0])
    parent.parts[start : start + len(run)] = [joined]
    return joined


def _unnumbered_partner(
    part: Part, across: dict[Part, Part], back: dict[Part, Part]
) -> Part | None:
    """Make a partner for a clause whose text only gained or lost a number such as "(1)".

    The same paragraphs in the other version are wrapped in an unnumbered clause, which is returned;
    None if `part` is no such clause. `across` maps parts to the other version, and `back` from it.
    """
    other_parent = across.get(part.parent) if part.parent else None
    partners = [across[inner] for inner in part.parts if inner in across]
    if part.reading or not other_parent or not partners or part.parts[0] not in across:
        return None
    if part.parts[0].is_clause or any(partner.parent is not other_parent for partner in partners):
        return None
    places = [other_parent.parts.index(partner) for partner in partners]
    span = slice(min(places), max(places) + 1)
    held = other_parent.parts[span]
    if any(inner in back and back[inner].parent is not part for inner in held):
        return None
    body = tuple(block for inner in held for block in inner.typed)
    clause = replace(part.clause, number="", citation=other_parent.clause.citation, body=body)
    stand_in = Part(replace(clause, scope=other_parent.clause.scope), other_parent)
    stand_in.parts = held
    for inner in held:
        inner.parent = stand_in
    other_parent.parts[span] = [stand_in]
    return stand_in
