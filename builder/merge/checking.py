"""Checking on the resolved terms that a merge made exactly the intended changes.

The terms are taken apart into clauses, rows and settings, without the numbers that follow from a
clause's position. So a change is the same change wherever the numbering puts it.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from builder.model import (
    Article,
    Blocks,
    Box,
    Clause,
    Document,
    Image,
    Inline,
    Inlines,
    Link,
    Paragraph,
    Parameter,
    Reference,
    Table,
    Text,
    passages,
    walk_inlines,
)
from builder.resolve.plan_tables import GENERATED

BeforeAndAfter = tuple[Document, Document]
"""The terms before and after some changes."""

_TOTAL = re.compile(r"plans\.[^.]+\.(?:monthly|monthly_by_term\.\d+)(?:\.net|\.gross)?")
"""The parameter name of a plan's total monthly fee, such as "plans.alap.monthly.net"."""


@dataclass(frozen=True, slots=True)
class _ComparedPart:
    """One item by which terms are compared: a clause's own text, a table's row, or a setting."""

    place: tuple[str, ...]
    """The key that identifies the part across versions, even when its words change."""
    words: tuple[str, ...]
    name: str = field(compare=False)
    """The name by which messages refer to the part."""
    is_setting: bool = False


def mismatched_changes(
    meant: BeforeAndAfter, made: BeforeAndAfter, *, sums: bool = False
) -> list[str]:
    """The names of the clauses and settings that the change `made` alters differently from `meant`.

    With `sums`, a bundle's total may differ, since each side can change another of its services.
    """
    parts = [_parts(terms, printed=False) for terms in (*meant, *made)]
    difference = _delta(parts[0], parts[1])
    difference.subtract(_delta(parts[2], parts[3]))
    names = [part.name for part, count in difference.items() if count]
    values = (
        name for name in _mismatched_values(meant, made) if not (sums and _TOTAL.fullmatch(name))
    )
    names = names or [*_misplaced(parts), *values, *_stale_typed_values(meant, made)]
    return list(dict.fromkeys(names))


def unannounced_changes(meant: BeforeAndAfter, made: BeforeAndAfter) -> tuple[list[str], list[str]]:
    """Check that a merge done by hand (`made`) makes only the announced changes (`meant`).

    Returns the names of the clauses and settings that it changes differently, and the names of
    those that both sides had changed. In the latter, `made` may keep what it had, but may add or
    remove only words that `meant` does.
    """
    old, new, before, after = (_parts(terms, printed=True) for terms in (*meant, *made))
    # Entering a setting changes nothing until it is printed.
    known = {part.place for part in (*old, *before)}
    new, after = ([p for p in one if p.place in known or not p.is_setting] for one in (new, after))
    wanted, done = _delta(old, new), _delta(before, after)
    both = {part.place for part in _delta(old, before)} & {part.place for part in wanted}
    names = [
        part.name
        for part in (*wanted, *done)
        if part.place not in both and wanted[part] != done[part]
    ]
    for place in both:
        allowed, found = _word_delta(wanted, place), _word_delta(done, place)
        if any(count * allowed[word] < count**2 for word, count in found.items()):
            names += [part.name for part in done if part.place == place]
    contested = (part.name for part in wanted if part.place in both)
    return list(dict.fromkeys(names)), list(dict.fromkeys(contested))


def overlapping_changes(one: BeforeAndAfter, other: BeforeAndAfter) -> list[str]:
    """The names of the clauses and settings that both changes alter, in sequence or in parallel."""
    first, second = (
        _delta(*(_parts(terms, printed=False) for terms in pair)) for pair in (one, other)
    )
    return list(dict.fromkeys(part.name for part in first if part in second))


def _delta(old: Iterable[_ComparedPart], new: Iterable[_ComparedPart]) -> Counter[_ComparedPart]:
    """The parts that differ: a positive count for those added, a negative one for those removed."""
    counts = Counter(new)
    counts.subtract(old)
    return Counter({part: count for part, count in counts.items() if count})


def _word_delta(delta: Counter[_ComparedPart], place: tuple[str, ...]) -> Counter[str]:
    """The net count of each word that `delta` adds (positive) or removes (negative) at `place`."""
    words: Counter[str] = Counter()
    for part, count in delta.items():
        for word in " ".join(part.words).split() if part.place == place else ():
            words[word] += count
    return words


def _misplaced(parts: list[list[_ComparedPart]]) -> Iterator[str]:
    """Yield the names of the parts that the merge put in the wrong order.

    `parts` holds the base, theirs, ours and the result. Neighbours must stand in their order if
    they changed it, and otherwise in ours.
    """
    positions = []
    for side in parts[:3]:
        counts = Counter(side)
        positions.append({part: at for at, part in enumerate(side) if counts[part] == 1})
    for first, second in pairwise(part for part in parts[3] if not part.is_setting):
        base, theirs, ours = (
            at[first] < at[second] if first in at and second in at else None for at in positions
        )
        if (ours if theirs in (base, None) else theirs) is False:
            yield second.name


