"""The block rule for a heading, `## Title {#id}`. The title may be empty."""

import re

from markdown_it.rules_block import StateBlock

from builder.syntax.attributes import BRACES
from builder.syntax.blocks.lines import emit, line_at

_HEADING = re.compile(r"(#{1,9})(?: +|$)(.*)")
_ATTRIBUTES = re.compile(BRACES + "$")


def heading(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    match = _HEADING.match(line_at(state, start))
    if not match or silent:
        return bool(match)
    title, braces = match[2], _ATTRIBUTES.search(match[2])
    if braces:
        title = title[: braces.start()]
    attributes = braces and braces[1]
    return emit(state, "heading", start, start + 1, title, level=len(match[1]), braces=attributes)
