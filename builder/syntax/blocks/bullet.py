"""The block rule for a bulleted item, `- text`.

An en dash (–) starts no bullet, since a wrapped Hungarian sentence often has one at a line's start.
"""

import re

from markdown_it.rules_block import StateBlock

from builder.syntax.blocks.lines import emit_text, line_at

_BULLET = re.compile(r"[-*+•] +(.+)")


def bullet(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    match = _BULLET.match(line_at(state, start))
    if not match or silent:
        return bool(match)
    return emit_text(state, "bullet", start, match[1], indent=state.sCount[start])
