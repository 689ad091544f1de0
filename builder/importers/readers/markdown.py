"""Reads Markdown as people and converters write it.

Blocks are read line by line, since CommonMark would renumber lists and take "2003. évi" for one.
"""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from markdown_it import MarkdownIt

from builder.files.text import read_text
from builder.importers.manuscript import (
    ImportedPassage,
    ImportedRow,
    ImportedTable,
    Joint,
    Manuscript,
    Piece,
    Remark,
)
from builder.importers.readers.inline_markup import InlineReader
from builder.importers.readers.pictures import linked_picture, picture_run
from builder.importers.recovery.markers import marker_of, opens_clause
from builder.importers.runs import ImportedRun, ImportedRuns, split, tidy
from builder.messages import _

_FRONT_MATTER = re.compile(r"---\n(?=[\w-]+:)(.*?)\n(?:---|\.\.\.)\n", re.DOTALL)
_HEADING = re.compile(r" {0,3}(#{1,9})[ \t]+(.*)")
_HEADING_END = re.compile(r" (?:#+|\{[#.:][^{}]*\})$")
# "- első elem", but not "- Ft", which stands for no charge.
_BULLET = re.compile(r"([ \t]*)[-*+•] +(?!Ft\b)(?=\S)")
# A bold label with a colon: "**Székhely:**", "**Székhely**:"
_FIELD = re.compile(r"\*\*[^*]{1,60}(?::\*\*|\*\*:)")
_UNDERLINE = re.compile(r"={3,}|-{3,}")
_UNPRINTED = re.compile(r"(?:[-*] ?){3,}|_{3}|\{:[^{}]*\}|(?:```|~~~)\w*")
_QUOTE = re.compile(r"^(?: {0,3}>(?: |$))+")
_TABLE_RULE = re.compile(r"\|? *:?-+:? *(?:\| *:?-+:? *)*\|?")
_NOTE = re.compile(r"\[\^([^\]\s]+)\]: *(.*)")
_LINK_DEFINITION = re.compile(r" {0,3}\[[^\]]+\]: +<?(?:https?:|mailto:|[/#.])\S*(?: +[\"'(].*)?")
# The point before a bold title that is run into other text: "vége**Számlázási szabályok**".
# Converters do that where a page ended between the two.
_GLUED_TITLES = re.compile(
    r"(?<=[^\s*]\*\*)(?=\*\*[^\s*])|(?<=[\w)>])(?=\*\*[A-ZÁÉÍÓÖŐÚÜŰ][^*]{9,200}\*\*$)"
)


@dataclass
class _MarkdownBlock:
    """The source lines of one Markdown paragraph, heading or list item."""

    lines: list[str]
    place: int
    """The number of its first line in the file."""
    close: bool
    """Whether it follows the block before it without a blank line."""
    page: int
    level: int = 0
    bullet: int = 0
    wrapped: bool = False
    """Whether it may be only a wrapped line of the block before it."""


def read(path: Path) -> Manuscript:
    remarks: list[Remark] = []
    text, title = _without_metadata(read_text(path), remarks)
    reader = _MarkdownReader(path, remarks)
    return Manuscript(tuple(reader.read(text.split("\n"))), "line", tuple(remarks), title)


def _without_metadata(text: str, remarks: list[Remark]) -> tuple[str, str]:
    """The text without its front matter and comments, and the title from the front matter.

    Every line keeps its line number. What is removed is added to `remarks`.
    """
    title = None
    if front := _FRONT_MATTER.match(text):
        title = re.search(r"^title: *(.+)", front[1], re.MULTILINE)
        message = _("The front matter, which is not printed.")
        remarks.append(Remark("dropped", message, 1, tuple(front[1].split("\n")), routine=True))
        text = "\n" * front[0].count("\n") + text[front.end() :]
    kept, *others = text.split("<!--")
    parts, comments = [kept], []
    for other in others:
        comment, closed, rest = other.partition("-->")
        parts.append("\n" * comment.count("\n") + rest if closed else f"<!--{other}")
        if closed:
            comments.append(comment.strip())
    if comments:
        remarks.append(
            Remark(
                "dropped", _("Comments, which are not printed."), 0, tuple(comments), routine=True
            )
        )
    return "".join(parts), title[1].strip("\"' ") if title else ""


