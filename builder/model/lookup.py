"""Finds a clause by the number or id that a user types, and gives its text as plain lines."""

import re
from collections.abc import Iterable, Iterator

from builder.findings import refusal, suggestion
from builder.messages import _
from builder.model.blocks import Clause, Paragraph, Table, clauses, walk
from builder.model.document import Document
from builder.model.inlines import Footnote, Image, Inline, Inlines, Text, plain, transform_inlines

# What follows the number in "1. sz. melléklet", "1.sz.melléklet" and "1. SZÁMÚ MELLÉKLET"
_ANNEX = re.compile(r"(?:sz(?:ámú|\.)?\s*)?melléklet", re.I)


def clauses_cited(candidates: Iterable[Clause], number: str) -> list[Clause]:
    """The clauses among `candidates` whose citation is `number`, however that is in_brackets.

    "9.2. pont (1) bekezdés a)" and "9.2 (1) a)" find the same clause. So do "1. sz. melléklet",
    "1. számú melléklet" and "1. melléklet".
    """
    return [
        clause
        for clause in candidates
        if _citation_key(clause.citation) == _citation_key(number) != ""
    ]


def _citation_key(citation: str) -> str:
    """A citation in a form to compare: "9.2. pont (1) bekezdés" becomes "9.2 (1)"."""
    spaced = _ANNEX.sub(" melléklet", citation)
    words = (word.rstrip(".") for word in spaced.split())
    return " ".join(word for word in words if not word.startswith(("pont", "bekezd", "számú")))


def find_clause(terms: Document, name: str) -> Clause:
    """The clause whose number, or else whose id, is `name`. Refuses an unknown or ambiguous one."""
    known = {clause.id: clause for clause in clauses(terms.body)}
    cited = clauses_cited(known.values(), name)
    if len(cited) == 1:
        return cited[0]
    if name in known:
        return known[name]
    if cited:
        message = _('Several clauses are numbered "{name}". Give one of their ids: {ids}.')
        ids = ", ".join(clause.id for clause in cited)
        raise refusal("unknown-clause", message.format(name=name, ids=ids))
    message = _(
        'The version of {day} has no clause "{name}". Give its id, or the number that it had '
        "then, like 6.1. or `6.1. (2)`."
    ).format(day=terms.effective, name=name)
    raise refusal("unknown-clause", message + suggestion(name, known))


def clause_lines(clause: Clause) -> Iterator[str]:
    """Yield a clause as plain text: a line for each heading, paragraph and table row in it.

    Lines start with their printed numbers. Footnotes and images' alt texts are in square brackets.
    """
    number = ""
    for block in walk((clause,)):
        if isinstance(block, Clause):
            number = f"{number} {block.number}".strip()
            lines = [_words(block.heading)] if block.heading else []
        elif isinstance(block, Paragraph):
            bullet = "- " if block.bullet else ""
            lines = [bullet + _words(block.content)]
        elif isinstance(block, Table):
            lines = [_words(block.caption)] if block.caption else []
            lines += [" | ".join(map(_words, row.cells)) for row in block.all_rows]
        else:
            continue
        for line in lines:
            yield f"{number} {line}".strip()
            number = ""


def _words(content: Inlines) -> str:
    def in_brackets(node: Inline) -> Inline:
        if isinstance(node, Footnote):
            return Text(f" [{plain(node.content)}]")
        return Text(f"[{node.alt}]") if isinstance(node, Image) else node

    return plain(transform_inlines(content, in_brackets))
