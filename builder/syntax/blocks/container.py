"""The block rule for a `:::` line, which opens, divides or closes a container."""

from markdown_it.rules_block import StateBlock

from builder.syntax.blocks.lines import emit, line_at


def container(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    line = line_at(state, start)
    if not line.startswith(":::") or silent:
        return line.startswith(":::")
    return emit(state, "container", start, start + 1, line.lstrip(": "))
