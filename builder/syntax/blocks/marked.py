"""The block rule for numbered paragraphs, `(1)`, and lettered points, `a)` and `aa)`."""

import re
from itertools import chain

from markdown_it.rules_block import StateBlock

from builder.syntax.attributes import BRACES
from builder.syntax.blocks.lines import emit_text, line_at
from builder.syntax.notes import NOTE_LINE

# Words after a marker that can only end a citation begun on the line before:
# "bekezdése", "pontja", "és a (4)", "vagy b)"
_CITATION_END = r"bekezdés[eé](?!k)|(?:al)?pontj[aá]|(?:és|vagy) (?:az? )?(?:\(\d+\)|[a-z]{1,3}\))"
_MARKER = r"(?:\(([0-9]{1,3})\)|([a-z]{1,3})\))"
_MARKED = re.compile(rf"{_MARKER}(?: +(?! |{_CITATION_END})|$)(?:{BRACES})?(.*)")
# Words after a marker that may end such a citation: "pont szerint", "bekezdésben", "alpontok"; not
# "pont-pont kapcsolat", which is a compound word.
_POSSIBLE_CITATION_END = re.compile(
    r"bekezdés|bek\.|(?:al)?pont(?:ban|ra|ot|ok\w*|nak|tól|ig|hoz|tal|ból)?\b"
    r"(?![-\u2010\u2011–/]\w| [-–] (?:több|multi)?pont)"
)


def marked(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    match = _MARKED.match(line_at(state, start))
    if not match:
        return False
    digits, letters, braces, text = match.groups()
    if (
        not braces
        and _POSSIBLE_CITATION_END.match(text)
        and not _goes_on_with_list(state, start, digits, letters)
    ):
        return False
    return silent or emit_text(
        state, "marked", start, text, marker=digits or letters, braces=braces
    )


def _goes_on_with_list(state: StateBlock, start: int, digits: str, letters: str) -> bool:
    """Whether the marker on line `start` begins a list's next item, and ends no citation.

    It does where the text above ends in punctuation or a blank line, and the marker is the one due:
    (3) after (2), c) after b), or (1) or a) after a colon.
    """
    above = (line_at(state, number) for number in range(start - 1, -1, -1))
    lines = (line for line in above if line != NOTE_LINE)
    last = next(lines, "")
    if last and not last.endswith((":", ";", ",", ".")):
        return False
    # The full stop of "6.", "§." or "bek." ends no sentence.
    if last.endswith(".") and re.search(r"(?:\d|§|\bbek)\.$", last):
        return False
    earlier = filter(None, chain([last], lines))
    if digits == "1" or (letters or "").endswith("a"):
        return next(earlier, "").endswith(":")
    before = f"({int(digits) - 1})" if digits else f"{letters[:-1]}{chr(ord(letters[-1]) - 1)})"
    sibling = re.compile(r"#|\(\d+\)" if digits else rf"#|\(\d+\)|[a-z]{{{len(letters)}}}\)")
    return next(filter(sibling.match, earlier), "").startswith(before)
