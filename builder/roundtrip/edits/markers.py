"""Choosing the Markdown marker ("##", "(2)", "a)") and the attributes of a clause added in Word."""

import re
from collections.abc import Iterator
from itertools import count

from builder.findings import NOWHERE
from builder.hungarian.spelling import slug
from builder.render.docx.units import ComparedUnit, text_of
from builder.roundtrip.sources.printed import PrintedTerms
from builder.syntax.attributes import CLAUSE_KEYS, read_attributes, write_attributes

_NUMBERING = ("format", "numerals", "restart")


def marker(unit: ComparedUnit, anchor: int, printed: PrintedTerms) -> str:
    """The Markdown that opens a new unit, such as "## ", "(2) " or "- "; "" for plain text.

    `anchor` is the index of the printed unit that the new one follows.
    """
    if unit.kind in ("heading", "annex", "section"):
        return "#" * _depth(unit, anchor, printed) + " "
    if unit.kind == "paragraph":
        digits = re.search(r"\d{1,3}", unit.number)
        return f"({digits[0] if digits else 1}) "
    if unit.kind == "point":
        letters = re.search("[a-z]{1,3}", unit.number.lower())
        return f"{letters[0] if letters else 'b'}) "
    return "  " * (unit.level - 1) + "- " if unit.kind == "bullet" else ""


def _number_depth(number: str) -> int:
    return len(re.findall(r"\d+|[IVXL]+", number))


def _depth(unit: ComparedUnit, anchor: int, printed: PrintedTerms) -> int:
    """The Markdown heading level for a new heading or section, worked out from an earlier one.

    Word's own levels are not enough, since they do not count the sections without a heading.
    """
    for other in reversed(printed.units[: anchor + 1]):
        if other.kind in ("heading", "annex", "section") and (unit.level or other.number):
            deeper = unit.level - other.level
            if unit.kind == "section":
                deeper = (
                    1
                    if other.kind == "annex"
                    else _number_depth(unit.number) - _number_depth(other.number)
                )
            if deeper >= 0 and (other.level or not unit.level):
                return min(int(printed.block(other.origin)[1].meta["level"]) + deeper, 9)
    return unit.level or 1


def _siblings(unit: ComparedUnit, anchor: int, printed: PrintedTerms) -> Iterator[ComparedUnit]:
    for side in (printed.units[: anchor + 1][::-1], printed.units[anchor + 1 :]):
        for other in side:
            if other.rank < unit.rank:
                break
            if (other.kind, other.rank) == (unit.kind, unit.rank):
                yield other


def attributes(unit: ComparedUnit, anchor: int, printed: PrintedTerms, taken: set[str]) -> str:
    """The `{…}` attributes of a new clause: an id for a section, and its sibling's numbering."""
    own = {}
    if unit.kind in ("heading", "annex", "section"):
        own["id"] = _new_id(unit, printed, taken)
    sibling = next(_siblings(unit, anchor, printed), None)
    if sibling and printed.clause_opened_by(sibling):
        braces = printed.block(sibling.origin)[1].meta.get("braces")
        known = read_attributes(braces, CLAUSE_KEYS, NOWHERE, [])
        copied = _NUMBERING if unit.number else ("unnumbered", *_NUMBERING)
        own |= {key: known[key] for key in copied if key in known}
    return write_attributes(own)


def _new_id(unit: ComparedUnit, printed: PrintedTerms, taken: set[str]) -> str:
    """A new clause id made from the unit's words, which is also added to `taken`.

    No source file has it, printed or not, and no heading has it as its generated id.
    """
    wanted = slug(text_of(unit.cells[0]), 36) or "pont"
    paths = printed.workspace.source.rglob("*.md")
    sources = b"".join(path.read_bytes() for path in paths if path.is_file())
    used = taken | {clause.id for clause in printed.clauses.values()}
    names = (f"{wanted}-{number}".removesuffix("-1") for number in count(1))
    name = next(
        n for n in names if n not in used and not re.search(rf"#{n}(?![\w-])".encode(), sources)
    )
    taken.add(name)
    return name
