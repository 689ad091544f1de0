"""Running text laid out as one string, so that any span of it can be cut out with its styles."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, groupby

from builder.model import Footnote, Image, Inline, Inlines, LineBreak, Link, Styled, Text
from builder.model.inlines import SCRIPT_DIGITS

OBJECT = "\ufffc"
"""The character that stands for a footnote or an image in flattened text."""

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b-\u200d\u2060\ufeff]")


def printable(words: str) -> str:
    """Return the text in Unicode form NFC, without invisible characters such as soft hyphens."""
    return unicodedata.normalize("NFC", words if words.isprintable() else _INVISIBLE.sub("", words))


@dataclass(frozen=True, slots=True)
class Leaf:
    """An innermost node of running text, with its text and the styles and links around it."""

    node: Inline
    text: str
    around: tuple[Styled | Link, ...]

    @property
    def shown(self) -> str:
        """The leaf's text, with superscript and subscript digits kept so: 10² is not 102."""
        for node in self.around:
            if isinstance(node, Styled) and node.style in SCRIPT_DIGITS:
                return self.text.translate(SCRIPT_DIGITS[node.style])
        return self.text


class FlatText:
    """Running text as one string, `text`, whose positions lead back to the inline nodes."""

    def __init__(self, content: Inlines) -> None:
        self._leaves = [leaf for leaf in leaves_of(content) if leaf.text]
        self._starts = [0, *accumulate(len(leaf.text) for leaf in self._leaves)]
        self.text = "".join(leaf.shown for leaf in self._leaves)

    def within(self, start: int, end: int) -> Iterator[tuple[int, Leaf]]:
        """The leaves that overlap the span from `start` to `end`, each after its own offset."""
        index = bisect_right(self._starts, start) - 1
        while start < end and self._starts[index] < end:
            yield self._starts[index], self._leaves[index]
            index += 1

    def cut(self, start: int, end: int) -> list[Leaf]:
        """The leaves from `start` to `end`. A leaf that is only partly inside becomes `Text`."""
        found = []
        for offset, leaf in self.within(start, end):
            words = leaf.text[max(start - offset, 0) : end - offset]
            found.append(leaf if words == leaf.text else Leaf(Text(words), words, leaf.around))
        return found


def rebuild(leaves: list[Leaf], depth: int = 0) -> Inlines:
    """Turn a flat list of leaves back into running text, nested in its styles and links."""
    content: list[Inline] = []
    for _identity, run in groupby(leaves, lambda leaf: [*map(id, leaf.around[depth : depth + 1])]):
        group = list(run)
        if len(group[0].around) > depth:
            content.append(replace(group[0].around[depth], content=rebuild(group, depth + 1)))
        else:
            content += (leaf.node for leaf in group)
    return tuple(content)


def leaves_of(content: Inlines, around: tuple[Styled | Link, ...] = ()) -> Iterator[Leaf]:
    """The innermost nodes of running text, in order. A footnote or an image is one `OBJECT`."""
    for node in content:
        if isinstance(node, Styled | Link):
            yield from leaves_of(node.content, (*around, node))
        elif isinstance(node, Footnote | Image):
            yield Leaf(node, OBJECT, around)
        else:
            yield Leaf(node, "\n" if isinstance(node, LineBreak) else printable(node.text), around)
