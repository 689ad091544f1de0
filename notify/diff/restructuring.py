"""Giving an imported text the structure of the one that it is compared with.

Only breaks, nesting and the spaces beside signs change. The text keeps its own words in its own
order, so no difference in the words can get lost here.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from builder.model import (
    Block,
    Blocks,
    Box,
    Clause,
    Inlines,
    Paragraph,
    Row,
    Text,
    plain,
    transform,
)
from notify.diff.outline import PartNode
from notify.diff.word_matching import WordMatching
from notify.diff.word_sequence import SequenceBlock, WordSequence

_BULLETS = frozenset("-–—•·▪◦●○■*")


@dataclass(eq=False, slots=True)
class _RebuiltBlock:
    """A clause, paragraph or table of the restructured text, before the tree is put together."""

    node: PartNode
    own: SequenceBlock
    """The block of the imported text in which the piece's words begin."""
    model: SequenceBlock | None = None
    """The block of the trusted text that the piece corresponds to; None if there is none."""
    opens_own: bool = True
    """Whether the piece begins at the first word of its block of the imported text."""
    inner: list[_RebuiltBlock] = field(default_factory=list)


def restructured(guess: Blocks, model: Blocks) -> tuple[Blocks, Blocks]:
    """Return `guess`, divided and nested as `model` is wherever their words agree, and `model`.

    On either side, a bullet becomes text if the other side has that sign as text.
    """
    matching = WordMatching(WordSequence(model), WordSequence(guess))
    signs = dict(_bullets_as_text(matching.guess, matching.model, matching.in_model))
    signs |= _bullets_as_text(matching.model, matching.guess, matching.in_guess)
    if signs:
        guess, model = (transform(one, lambda b: signs.get(id(b), b)) for one in (guess, model))
        matching = WordMatching(WordSequence(model), WordSequence(guess))
    pieces = [piece for pair in matching.sections() for piece in _pieces(matching, *pair)]
    return _blocks(_nested(pieces)), model


def _bullets_as_text(
    side: WordSequence, other: WordSequence, in_other: dict[int, int]
) -> Iterator[tuple[int, Block]]:
    """The bulleted paragraphs of `side` whose sign `other` has as text, rewritten to match.

    Each comes after the `id()` of the paragraph that it replaces. An importer takes a dash that a
    line happens to begin with for a bullet.
    """
    matched = set(in_other.values())
    for unit in side.units:
        before = in_other.get(unit.start, 0) - 1
        if isinstance(unit.node, Paragraph) and unit.node.bullet and before >= 0:
            sign = other.texts[before]
            if sign in _BULLETS and before not in matched:
                content = (Text(f"{sign} "), *unit.node.content)
                yield id(unit.node), replace(unit.node, content=content, bullet=0)


def _pieces(
    matching: WordMatching, models: list[SequenceBlock], guesses: list[SequenceBlock]
) -> Iterator[_RebuiltBlock]:
    """One section of the imported text, cut into the trusted text's blocks if its words fit.

    Otherwise the section keeps its own blocks.
    """
    spans = matching.spans(models, guesses)
    if spans is None:
        faces = len(models) == len(guesses) == 1 and type(models[0].node) is type(guesses[0].node)
        yield from (
            _RebuiltBlock(unit.node, unit, models[0] if faces else None) for unit in guesses
        )
        return
    for unit in models:
        found = [spans[slot] for slot in unit.slots]
        contents = [matching.guess.cut(*span, matching.spacing(*span)) for span in found]
        start = found[0][0]
        own = next(one for one in reversed(guesses) if one.start <= start)
        yield _RebuiltBlock(_filled(unit.node, contents, own, start), own, unit, own.start == start)


def _filled(node: PartNode, contents: list[Inlines], own: SequenceBlock, start: int) -> PartNode:
    """A copy of the trusted text's block `node` that holds the imported words `contents`."""
    if isinstance(node, Paragraph):
        return replace(node, content=contents[0])
    if isinstance(node, Clause):
        number = plain(contents[0])
        clause = replace(node, id=f"{node.id}~{start}", number=number, heading=contents[1])
        if isinstance(own.node, Clause) and own.start == start:
            return replace(clause, id=own.node.id, citation=own.node.citation)
        return clause
    cells = iter(contents[1:])
    rows = [
        Row(tuple(next(cells) for _cell in row.cells), scope=row.scope) for row in node.all_rows
    ]
    header = rows.pop(0) if node.header else None
    return replace(node, caption=contents[0], header=header, rows=tuple(rows))


def _nested(pieces: list[_RebuiltBlock]) -> list[_RebuiltBlock]:
    """Nest a flat list of pieces under their clauses, and return those at the top level."""
    top: list[_RebuiltBlock] = []
    clauses: dict[SequenceBlock, _RebuiltBlock] = {}
    """The piece made for each clause of the imported and of the trusted text."""
    path: list[_RebuiltBlock] = []
    for piece in pieces:
        parent = _parent(piece, clauses, path)
        (parent.inner if parent else top).append(piece)
        del path[path.index(parent) + 1 if parent else 0 :]
        if isinstance(piece.node, Clause):
            if piece.model:
                clauses[piece.model] = piece
            if piece.opens_own:
                clauses[piece.own] = piece
            path.append(piece)
            if piece.model and all(map(_keeps_number, path)):
                assert isinstance(piece.model.node, Clause)
                piece.node = replace(piece.node, citation=piece.model.node.citation)
    return top


def _parent(
    piece: _RebuiltBlock, clauses: dict[SequenceBlock, _RebuiltBlock], path: list[_RebuiltBlock]
) -> _RebuiltBlock | None:
    """Choose the clause, among the open ones in `path`, under which a piece is nested.

    It is its parent in the trusted text, unless a new clause or a changed number speaks for its
    parent in the imported one.
    """
    above: SequenceBlock | None = piece.own
    while above and clauses.get(above) not in path:
        above = above.parent
    own = clauses[above] if above else None
    if not piece.model or not _keeps_number(piece) or (own and not own.model):
        return own
    if not piece.model.parent:
        return None
    wanted = clauses.get(piece.model.parent)
    return wanted if wanted in path else own


def _keeps_number(piece: _RebuiltBlock) -> bool:
    """Whether a piece has the same clause number as its counterpart in the trusted text."""
    sides = (piece.node, piece.model and piece.model.node)
    return len({side.number if isinstance(side, Clause) else None for side in sides}) == 1


def _blocks(pieces: list[_RebuiltBlock]) -> Blocks:
    """Turn nested pieces into blocks, restoring the boxes of the imported text."""
    found: list[Block] = []
    for _identity, run in groupby(pieces, lambda piece: id(piece.own.box)):
        group = list(run)
        blocks = tuple(
            replace(one.node, body=_blocks(one.inner)) if isinstance(one.node, Clause) else one.node
            for one in group
        )
        found += (Box(blocks),) if group[0].own.box else blocks
    return tuple(found)
