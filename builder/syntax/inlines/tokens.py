"""What the inline rules share: matching at the parser's position, and emitting tokens."""

import re

from markdown_it.rules_inline import StateInline


def match_here(state: StateInline, pattern: re.Pattern[str]) -> re.Match[str] | None:
    return pattern.match(state.src, state.pos, state.posMax)


def emit(state: StateInline, kind: str, match: re.Match[str], **meta: object) -> bool:
    """Emit one token of type `kind` for the text that `match` covers, and move past that text."""
    state.push(kind, "", 0).meta = {"offset": match.start(), "end": match.end(), **meta}
    state.pos = match.end()
    return True


def emit_around(state: StateInline, kind: str, match: re.Match[str], **meta: object) -> bool:
    """Emit an opening token, the tokens of the match's group "inner", and a closing token."""
    place = {"offset": match.start(), "inner": match.span("inner"), "end": match.end()}
    state.push(kind, "", 1).meta = place | meta
    outer_end = state.posMax
    state.pos, state.posMax = match.span("inner")
    state.md.inline.tokenize(state)
    state.pos, state.posMax = match.end(), outer_end
    state.push("close", "", -1)
    return True