class _MarkdownReader:
    """Reads the lines of a Markdown file into paragraphs and tables."""

    def __init__(self, path: Path, remarks: list[Remark]) -> None:
        self.path, self.remarks, self.place = path, remarks, 0
        self.inline = InlineReader(self._picture)
        self.indents: list[int] = []

    def _picture(self, address: str, alt: str) -> ImportedRun:
        content = linked_picture(address, self.path.parent)
        return picture_run(content, alt, address, self.place, self.remarks)

    def read(self, lines: list[str]) -> list[Piece]:
        self._take_definitions(lines)
        pieces: list[Piece] = []
        for block in self._blocks(_renumber_lazy_lists(lines)):
            pieces += self._passages(block) if isinstance(block, _MarkdownBlock) else [block]
        unused = [
            runs for name, runs in self.inline.notes.items() if name not in self.inline.used_notes
        ]
        return [*pieces, *(ImportedPassage(runs, len(lines)) for runs in unused)]

    def _take_definitions(self, lines: list[str]) -> None:
        """Store the file's footnote and link definitions, and blank their lines in `lines`."""
        links, notes = [], {}
        for index, line in enumerate(lines):
            if note := _NOTE.match(line):
                end = index + 1
                while end < len(lines) and lines[end].startswith("  ") and lines[end].strip():
                    end += 1
                words = " ".join([note[2], *lines[index + 1 : end]])
                if note[1] not in notes and words.strip():
                    notes[note[1]] = words
                    lines[index:end] = [""] * (end - index)
            elif _LINK_DEFINITION.fullmatch(line):
                links.append(line)
                lines[index] = ""
        if links:
            MarkdownIt().parse("\n\n".join(links), self.inline.links)
        self.inline.notes = {name: self.inline.read(words) for name, words in notes.items()}

    def _blocks(self, lines: list[str]) -> list[_MarkdownBlock | Piece]:
        blocks: list[_MarkdownBlock | Piece] = []
        last: _MarkdownBlock | None = None
        page, resume = int(any("\f" in line for line in lines)), 0
        for index, typed in enumerate(lines):
            page += typed.count("\f")
            line = _QUOTE.sub("", typed.replace("\f", ""))
            bare = line.strip()
            if index < resume or not bare:
                last = None
            elif last and len(last.lines) == 1 and _is_underlined(last, bare):
                last.level, last = 1 if bare[0] == "=" else 2, None
            elif _UNPRINTED.fullmatch(bare):
                last = None
            elif bare.lower().startswith("<table"):
                resume = self._html_table(lines, index, blocks)
            elif "|" in bare and _is_table_rule(lines[index + 1 : index + 2]):
                resume = self._pipe_table(lines, index, blocks)
            elif last and self._is_same_paragraph(last, line):
                last.lines.append(line)
            else:
                last = self._block(
                    line, _MarkdownBlock([line], index + 1, last is not None, page), last
                )
                blocks.append(last)
        return blocks

    def _is_same_paragraph(self, last: _MarkdownBlock, line: str) -> bool:
        if last.level or "\t" in line or "\t" in last.lines[-1]:
            return False
        opens = opens_clause(line.lstrip(" *_").replace("\\", "")) or _stands_alone(last, line)
        return not (opens or _HEADING.match(line) or _BULLET.match(line))

    def _block(
        self, line: str, block: _MarkdownBlock, last: _MarkdownBlock | None
    ) -> _MarkdownBlock:
        if heading := _HEADING.match(line):
            block.level, block.lines = len(heading[1]), [_HEADING_END.sub("", heading[2].strip())]
        elif bullet := _BULLET.match(line):
            indent = len(bullet[1].expandtabs(4))
            self.indents = [*(outer for outer in self.indents if outer < indent - 1), indent]
            block.bullet, block.lines = len(self.indents), [line[bullet.end() :]]
        else:
            block.wrapped = last is not None and not (last.level or _stands_alone(last, line))
        if not block.bullet and not line.startswith(" "):
            self.indents = []
        return block

    def _passages(self, block: _MarkdownBlock) -> list[Piece]:
        self.place = block.place
        joint: Joint = "wrapped" if block.wrapped else "unsure"
        first = ImportedPassage(
            (), block.place, block.level, block.bullet, joint, block.close, block.page
        )
        if "\t" in block.lines[0] and not block.level:
            cells = (self.inline.read(cell) for cell in block.lines[0].split("\t"))
            return [
                replace(first, runs=tidy([r for c in cells for r in (ImportedRun("\t"), *c)][1:]))
            ]
        # Emphasis may span lines, so the lines are read together and parted again.
        source = (
            "".join(_with_line_end(line) for line in block.lines[:-1]) + block.lines[-1].strip()
        )
        passages: list[Piece] = []
        for part in _GLUED_TITLES.split(source):
            for offset, runs in enumerate(split(self.inline.read(part), _SOFT_BREAK)):
                if offset:
                    line = replace(first, place=block.place + offset, bullet=0, joint="wrapped")
                    passages.append(replace(line, runs=runs, close=True))
                else:
                    passages.append(
                        ImportedPassage(runs, block.place)
                        if passages
                        else replace(first, runs=runs)
                    )
        return passages

    def _pipe_table(
        self, lines: list[str], start: int, blocks: list[_MarkdownBlock | Piece]
    ) -> int:
        """Add the table that begins at line `start` to `blocks`, and return the index after it."""
        end = start + 2
        while end < len(lines) and "|" in lines[end]:
            end += 1
        indexes = (start, *range(start + 2, end))
        rows = tuple(
            ImportedRow(self._cells(lines[index], index + 1), index + 1) for index in indexes
        )
        blocks.append(ImportedTable(rows, headed=True))
        return end

    def _cells(self, line: str, place: int) -> tuple[ImportedRuns, ...]:
        self.place = place
        cells = re.split(r"(?<!\\)\|", line.replace("\t", " ").strip().removeprefix("|"))
        return tuple(map(self.inline.read, cells if cells[-1] else cells[:-1]))

    def _html_table(
        self, lines: list[str], start: int, blocks: list[_MarkdownBlock | Piece]
    ) -> int:
        from builder.importers.readers.html import read_fragment

        closings = (i for i in range(start, len(lines)) if "</table>" in lines[i].lower())
        end = next(closings, len(lines) - 1) + 1
        blocks += read_fragment("\n" * start + "\n".join(lines[start:end]), self.path, self.remarks)
        return end


