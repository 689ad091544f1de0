"""Reports a clause number typed as text, which goes stale when clauses are renumbered."""

from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault, ProseSpan
from builder.messages import _


def find(analysis: Analysis) -> Iterator[Fault]:
    if analysis.sources is None:
        return
    prose, citations = analysis.prose, analysis.citations
    # "6.1. pont (2) bekezdés" is one finding, about the paragraph.
    outer = {(one.words, one.steps[:-1]) for one, _passage, found in citations if found.certain}
    for reference, _passage, found in citations:
        if not found.certain or (reference.words, reference.steps) in outer:
            continue
        target = found.clauses[0]
        # "a 2. pontban" may as well mean the second item of a list that was typed as text.
        is_lone = len(reference.steps) == 1 and reference.number.isdigit()
        is_vague = is_lone and not (reference.is_chapter or reference.in_main_text)
        if is_vague and target.kind == "section":
            continue
        if target.named:
            message = _(
                '"{text}" is typed, so {number} will not follow renumbering. Write [@{id}], or run '
                "`aszf references link`."
            )
        else:
            message = _(
                '"{text}" is typed, so {number} will not follow renumbering. Give its clause an '
                "id and write [@id] here, or run `aszf references link`."
            )
        quote = prose.quote(*reference.words, words_before=1)
        number = prose.text[reference.start : reference.end]
        message = message.format(text=quote, id=target.id, number=number)
        yield Fault(ProseSpan(reference.start, reference.words[1]), message)
