"""What the block rules share: reading lines and emitting one token."""

import re

from markdown_it.rules_block import StateBlock

from builder.syntax.notes import NOTE_LINE

# "(3)" or "a)". A wrapped line may happen to start so, within a citation.
_STARTS_WITH_MARKER = re.compile(r"\(\d+\)|[a-z]{1,3}\)")
# A line's end after which "(3)" or "a)" continues a citation: "12. §", "lásd a", "(2) bekezdés"
_ENDS_BEFORE_A_CITATION = re.compile(r"(?:§|§-a|\b[Aa]z?|\bbekezdés|\bbek\.|\bcikk|\. pont)$")
# A list number typed by hand: "2. alma", "2) alma"; not "2. számú melléklet" or "2. pont"
_TYPED_ORDINAL = re.compile(r"(\d{1,2})[.)] (?!számú|sz\b|pont\b|mellékl|§)")


def line_at(state: StateBlock, number: int) -> str:
    return state.src[state.bMarks[number] : state.eMarks[number]].strip()


def emit(
    state: StateBlock, kind: str, first: int, after: int, content: str, **meta: object
) -> bool:
    """Emit one token of type `kind` for the lines from `first` up to `after`, and skip them."""
    token = state.push(kind, "", 0)
    token.map, token.content, token.meta = [first, after], content, meta
    state.line = after
    return True


def emit_text(state: StateBlock, kind: str, first: int, opening: str, **meta: object) -> bool:
    """Emit a block whose text starts with `opening` and may be wrapped over the next lines."""
    lines, previous = [opening], opening
    brackets = _open_brackets(opening, 0)
    rules = state.md.block.ruler.getRules("paragraph")
    number = first + 1
    while number < state.lineMax and (line := line_at(state, number)):
        cited = _STARTS_WITH_MARKER.match(line) and (
            _ENDS_BEFORE_A_CITATION.search(previous[-12:]) or (brackets > 0 and line[0] != "(")
        )
        # "1 000 Ft" wrapped before "+ áfa" starts no list.
        plus_sign = line[0] == "+" and kind != "bullet" and not previous.endswith((":", "."))
        wrapped = cited or plus_sign
        if not wrapped and any(rule(state, number, state.lineMax, True) for rule in rules):
            break
        if _continues_typed_list(line, opening, previous):
            break
        if line != NOTE_LINE:
            previous = line
            brackets = _open_brackets(line, brackets)
        lines.append("" if line == NOTE_LINE else line)
        number += 1
    return emit(state, kind, first, number, "\n".join(lines), **meta)


def _open_brackets(line: str, depth: int) -> int:
    """How many round brackets are open after `line`, if `depth` were open before it."""
    for bracket in re.findall("[()]", line):
        depth = depth + 1 if bracket == "(" else max(depth - 1, 0)
    return depth


def _continues_typed_list(line: str, opening: str, previous: str) -> bool:
    """Whether `line` starts the next item of a list that is numbered by hand: 1., 2., 3.

    Each such item becomes a paragraph of its own, and keeps its number as text. `opening` is the
    first line of the current block, and `previous` the line above `line`.
    """
    if not (this := _TYPED_ORDINAL.match(line)):
        return False
    before = _TYPED_ORDINAL.match(opening)
    if before:
        return int(this[1]) == int(before[1]) + 1
    return this[1] == "1" and previous.endswith(":")
