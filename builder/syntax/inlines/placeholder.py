"""The inline rule for a placeholder, `{{ name | filter }}`."""

import re

from markdown_it.rules_inline import StateInline

from builder.syntax.inlines.tokens import emit, match_here

_PLACEHOLDER = re.compile(r"\{\{(?:([^{}]*)\}\})?")


def placeholder(state: StateInline, silent: bool) -> bool:
    match = match_here(state, _PLACEHOLDER)
    return match is not None and emit(state, "placeholder", match, source=match[1])
