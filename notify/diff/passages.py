"""Running text as the diff compares it: all that is published, and none of the formatting.

A "reading" is such a text as one string. Each reference in it is written between control characters
with its target's id, so that a new number can be told from a new target.
"""

import re
from collections.abc import Iterable
from typing import assert_never

from builder.model import (
    Article,
    Footnote,
    Image,
    Inline,
    Inlines,
    LineBreak,
    Link,
    Parameter,
    Reference,
    Styled,
    Text,
)
from builder.model.inlines import SCRIPT_DIGITS
from builder.text.flat import printable

REFERENCE = re.compile("\x01(?P<target>[^\x02]*)\x02(?P<number>[^\x03]*)\x03")
"""Matches a reference as `reading` marks it: its target's id and its printed number.

`printable` keeps the control characters that delimit them out of all other text.
"""

DIGEST_LENGTH = 12
"""How many characters of an image's hash follow its alt text in the compared text."""

# The "z" of "az 5.1.", which goes when that becomes "a 6.1.".
_AZ_BEFORE_REFERENCE = re.compile(r"z(?<=\b[Aa]z)(?= [„(]?\x01)")
_SCHEME = re.compile("^(?:https?://|mailto:)")


def reading(content: Inlines) -> str:
    """Running text as one string for comparing, without formatting but with reference targets.

    Footnotes, images and link addresses are written into it. Equal readings are no change.
    """
    return " ".join(_inlines_text(content).split())


def printed_text(read: str) -> str:
    """The text of a `reading` as it prints: each marked reference becomes its number alone."""
    return REFERENCE.sub(r"\g<number>", read) if "\x01" in read else read


def unnumbered(read: str) -> str:
    """The text of a `reading` with one placeholder for each reference's number and target.

    The result stays the same when the cited clauses are renumbered.
    """
    if "\x01" not in read:
        return read
    return _AZ_BEFORE_REFERENCE.sub("", REFERENCE.sub("\x01", read))


def words_of(content: Inlines) -> str:
    """Running text as one plain string, with its footnotes, images and link addresses."""
    return printed_text(reading(content))


def join_lines(texts: Iterable[str]) -> str:
    return "\n".join(filter(None, texts))


def is_setting(node: Parameter) -> bool:
    """Whether a parameter prints a setting, and not a spreadsheet's cell or a loop's variable."""
    return "." in node.name and not node.name.startswith("tables.")


def hidden_target(link: Link) -> str:
    """A link's address, or "" if the link's own words already show it."""
    words = _SCHEME.sub("", reading(link.content)).rstrip("/")
    return "" if words == _SCHEME.sub("", link.url).rstrip("/") else printable(link.url)


def _inlines_text(content: Inlines) -> str:
    return "".join(
        [printable(node.text) if type(node) is Text else _node_text(node) for node in content]
    )


def _node_text(node: Inline) -> str:
    match node:
        case Reference():
            return f"\x01{node.target}\x02{printable(node.text)}\x03"
        case Styled() if node.style in SCRIPT_DIGITS:
            # 10² is not 102.
            words, sign = _inlines_text(node.content), "^" if node.style == "superscript" else "_"
            raised = words.translate(SCRIPT_DIGITS[node.style])
            return raised if words.isdecimal() else f"{sign}({words})"
        case Styled():
            return _inlines_text(node.content)
        case Link():
            target = hidden_target(node)
            return _inlines_text(node.content) + (f" <{target}>" if target else "")
        case Footnote():
            return f" [{reading(node.content)}]"
        case Image():
            return f" [{printable(node.alt)}: {node.asset[:DIGEST_LENGTH]}] "
        case LineBreak():
            return " "
        case Text() | Article() | Parameter():
            return printable(node.text)
        case _:
            assert_never(node)
