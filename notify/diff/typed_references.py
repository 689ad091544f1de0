"""Marks typed references with their targets in the compared text, as live ones are marked."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Literal, NamedTuple

from builder.model import Clause, Placed
from builder.text.reference_forms import FormSet
from builder.text.references import TypedReference, typed_references
from builder.text.targets import Targets
from notify.diff.passages import REFERENCE, printed_text

TargetSource = Literal["live", "typed", "guessed", "misprinted"]
"""How a reference's target is known.

It is "live" in the source, "typed" with a clear target, or "guessed". A live number is "misprinted"
where a reader would look elsewhere: in "[@a|number] pont [@b|number]", once b has left a.
"""

_SIGNS: dict[TargetSource, str] = {"live": "", "typed": "=", "guessed": "?", "misprinted": "!"}
"""The sign before a target's id in a `reading`, which records how the target is known."""
_SOURCES = {sign: source for source, sign in _SIGNS.items()}


class ReferenceSpan(NamedTuple):
    """The span of a reference in the printed text, with its target and how that is known."""

    start: int
    end: int
    target: str
    """The id of the cited clause; "" where a typed number leads nowhere."""
    source: TargetSource


def reference_spans(read: str) -> Iterator[ReferenceSpan]:
    """The references marked in a `reading`, with their spans in the text as it prints."""
    hidden = 0
    for match in REFERENCE.finditer(read):
        target, start = match["target"], match.start() - hidden
        source = _SOURCES.get(target[:1], "live")
        target = target if source == "live" else target[1:]
        yield ReferenceSpan(start, start + len(match["number"]), target, source)
        hidden += len(match[0]) - len(match["number"])


def with_targets(read: str, targets: Targets, block: Placed, path: Sequence[Clause]) -> str:
    """Mark each typed reference in the reading `read` with the id of the clause that it cites.

    The text stands in `block`, within the clauses `path`.
    """
    text = printed_text(read)
    typed = _possibly_ours(text, targets, block, path)
    if not typed:
        return read
    found = list(reference_spans(read))
    for _words, group in groupby(typed, lambda reference: reference.words):
        numbers = list(group)
        # "6.1. pont (2)" is one reference, whether it is typed or live, whole or in parts.
        for reference in numbers[-1:] if numbers[-1].is_alone else numbers:
            start = reference.words[0] if reference.is_alone else reference.start
            own = _looked_up(reference, text, targets, block, path)._replace(start=start)
            within = [one for one in found if one.start < own.end and one.end > own.start]
            found = [*(one for one in found if one not in within), _joined(own, within, reference)]
    return _marked(text, found)


def _possibly_ours(
    text: str, targets: Targets, block: Placed, path: Sequence[Clause]
) -> list[TypedReference]:
    """The typed references in a text that may cite this document, unusual forms included.

    Where the loose parse of a number leads nowhere, its usual parse is kept.
    """
    if not (loose := _typed_in(text, targets.forms)):
        return []
    by_label = {one.label: one for one in _typed_in(text, "usual")}
    for one in (one for one in loose if not one.is_foreign):
        usual = by_label.get(one.label, one)
        if usual.steps == one.steps or targets.find(one, text, block, path).clauses:
            by_label[one.label] = one
    return [by_label[label] for label in sorted(by_label)]


def with_foreign_targets(read: str, targets: Targets, block: Placed, path: Sequence[Clause]) -> str:
    """The text of `read`, marking only the references that seem to cite another document.

    Each gets the target that it would have if it cited this document.
    """
    text = printed_text(read)
    if not (foreign := [one for one in _typed_in(text, targets.forms) if one.is_foreign]):
        return text
    known = list(reference_spans(read))
    found = (
        _looked_up(one, text, targets, block, path)
        for one in foreign
        if not any(other.start <= one.label[0] < other.end for other in known)
    )
    return _marked(text, list(found))


def _marked(text: str, found: list[ReferenceSpan]) -> str:
    """Turn printed text into a `reading`, by marking each reference of `found` with its target."""
    pieces: list[str] = []
    at = 0
    for start, end, target, source in sorted(found):
        pieces += (text[at:start], f"\x01{_SIGNS[source]}{target}\x02{text[start:end]}\x03")
        at = end
    return "".join([*pieces, text[at:]])


@lru_cache(maxsize=16384)
def _typed_in(text: str, forms: FormSet) -> tuple[TypedReference, ...]:
    """The typed references in a text. Cached, since two versions share most of their paragraphs."""
    return tuple(typed_references(text, forms))


def _looked_up(
    reference: TypedReference, text: str, targets: Targets, block: Placed, path: Sequence[Clause]
) -> ReferenceSpan:
    """Look up a typed reference, and return its span with its likeliest target."""
    found = targets.find(reference, text, block, path)
    target, end = found.likeliest, reference.end
    if target and target.kind == "annex" and text.startswith(target.number, reference.start):
        end = max(end, reference.start + len(target.number))
    is_clear = found.certain or (reference.certain and not target)
    return ReferenceSpan(
        reference.start, end, target.id if target else "", "typed" if is_clear else "guessed"
    )


def _joined(
    own: ReferenceSpan, within: list[ReferenceSpan], reference: TypedReference
) -> ReferenceSpan:
    """Merge a typed reference with the live ones, `within`, that print parts of it."""
    start, end = min(one.start for one in (own, *within)), max(one.end for one in (own, *within))
    live = next((one for one in within if one.start <= reference.label[0] < one.end), None)
    if not live:
        return own._replace(start=start, end=end)
    is_lone_number = live.start >= reference.start
    disagrees = own.source == "typed" and own.target != live.target
    if is_lone_number and len(reference.steps) > 1 and disagrees:
        return ReferenceSpan(start, end, own.target, "misprinted")
    return live._replace(start=start, end=end)
