"""Reports a heading that prints with nothing under it, because a condition removed its text."""

import re
from collections.abc import Iterator

from builder.checks.analysis import Analysis
from builder.checks.fault import Fault
from builder.messages import _
from builder.model import plain

_NOTE = re.compile(r"<!--.*?-->", re.S)
# Source that opens with "::: when services.tv", or whose first line has "{when=…}"
_CONDITIONAL = re.compile(r"\s*(?::::+ *(?:when|for|table)\b|.*\{[^{}]*\bwhen=)")
_LOOK_AHEAD = 40


def find(analysis: Analysis) -> Iterator[Fault]:
    """Report headings that a condition left empty.

    A heading that never had text, such as "1.2. Székhely: …", is left alone.
    """
    if analysis.sources is None:
        return
    for clause in analysis.clauses:
        if clause.body or clause.kind not in ("section", "annex"):
            continue
        lines = analysis.sources.lines(clause.origin.file)[clause.origin.line - 1 :][:_LOOK_AHEAD]
        if lines and _had_text(lines[0], _NOTE.sub("", "\n".join(lines[1:]))):
            message = _(
                'Nothing is left under "{heading}" for {provider}. '
                'Put the condition on the heading, as when="…", or add text for this case.'
            ).format(
                heading=f"{clause.number} {plain(clause.heading)}".strip(),
                provider=analysis.document.provider.id,
            )
            yield Fault(clause.origin, message)


def _had_text(heading: str, following: str) -> bool:
    """Whether the source `following` a heading opens with conditional text of that clause."""
    conditional = _CONDITIONAL.match(following)
    if not conditional:
        return False
    # The condition may instead belong to the next heading of the same rank.
    after = re.sub(r"\A(?:\s*:::+ *(?:when|for)\b.*)*\s*", "", following)
    depth = len(after) - len(after.lstrip("#"))
    return not depth or depth > len(heading) - len(heading.lstrip("#"))