_SOFT_BREAK = "\ufdd0"
"""Marks a line end within a paragraph during parsing. No text holds this Unicode noncharacter."""


def _with_line_end(line: str) -> str:
    if line.endswith(("  ", "\\")) and not line.endswith("\\\\"):
        return line.removesuffix("\\").strip() + "<br>"
    return f"{line.strip()} {_SOFT_BREAK} "


def _stands_alone(last: _MarkdownBlock, line: str) -> bool:
    """Whether `line` starts a new paragraph after `last`, although no blank line separates them.

    That is so for one "**Label:** value" line after another, and for a new sentence after a list
    item.
    """
    before = last.lines[-1]
    if _FIELD.match(line):
        return bool(_FIELD.match(before)) and not before.endswith(("  ", "\\"))
    return bool(last.bullet) and line[0].isupper() and before.rstrip().endswith(".")


def _is_underlined(block: _MarkdownBlock, line: str) -> bool:
    return not block.bullet and "\t" not in block.lines[0] and bool(_UNDERLINE.fullmatch(line))


def _is_table_rule(lines: list[str]) -> bool:
    return any("|" in line and _TABLE_RULE.fullmatch(line.strip()) for line in lines)


def _renumber_lazy_lists(lines: list[str]) -> list[str]:
    """The lines, with each list that is typed as 1., 1., 1. renumbered 1., 2., 3., as it prints."""
    lists: list[list[int]] = [[]]
    for index, line in enumerate(lines):
        if re.match(r"\d+\. ", line) and (marker := marker_of(line)) and marker.kind == "decimal":
            lists[-1].append(index)
        elif line.strip() and not line.startswith(" ") and lists[-1]:
            lists.append([])
    counted = list(lines)
    for items in lists:
        # Two paragraphs numbered 1. are more likely a converter's faithful copy.
        is_list = len(items) > 2 or (len(items) == 2 and items[1] == items[0] + 1)
        if is_list and all(lines[index].startswith("1. ") for index in items):
            for count, index in enumerate(items, 1):
                counted[index] = f"{count}{lines[index][1:]}"
    return counted