def _mismatched_values(meant: BeforeAndAfter, made: BeforeAndAfter) -> Iterator[str]:
    """Yield the parameters whose value `made` changes differently from `meant`.

    Two settings can feed one amount, such as a bundle's total, which two announcements then state
    differently.
    """
    old, new, before, after = (_values(terms) for terms in (*meant, *made))
    for name in sorted(old.keys() & new.keys() & before.keys() & after.keys()):
        change, result = (old[name], new[name]), (before[name], after[name])
        if change != result and (old[name] != new[name] or before[name] != after[name]):
            yield name


def _stale_typed_values(meant: BeforeAndAfter, made: BeforeAndAfter) -> Iterator[str]:
    """Yield the parameters that `meant` changes, but whose old value `made` keeps as plain text."""
    new, printed = _values(meant[1]), Counter(node.name for node in _parameters(meant[0]))
    printed.subtract(node.name for node in _parameters(made[0]))
    for node in _parameters(meant[0]):
        missed = printed[node.name] > 0 and new.get(node.name, node.value) != node.value
        if missed and _times_typed(node.text, made[1]) > _times_typed(node.text, meant[1]):
            yield node.name


def _times_typed(words: str, terms: Document) -> int:
    return sum(node.text.count(words) for node in _inlines(terms) if isinstance(node, Text))


def _values(terms: Document) -> dict[str, object]:
    return {node.name: node.value for node in _parameters(terms)}


def _parameters(terms: Document) -> Iterator[Parameter]:
    return (node for node in _inlines(terms) if isinstance(node, Parameter))


def _inlines(terms: Document) -> Iterator[Inline]:
    return (node for _holder, content in passages(terms.body) for node in walk_inlines(content))


def _parts(terms: Document, *, printed: bool) -> list[_ComparedPart]:
    """Split the terms into comparable parts: clauses, table rows and settings.

    With `printed`, a parameter is compared by its printed text, and otherwise by its name.
    """
    settings = {
        "title": terms.title,
        "subtitle": terms.subtitle,
        "provider": terms.provider.model_dump(mode="json"),
        **terms.prices.model_dump(mode="json"),
    }
    preamble = _ComparedPart(("",), _own_words(terms.body, printed), terms.title)
    return [preamble, *_body(terms.body, "", terms.title, printed), *_settings(settings, ())]


def _settings(table: Mapping[str, object], path: tuple[str, ...]) -> Iterator[_ComparedPart]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _settings(value, (*path, key))
        elif value is not None:
            yield _ComparedPart(
                (*path, key), (str(value),), ".".join((*path, key)), is_setting=True
            )


def _body(blocks: Blocks, parent: str, name: str, printed: bool) -> Iterator[_ComparedPart]:
    for block in blocks:
        if isinstance(block, Box):
            yield from _body(block.body, parent, name, printed)
        elif isinstance(block, Table):
            yield from _table(block, parent, name, printed)
        elif isinstance(block, Clause):
            heading, words = _words(block.heading, printed), _own_words(block.body, printed)
            known = block.id if block.named else heading
            title = f"{block.citation} {_words(block.heading, True)}".strip()
            marks = (block.kind, block.number if block.pinned else "", heading)
            yield _ComparedPart((parent, known), (*marks, *words), title)
            yield from _body(block.body, known or " ".join(words[:1]), title, printed)


def _table(table: Table, parent: str, name: str, printed: bool) -> Iterator[_ComparedPart]:
    # A generated table comes and goes with its rows, so its header is no change of its own.
    generated = table.id in GENERATED
    if table.caption and not generated:
        yield _ComparedPart((parent, "caption"), (_words(table.caption, printed),), name)
    for row in table.rows if generated else table.all_rows:
        cells = tuple(_words(cell, printed) for cell in row.cells)
        label = _words(row.cells[0], True) if row.cells else ""
        yield _ComparedPart((parent, "row", label), tuple(filter(None, cells)), f"{name}: {label}")


def _own_words(blocks: Blocks, printed: bool) -> tuple[str, ...]:
    words: tuple[str, ...] = ()
    for block in blocks:
        if isinstance(block, Paragraph):
            words += (_words(block.content, printed),)
        elif isinstance(block, Box):
            words += _own_words(block.body, printed)
    return words


def _words(content: Inlines, printed: bool) -> str:
    words = []
    for node in walk_inlines(content):
        match node:
            case Text():
                words.append(node.text)
            case Parameter():
                words.append(node.text if printed else f"{{{node.name}}}")
            case Reference():
                words.append(f"[@{node.target}]")
            case Article():
                words.append("a(z)")
            case Link():
                words.append(f"<{node.url}>")
            case Image():
                words.append(f"[{node.asset} {node.alt}]")
            case _:
                words.append(" ")
    return " ".join("".join(words).split())
