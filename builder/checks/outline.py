"""An index of the clause numbers that the main text and each annex have."""

import re
from collections import defaultdict
from dataclasses import dataclass

from builder.model import Blocks, Clause, walk_paths
from builder.text.prose import Prose
from builder.text.references import TypedReference
from builder.text.targets import annex_of, label

# A number typed as text at the start of a line: "6.1", "(2)", "3."
_LEADING_NUMBER = re.compile(r"\n\(?(\d{1,2}(?:\.\d{1,2})+|\d{1,2}(?=[.)\t]))")
_FIGURES = re.compile(r"\d+(?:\.\d+)*")
MAIN = ""
"""The key of the main text among a document's parts; each annex is another part."""


def figures(clause: Clause) -> str:
    """A clause's number in digits: "9.3" for "9.3.", "4" for "IV." or "4/A.", "" for "a)"."""
    return _figures(label(clause))


def _figures(number: str) -> str:
    return found[0] if (found := _FIGURES.match(number)) else ""


def part_of(annex: Clause | None) -> str:
    """The key of a part of the document: an annex's number or id, or `MAIN` for None."""
    return (figures(annex) or annex.id) if annex else MAIN


def cited_annex(reference: TypedReference) -> str:
    """The number of the annex that a reference points into; "" if it names none."""
    first = reference.steps[0]
    return _figures(first.label) if first.kind == "annex" else ""


def cited_number(reference: TypedReference) -> str:
    """The whole number of the section that a reference cites: "1.2" for "I/2. pont"."""
    return ".".join(_figures(step.label) for step in reference.steps if step.kind == "section")


@dataclass(frozen=True, slots=True)
class NumberOutline:
    """The annexes and clause numbers that a document has, for telling if a cited one exists."""

    annexes: dict[str, list[Clause]]
    sections: set[tuple[str, str]]
    """The part (main text or annex) and the number of every numbered section."""
    numbers: set[tuple[str, str]]
    """The part and number of all that a reader could take for a point, even if typed as text."""

    def has(self, reference: TypedReference, within: str) -> bool:
        """Whether the cited annex or section exists. The reference stands in the part `within`."""
        annex = cited_annex(reference)
        if reference.kind == "annex":
            return annex in self.annexes
        # An annex is part of the terms, so "ÁSZF 2.1." inside one may mean its own point.
        numbers = cited_number(reference), reference.number
        whole = numbers if "." in reference.number else numbers[:1]
        return any(
            (part, number) in self.numbers
            for part in ([annex] if annex else [within, MAIN])
            for number in whole
        )

    def lacks_chapter(self, reference: TypedReference) -> bool:
        """Whether a reference cites a chapter that the main text lacks: chapter 9 for "9.3."."""
        chapter = cited_number(reference).partition(".")[0]
        is_main = reference.kind == "section" and not cited_annex(reference)
        return is_main and (MAIN, chapter) not in self.sections


def read_outline(body: Blocks, prose: Prose) -> NumberOutline:
    outline = NumberOutline(defaultdict(list), set(), set())

    def add_number(part: str, number: str) -> None:
        while number and (part, number) not in outline.numbers:
            outline.numbers.add((part, number))
            number = number.rpartition(".")[0]

    cited: dict[int, str] = {}
    for block, path in walk_paths(body):
        if not isinstance(block, Clause):
            continue
        if block.kind == "annex":
            outline.annexes[part_of(block)].append(block)
            continue
        part = part_of(annex_of(path))
        number, above = figures(block), cited.get(id(path[-1]), "") if path else ""
        add_number(part, number)
        if number and block.kind == "section":
            outline.sections.add((part, number))
        if above and number.isdigit():
            # A count that restarts under 6.1. is still cited as 6.1.2.
            number = f"{above}.{number}"
            add_number(part, number)
        cited[id(block)] = number or above
    for typed in _LEADING_NUMBER.finditer(prose.text):
        passage = prose.passage_at(typed.start(1))
        add_number(part_of(passage.annex), typed[1])
        section = next((figures(clause) for clause in passage.path[::-1] if clause.number), "")
        if section and typed[1].isdigit():
            add_number(part_of(passage.annex), f"{section}.{typed[1]}")
    return outline
