"""The block rule for a plain paragraph: any line that no other rule takes, however indented."""

from markdown_it.rules_block import StateBlock

from builder.syntax.blocks.lines import emit_text, line_at
from builder.syntax.notes import NOTE_LINE


def paragraph(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    line = line_at(state, start)
    if line in (NOTE_LINE, ""):
        state.line = start + 1
        return True
    return emit_text(state, "paragraph", start, line)
