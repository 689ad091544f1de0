"""Notes that silence a rule at one place: `<!-- check: ignore RULE -->`, or `# …` in TOML."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

_RULES = r"check: ?ignore\b[ \t]*((?:[\w-]*\w(?: *, *)?)*)"
_IN_MARKDOWN = re.compile(r"<!--\s*" + _RULES)
_IN_TOML = re.compile(r"#\s*" + _RULES)


@dataclass(frozen=True, slots=True)
class IgnoreNote:
    """A "check: ignore" comment: its line, the rules that it names and the lines that it covers."""

    line: int
    rules: tuple[str, ...]
    covered: range


def ignore_notes(name: str, lines: Sequence[str]) -> Iterator[IgnoreNote]:
    """The "check: ignore" comments in the lines of the file `name`.

    A comment beside text covers that line. On a line of its own, it covers the next setting, or the
    block of Markdown that it touches or precedes.
    """
    is_toml = name.endswith(".toml")
    for number, line in enumerate(lines, 1):
        if "check:" not in line:
            continue
        for note in (_IN_TOML if is_toml else _IN_MARKDOWN).finditer(line):
            alone = not line[: note.start()].strip() and (is_toml or _is_note(line))
            if not alone:
                covered = range(number, number + 1)
            else:
                covered = _next_setting(lines, number) if is_toml else _block(lines, number)
            yield IgnoreNote(number, tuple(re.findall(r"[\w-]+", note[1])), covered)


def _is_note(line: str) -> bool:
    """Whether a line of Markdown holds nothing but a comment."""
    return line.lstrip().startswith("<!--") and not line.rpartition("-->")[2].strip()


def _next_setting(lines: Sequence[str], number: int) -> range:
    """The number of the first line after line `number` that is no TOML comment, as a range."""
    while number < len(lines) and lines[number].lstrip().startswith("#"):
        number += 1
    return range(number + 1, number + 2)


def _block(lines: Sequence[str], number: int) -> range:
    """The line numbers of the Markdown block that the comment on line `number` is in or before."""
    first = last = number
    while first > 1 and lines[first - 2].strip():
        first -= 1
    if all(map(_is_note, lines[first - 1 : number])):
        while last < len(lines) and (not lines[last].strip() or _is_note(lines[last])):
            last += 1
    while last < len(lines) and lines[last].strip():
        last += 1
    return range(first, last + 1)
