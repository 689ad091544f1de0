"""The block rule for the text of a footnote, `[^name]: text`."""

import re

from markdown_it.rules_block import StateBlock

from builder.syntax.blocks.lines import emit_text, line_at

_FOOTNOTE = re.compile(r"\[\^([\w-]+)\]: *(.*)")


def footnote(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    match = _FOOTNOTE.match(line_at(state, start))
    if not match or silent:
        return bool(match)
    return emit_text(state, "footnote", start, match[2], name=match[1])
