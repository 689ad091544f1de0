"""Reports a typed reference to a clause or annex that the document does not have."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan
from builder.checks.outline import cited_annex, cited_number, part_of
from builder.messages import _
from builder.model import clauses, passages, plain
from builder.text.references import TypedReference
from builder.text.targets import label


def find(analysis: Analysis) -> Iterator[Fault]:
    outline, prose = analysis.outline, analysis.prose
    dangling: list[TypedReference] = []
    for reference, passage, found in analysis.citations:
        if found.clauses or not _can_be_judged(reference, analysis):
            continue
        # Where the chapter of "IX/2. pont" is missing, its point is no second fault.
        follows = any(last.steps == reference.steps[:-1] for last in dangling[-1:])
        if not follows and not outline.has(reference, part_of(passage.annex)):
            dangling.append(reference)
    if analysis.is_excerpt:
        yield _missing_chapters([one for one in dangling if outline.lacks_chapter(one)])
        dangling = [reference for reference in dangling if not outline.lacks_chapter(reference)]
    yield from _missing_items(analysis)
    for reference in dangling:
        quote = prose.quote(reference.start, reference.words[1], words_before=1)
        if reference.kind == "annex":
            message = _('"{text}" refers to annex {number}, which does not exist. Correct it.')
        else:
            message = _('"{text}" refers to point {number}, which does not exist. Correct it.')
        message = message.format(text=quote, number=reference.number)
        yield Fault(ProseSpan(reference.start, reference.words[1]), message)


def _missing_items(analysis: Analysis) -> Iterator[Fault]:
    """Report a lone "(2) bekezdés" or "b) pont" whose number is nowhere nearby, even as text."""
    prose = analysis.prose
    for reference, passage, found in analysis.citations:
        mark = prose.text[reference.start : reference.end]
        is_lone = len(reference.steps) == 1 and reference.kind in ("paragraph", "point")
        sections = [one for one in passage.path if one.kind == "section" and one.number]
        if found.clauses or not (is_lone and sections and mark.endswith(")")):
            continue
        section = sections[-2] if len(sections) > 1 else sections[0]
        # An item typed as text, like "díjak: b) havidíj", but not a reference like "b) pont".
        typed = re.compile(
            rf"(?:^|[:;,.\t] ?)\(?{reference.number}[.)]+ ?+(?!bek|(?:al)?pont|és)\w"
        )
        if any(label(one) == reference.number for one in clauses((section,))) or any(
            typed.search(plain(content)) for _holder, content in passages((section,))
        ):
            continue
        quote = prose.quote(*reference.words, words_before=1)
        message = _('"{text}" refers to {number}, which this clause does not have. Correct it.')
        words = ProseSpan(reference.start, reference.words[1])
        yield Fault(words, message.format(text=quote, number=mark))


def _can_be_judged(reference: TypedReference, analysis: Analysis) -> bool:
    """Whether a reference cites an annex or section that this document would have to contain.

    Annexes are often published as files of their own, so their absence may be no fault.
    """
    annexes, named = analysis.outline.annexes, cited_annex(reference)
    if reference.kind == "annex":
        words = analysis.prose.folded[slice(*reference.words)]
        return bool(annexes) and "mellek" in words  # "melléklet", not "függelék"
    in_print = not named or any(annex.body for annex in annexes.get(named, ()))
    return reference.kind == "section" and in_print


def _missing_chapters(references: list[TypedReference]) -> Fault:
    """One fault for all references to chapters that an excerpt of the terms lacks."""
    numbers = sorted(
        set(map(cited_number, references)),
        key=lambda number: [int(figure) for figure in number.split(".")],
    )
    message = _(
        "The text refers to points of chapters that it does not have: {numbers}. "
        "Add the missing chapters, or correct the numbers."
    ).format(numbers=", ".join(numbers))
    return Fault(ProseSpan(references[0].start, references[0].words[1]), message)
