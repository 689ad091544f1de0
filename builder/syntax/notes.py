"""Removes authors' notes, `<!-- … -->`, from a source text, since they are never printed."""

import re

from builder.findings import Finding, Origin, error
from builder.messages import _

NOTE_LINE = "\x01"
"""The character that replaces a line which held only a `<!-- note -->`.

It keeps the line numbers right and, unlike a blank line, does not end a paragraph.
"""

_NOTE = re.compile(r"\\.|<!--(?:.*?(?P<end>-->)|.*)", re.S)


def without_notes(source: str, file: str, findings: list[Finding]) -> str:
    """`source` without its `<!-- notes -->`, in as many lines. An unclosed note is an error."""

    def blank(match: re.Match[str]) -> str:
        if match[0].startswith("\\"):
            return match[0]
        if not match["end"]:
            origin = Origin(file, source.count("\n", 0, match.start()) + 1)
            findings.append(error("syntax", _("This note never ends. Close it with -->."), origin))
        return "\n".join(NOTE_LINE * (match[0].count("\n") + 1))

    if "<!--" not in source:
        return source
    lines = _NOTE.sub(blank, source).split("\n")
    return "\n".join(_without_marks(line) if NOTE_LINE in line else line for line in lines)


def _without_marks(line: str) -> str:
    rest = line.replace(NOTE_LINE, "")
    return rest if rest.strip() else NOTE_LINE
