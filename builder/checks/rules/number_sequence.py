"""Reports gaps and repeats among pinned clause numbers, which imported documents often have."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.checks.outline import figures, part_of
from builder.messages import _
from builder.model import Blocks, Clause, passages, plain, walk_paths
from builder.text.targets import annex_of

_INSERTED = re.compile(r"/|\d\.?[A-Za-z]\b")
"""Matches the number of an inserted clause, like "(1a)" or "2/B.", which is outside the count."""

_LONGEST_LIST_GAP = 1
"""The most numbers that a list may skip for the gap to be reported.

A longer leap is more likely another list, or "L." after "I." among letters.
"""


def find(analysis: Analysis) -> Iterator[Fault]:
    for part, run in _runs(analysis.document.body):
        if not any(clause.pinned for clause in run):
            continue
        numbers = [figures(clause) for clause in run]
        present, seen = set(numbers), set(numbers[:1])
        for before, clause, number in zip(run, run[1:], numbers[1:], strict=False):
            if _is_plain_count(clause):
                # Lists start again all the time, so only a neighbour's number is a repeat.
                repeats = number == figures(before) and number != "1"
            else:
                repeats = number in seen
            seen.add(number)
            if repeats:
                message = _('The number "{number}" is used twice. Renumber one of the two.')
            elif (gap := _gap(before, clause)) and gap not in present:
                if _is_typed(analysis, part, before, gap):
                    continue
                message = _(
                    '"{number}" follows "{before}", so a number is missing. '
                    "Restore what was left out, or renumber."
                )
            else:
                continue
            yield Fault(clause.origin, message.format(number=clause.number, before=before.number))


def _is_plain_count(clause: Clause) -> bool:
    """Whether a clause, not an annex, has a one-level number like "3." or "(3)", unlike "6.3."."""
    return clause.kind != "annex" and "." not in figures(clause)


def _gap(before: Clause, clause: Clause) -> str:
    """The first number that is skipped between two neighbours, if any."""
    prefix, dot, last = figures(before).rpartition(".")
    own_prefix, _dot, own_last = figures(clause).rpartition(".")
    skipped = int(own_last) - int(last) - 1
    is_list = clause.kind == "paragraph" or not clause.number.lstrip("(")[0].isdigit()
    if prefix != own_prefix or skipped < 1 or (is_list and skipped > _LONGEST_LIST_GAP):
        return ""
    return f"{prefix}{dot}{int(last) + 1}"


def _is_typed(analysis: Analysis, part: str, before: Clause, number: str) -> bool:
    """Whether a skipped clause number is there after all, as text not taken for a clause."""
    if "." in number and (part, number) in analysis.outline.numbers:
        return True
    # "3. Díjak", "(3) A", "3. sz."
    marker = re.compile(
        rf"(?:^|[\s(]){re.escape(number)}(?:\.?\)|\.) ?(?:[A-ZÁÉÍÓÖŐÚÜŰ]|sz\b|szám)"
    )
    inner = (block for block in before.body if isinstance(block, Clause))
    return any(figures(clause) == number for clause in inner) or any(
        marker.search(plain(content)) for _holder, content in passages((before,))
    )


def _runs(body: Blocks) -> Iterator[tuple[str, list[Clause]]]:
    """Each series of sibling clauses numbered in one form, after the key of its annex or ""."""
    runs: dict[tuple[str, object], list[Clause]] = {}
    for clause, path in walk_paths(body):
        if isinstance(clause, Clause) and figures(clause) and not _INSERTED.search(clause.number):
            part = part_of(annex_of(path))
            form = clause.kind, figures(clause).count("."), clause.number.startswith("(")
            runs.setdefault((part, (*map(id, path[-1:]), form)), []).append(clause)
    return ((part, run) for (part, _key), run in runs.items())
