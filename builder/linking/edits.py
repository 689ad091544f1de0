"""Finding where in a Markdown file a link's markup goes, and giving the link's target an id."""

import re
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from builder.files.text import read_bytes
from builder.hungarian.spelling import slug
from builder.linking.links import PlannedLink
from builder.model import Clause, passages, plain
from builder.syntax.markdown import MARKDOWN
from builder.syntax.source_text import SourceBlock, SourceCharacter, SourceText
from builder.text.prose import Passage, Prose
from builder.workspace import Workspace

_ID = re.compile(r"#([\w-]+)")
_MASK = "\0"


class LinkEdit(NamedTuple):
    """A replacement of the characters from `start` to `end` of a source file with `text`."""

    file: str
    start: int
    end: int
    text: str


class UnwritableLink(Exception):
    """Raised when a reference or its target has no place of its own to edit in a Markdown file."""


class LinkEditor:
    """Works out the edits of the Markdown files that make typed references live."""

    def __init__(self, workspace: Workspace, prose: Prose, taken: set[str]) -> None:
        """`taken` holds the clause ids of the resolved terms, which no new id may repeat."""
        self._workspace, self._prose = workspace, prose
        self._sources: dict[str, SourceText] = {}
        self._named: dict[int, tuple[str, tuple[LinkEdit, ...]]] = {}
        self._taken = set(taken)
        for path in workspace.source.rglob("*.md"):
            if path.is_file():
                self._taken.update(_ID.findall(path.read_bytes().decode(errors="ignore")))

    def source(self, name: str) -> SourceText:
        if name not in self._sources:
            self._sources[name] = SourceText(name, read_bytes(self._workspace.root / name, name))
        return self._sources[name]

    def edits(self, link: PlannedLink) -> tuple[LinkEdit, ...]:
        """The edits that write one link: its markup, an id for its target, and `a(z)` before it."""
        source, content, chars = self._source_of(link.passage)
        start, end = self._span_in_source(link, content)
        name, naming = self._id(link.target)
        markup = f"[@{name}|{link.form}]" if link.form else f"[@{name}]"

        def edit(start: int, end: int, text: str) -> LinkEdit:
            first, last = (len("".join(content[:at].split())) for at in (start, end))
            return LinkEdit(source.name, chars[first].start, chars[last - 1].end, text)

        edits = [edit(start, end, markup), *naming]
        if link.article and (typed := re.search(rf"\b{link.article}(?=\s\(?$)", content[:start])):
            edits.append(edit(*typed.span(), f"{link.article[0]}(z)"))
        return tuple(edits)

    def _block(self, file: str, line: int) -> tuple[SourceText, SourceBlock]:
        if not file.lower().endswith(".md"):
            raise UnwritableLink
        source = self.source(file)
        block = source.block_at.get(line - 1)
        if not block or block.kind == "container" or any(f.name == "for" for f in block.inside):
            raise UnwritableLink
        return source, block

    def _source_of(self, passage: Passage) -> tuple[SourceText, str, list[SourceCharacter]]:
        """A passage's file, its Markdown, and where the file stores each non-space character."""
        origin = passage.holder.origin
        source, block = self._block(origin.file, origin.line)
        in_row = block.kind == "table"
        content = source.lines[origin.line - 1] if in_row else block.content
        # A passage's footnotes follow it, with the same holder.
        position = 0
        while passage.start and (before := self._prose.passage_at(passage.start - 1)) != passage:
            if before.holder is not passage.holder:
                break
            passage, position = before, position + 1
        if position:
            tokens = MARKDOWN.inline.parse(content, MARKDOWN, {}, [])
            names = [token.meta["name"] for token in tokens if token.type == "note"]
            if position > len(names):
                raise UnwritableLink
            block, in_row = source.footnote(names[position - 1]), False
            content = block.content
        lines = (origin.line - 1, origin.line) if in_row else (block.first, block.after)
        chars, letters = source.characters(*lines), "".join(content.split())
        first = block.meta["level"] if block.kind == "heading" else len(chars) - len(letters)
        chars = chars[first : first + len(letters)]
        if "".join(mark.character for mark in chars) != letters:
            raise UnwritableLink
        return source, content, chars

    def _span_in_source(self, link: PlannedLink, content: str) -> tuple[int, int]:
        """The span of the link's words in the Markdown `content`.

        If the words occur several times, the nth occurrence in print is the nth in the source.
        """
        prose, passage = self._prose, link.passage
        printed = list(prose.text[passage.start : passage.end])
        for start, end, _node in prose.computed_in(passage.start, passage.end):
            printed[start - passage.start : end - passage.start] = _MASK * (end - start)
        pattern = re.compile(
            "".join(
                r"\s+" if sign.isspace() else sign if sign.isalnum() else rf"\\?{re.escape(sign)}"
                for sign in prose.text[link.start : link.end]
            )
        )
        starts = [passage.start + found.start() for found in pattern.finditer("".join(printed))]
        typed = [found.span() for found in pattern.finditer(_masked(content))]
        if len(typed) != len(starts) or link.start not in starts:
            raise UnwritableLink
        return typed[starts.index(link.start)]

    def _id(self, target: Clause) -> tuple[str, tuple[LinkEdit, ...]]:
        """The id to cite `target` by, and the edit that adds it to the source if it is missing.

        A generated id would change with the clause's position, so a link needs a written one.
        """
        if target.named:
            return target.id, ()
        if id(target) not in self._named:
            source, block = self._block(target.origin.file, target.origin.line)
            name = target.id if target.heading and "--" not in target.id else self._new_id(target)
            self._named[id(target)] = name, (_id_edit(source, block, name),)
        return self._named[id(target)]

    def _new_id(self, target: Clause) -> str:
        words = next((plain(content) for _holder, content in passages((target,))), "")
        wanted = slug(words[:120], 36) or "pont"
        names = (f"{wanted}-{number}" if number > 1 else wanted for number in count(1))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return name


def _masked(content: str) -> str:
    """The Markdown with a mask character in place of each character of markup, so offsets hold."""
    signs = list(re.sub(r"\b[Aa]\(z\)(?=\s\W{0,4}(?:\[@|\{\{))", _MASK * 4, content))
    for start, end in _markup(content):
        signs[start:end] = _MASK * (end - start)
    return "".join(signs)


def _markup(content: str) -> Iterator[tuple[int, int]]:
    for token in MARKDOWN.inline.parse(content, MARKDOWN, {}, []):
        meta = token.meta
        if token.nesting == 1:
            yield from ((meta["offset"], meta["inner"][0]), (meta["inner"][1], meta["end"]))
        elif token.type not in ("text", "close", "address"):
            yield meta["offset"], meta["end"]


def _id_edit(source: SourceText, block: SourceBlock, name: str) -> LinkEdit:
    """The edit that gives a heading or a marker the id `#name`, adding braces if it has none."""
    chars = source.characters(block.first, block.first + 1)
    signs, braces = "".join(mark.character for mark in chars), block.meta.get("braces")
    if braces is not None:
        wanted = "{" + "".join(braces.split()) + "}"
        at = chars[signs.rfind(wanted) if block.kind == "heading" else signs.find(wanted)].end
        return LinkEdit(source.name, at, at, f"#{name} ")
    at = chars[-1 if block.kind == "heading" else signs.index(")")].end
    return LinkEdit(source.name, at, at, f" {{#{name}}}")
