"""The inline rule for the HTML tags `<br>`, `<sup>` and `<sub>`. Every other tag is plain text."""

import re

from markdown_it.rules_inline import StateInline

from builder.syntax.inlines.tokens import emit, emit_around, match_here

_TAG = re.compile(r"<br ?/?>|<(?P<name>su[pb])>(?P<inner>[^<]+)</(?P=name)>")


def tag(state: StateInline, silent: bool) -> bool:
    if not (match := match_here(state, _TAG)):
        return False
    if not match["name"]:
        return emit(state, "break", match)
    style = "superscript" if match["name"] == "sup" else "subscript"
    return emit_around(state, "style", match, style=style)
