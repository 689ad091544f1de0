"""The inline rule for a clause reference, `[@id]` or `[@id|form]`, and a footnote's `[^name]`."""

import re

from markdown_it.rules_inline import StateInline

from builder.syntax.inlines.tokens import emit, match_here

_REFERENCE = re.compile(r"\[@ *([\w-]+) *(?:\| *(\w*) *)?\]|\[\^([\w-]+)\]")


def reference(state: StateInline, silent: bool) -> bool:
    if not (match := match_here(state, _REFERENCE)):
        return False
    if match[3]:
        return emit(state, "note", match, name=match[3])
    return emit(state, "reference", match, target=match[1], form=match[2] or "")
