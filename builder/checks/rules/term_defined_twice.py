"""Reports a term with two definitions, which can come to disagree."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.definitions import Definition, batches, key_of
from builder.checks.fault import Fault
from builder.checks.outline import MAIN, part_of
from builder.messages import _
from builder.text.prose import Passage


def find(analysis: Analysis) -> Iterator[Fault]:
    earlier: dict[tuple[str, bool], list[Passage]] = {}
    repeats: dict[Definition, Passage] = {}
    for definition in analysis.definitions:
        if definition.local:
            continue
        passage = analysis.prose.passage_at(definition.start)
        # A short form that the glossary also explains is one definition.
        others = earlier.setdefault((key_of(definition.term), definition.in_glossary), [])
        if first := next((one for one in others if _clash(definition, one, passage)), None):
            repeats[definition] = first
        else:
            others.append(passage)
    for batch in batches(repeats, analysis.prose):
        if len(batch) > 1:
            message = _("These terms are already defined further up: {terms}. Keep one of each.")
        elif repeats[batch[0]].citation:
            message = _("{terms} is already defined in {clause}. Keep one definition.")
        else:
            message = _("{terms} is already defined further up. Keep one definition.")
        terms = ", ".join(f'"{definition.term}"' for definition in batch)
        clause = repeats[batch[0]].citation.removesuffix(".")
        yield Fault(batch[0].words, message.format(terms=terms, clause=clause))


def _clash(definition: Definition, first: Passage, second: Passage) -> bool:
    """Whether definitions of one term in the passages `first` and `second` count as a repeat.

    They do within one annex or the main text, and between the glossaries of the main text and an
    annex. An annex, often handed out alone, may repeat a short form or another annex's glossary.
    """
    parts = {part_of(first.annex), part_of(second.annex)}
    return len(parts) == 1 or (definition.in_glossary and MAIN in parts)
