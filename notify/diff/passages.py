"""Running text as the diff reads it: all that is published, and none of the formatting."""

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
"""How `reading` writes a reference. `printable` keeps these characters out of the words."""

DIGEST_LENGTH = 12
"""A picture is written as its alt text and this much of its digest."""

# The "z" of "az 5.1.", which goes when that becomes "a 6.1.".
_AZ_BEFORE_REFERENCE = re.compile(r"z(?<=\b[Aa]z)(?= [„(]?\x01)")
_SCHEME = re.compile("^(?:https?://|mailto:)")


def reading(content: Inlines) -> str:
    """The text, with each reference's target kept in it. Equal readings are no change."""
    return " ".join(_spell(content).split())


def shown(read: str) -> str:
    """A reading as it prints."""
    return REFERENCE.sub(r"\g<number>", read) if "\x01" in read else read


def unnumbered(read: str) -> str:
    """A reading that stays the same when the clauses that it cites are renumbered."""
    if "\x01" not in read:
        return read
    return _AZ_BEFORE_REFERENCE.sub("", REFERENCE.sub("\x01", read))


def words_of(content: Inlines) -> str:
    return shown(reading(content))


def lines(texts: Iterable[str]) -> str:
    return "\n".join(filter(None, texts))


def is_setting(node: Parameter) -> bool:
    """A spreadsheet's cell and a loop's variable are parameter nodes too, but no settings."""
    return "." in node.name and not node.name.startswith("tables.")


def hidden_target(link: Link) -> str:
    """Where a link leads, or "" if its words say so themselves."""
    words = _SCHEME.sub("", reading(link.content)).rstrip("/")
    return "" if words == _SCHEME.sub("", link.url).rstrip("/") else printable(link.url)


def _spell(content: Inlines) -> str:
    return "".join(
        [printable(node.text) if type(node) is Text else _node(node) for node in content]
    )


def _node(node: Inline) -> str:
    match node:
        case Reference():
            return f"\x01{node.target}\x02{printable(node.text)}\x03"
        case Styled() if node.style in SCRIPT_DIGITS:
            # 10² is not 102.
            words, sign = _spell(node.content), "^" if node.style == "superscript" else "_"
            raised = words.translate(SCRIPT_DIGITS[node.style])
            return raised if words.isdecimal() else f"{sign}({words})"
        case Styled():
            return _spell(node.content)
        case Link():
            target = hidden_target(node)
            return _spell(node.content) + (f" <{target}>" if target else "")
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
