"""A Markdown file exactly as it is stored, with its blocks' positions, for editing in place."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from builder.files.stored_text import exact_encoding
from builder.files.text import clean
from builder.syntax import ranks
from builder.syntax.markdown import MARKDOWN
from builder.syntax.notes import NOTE_LINE, without_notes

_LINE_END = re.compile("\r\n?|[\n\x0b\x85\u2028\u2029]")
_NOTE = re.compile(r"\\.|(<!--.*?-->)", re.S)
# A character with its combining accents
_CLUSTER = re.compile(r"\S[\u0300-\u036f]*")
_USUAL_WIDTH = 100
_NARROWEST = 80


class Fence(NamedTuple):
    """A `:::` container that is open at some point of a source file."""

    opening: int
    """The index, among the file's blocks, of the `:::` line that opens the container."""
    line: str
    """The opening line without its colons, such as "when services.tv"."""
    otherwise: bool = False
    """Whether the point is in the container's `::: else` branch."""

    @property
    def name(self) -> str:
        return self.line.partition(" ")[0]


@dataclass(frozen=True, slots=True)
class SourceBlock:
    """One block of a source file, such as a heading or a table, with the lines that it takes."""

    index: int
    kind: str
    """The name of the block rule that read it. Each `:::` line is a "container" block."""
    first: int
    """The block's first line, counted from 0."""
    after: int
    """The line after the block and any `<!-- note -->` lines right under it, counted from 0."""
    content: str
    meta: Mapping[str, Any]
    inside: tuple[Fence, ...]
    """The `:::` containers that are open just after this block, the outermost first."""

    @property
    def is_text(self) -> bool:
        """Whether the block prints something where it stands.

        A footnote's text and a `:::` line do not, except for `::: table NAME`.
        """
        names_table = self.content.startswith("table ") and "{" not in self.content[:7]
        return self.kind not in ("container", "footnote") or names_table

    @property
    def rank(self) -> int:
        """The block's nesting rank: a clause holds the following blocks of greater rank."""
        if self.kind == "marked":
            return ranks.marker_rank(self.meta["marker"])
        return int(self.meta.get("level", ranks.BULLET if self.kind == "bullet" else ranks.TEXT))


class SourceCharacter(NamedTuple):
    """A visible character of a source file, with its start and end offsets in the file's text."""

    character: str
    start: int
    end: int


class SourceText:
    """A Markdown file's exact text, encoding and line ends, and the position of each block."""

    def __init__(self, name: str, stored: bytes) -> None:
        self.name, self.stored = name, stored
        self.encoding = exact_encoding(stored, name)
        text = stored.decode(self.encoding)
        self.bom = "\ufeff" if text.startswith("\ufeff") else ""
        text = text.removeprefix(self.bom)
        self.newline = found[0] if (found := re.search("\r\n?|\n", text)) else "\n"
        # With an end to every line, whole lines can be moved and added anywhere.
        self.lacks_last_newline = not _LINE_END.fullmatch(text[-1:])
        self.text = text + self.newline if self.lacks_last_newline else text
        self.starts = [0, *(end.end() for end in _LINE_END.finditer(self.text))]
        """The offset in `text` at which each line starts."""
        self.notes = [match.span() for match in _NOTE.finditer(self.text) if match[1]]
        source = without_notes(clean(self.text).replace("\f", " ").expandtabs(4), name, [])
        self.lines = source.split("\n")[: len(self.starts) - 1]
        self.blocks = list(self._blocks(source))
        self.block_at = {line: b for b in self.blocks for line in range(b.first, b.after)}
        """The block that each line belongs to, by line number from 0."""
        self.width = self._width()

    def _blocks(self, source: str) -> Iterator[SourceBlock]:
        inside: tuple[Fence, ...] = ()
        for index, token in enumerate(MARKDOWN.block.parse(source + "\n", MARKDOWN, {}, []) or []):
            first, after = token.map or (0, 0)
            while self.lines[after : after + 1] == [NOTE_LINE] and token.type != "container":
                after += 1
            if token.type == "container" and token.content == "else":
                inside = (*inside[:-1], inside[-1]._replace(otherwise=True))
            elif token.type == "container":
                line = " ".join(token.content.split())
                inside = (*inside, Fence(index, line)) if line else inside[:-1]
            yield SourceBlock(index, token.type, first, after, token.content, token.meta, inside)

    def _width(self) -> int:
        """The column at which the file wraps its paragraphs; 0 if it keeps each on one line."""
        wrapped = [
            len(self.lines[block.first + offset])
            for block in self.blocks
            for offset, line in enumerate(block.content.rstrip().split("\n")[:-1])
            if not line.endswith(("\\", "."))
        ]
        if wrapped:
            return max(*wrapped, _NARROWEST)
        texts = (block for block in self.blocks if block.kind in ("paragraph", "marked", "bullet"))
        return 0 if any(len(block.content) > _USUAL_WIDTH for block in texts) else _USUAL_WIDTH

    def is_blank(self, line: int) -> bool:
        return not 0 <= line < len(self.lines) or not self.lines[line].strip()

    def characters(self, first: int, after: int) -> list[SourceCharacter]:
        """The characters of the lines from `first` up to `after`, without spaces and notes."""
        start, end = self.starts[first], self.starts[after]
        notes = [note for note in self.notes if note[0] < end and note[1] > start]
        return [
            SourceCharacter(character, *match.span())
            for match in _CLUSTER.finditer(self.text, start, end)
            if not any(opening <= match.start() < closing for opening, closing in notes)
            for character in clean(match[0]).strip()
        ]

    def closing(self, fence: Fence) -> SourceBlock:
        """The `:::` line that closes the container `fence`."""
        depth = len(self.blocks[fence.opening].inside)
        return next(block for block in self.blocks[fence.opening :] if len(block.inside) < depth)

    def footnote(self, name: str) -> SourceBlock:
        return next(b for b in self.blocks if b.kind == "footnote" and b.meta["name"] == name)

    def encoded(self, text: str) -> bytes:
        """The bytes to store for an edited `text`, with the file's byte-order mark and ending.

        They are in the file's own encoding, or in UTF-8 if that lacks one of the new characters.
        """
        text = self.bom + (text.removesuffix(self.newline) if self.lacks_last_newline else text)
        try:
            return text.encode(self.encoding)
        except UnicodeEncodeError:
            return text.encode()


def notes_in(source: str) -> list[str]:
    """The `<!-- notes -->` in a piece of source text."""
    return [note for note in _NOTE.findall(source) if note]
