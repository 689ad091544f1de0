"""The inline rule for a backslash: it escapes punctuation, or at a line's end breaks the line."""

import re

from markdown_it.rules_inline import StateInline

from builder.syntax.inlines.tokens import emit, match_here

_ESCAPE = re.compile(r"\\(\{\{|[!-/:-@\[-`{-~•\n])")


def escape(state: StateInline, silent: bool) -> bool:
    if not (match := match_here(state, _ESCAPE)):
        return False
    if match[1] == "\n":
        return emit(state, "break", match)
    state.pending += match[1]
    state.pos = match.end()
    return True
