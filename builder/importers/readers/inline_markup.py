"""Reads emphasis, links and common HTML tags within one paragraph of imported Markdown or text."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token

from builder.files import limits
from builder.files.text import clean
from builder.importers.runs import OBJECT, ImportedRun, ImportedRuns, tidy
from builder.model import Style

TAG_STYLES: dict[str, Style] = {
    "b": "strong",
    "strong": "strong",
    "i": "emphasis",
    "em": "emphasis",
    "sup": "superscript",
    "sub": "subscript",
}
_BREAKS = ("br", "p", "li", "div")
_KNOWN = (*TAG_STYLES, *_BREAKS, "u", "a", "span", "ul", "ol", "font", "small", "center", "img")
_TAG = re.compile(rf"<(/?)({'|'.join(_KNOWN)})(?:\s+[\w-]+=[^<>]*)?\s*/?>", re.IGNORECASE)
_MARKUP = re.compile(r"[*_\[<\\&`]")
# A code to dial, such as *111*1#, whose stars are not emphasis.
_SERVICE_CODE = re.compile(r"(?<![\w*\\])[*#]{1,2}\d{2,3}(?:\*[\w+]*){0,5}#")
# Bold text. CommonMark misses it in **„Előfizető”**nek, since a letter follows the stars.
_BOLD = re.compile(r"(?<![*\\])\*\*(?=[^\s*])([^*]{1,2000})(?<=[^\s\\])\*\*(?!\*)")
_NOTE = re.compile(r"\[\^([^\]\s]{1,60})\]")


@cache
def _parser() -> MarkdownIt:
    return MarkdownIt("commonmark")


@dataclass
class InlineReader:
    """Turns the Markdown of one paragraph or cell into runs, with links, pictures and footnotes."""

    picture: Callable[[str, str], ImportedRun]
    """The function that makes a run for a picture, from its address and its description."""
    notes: dict[str, ImportedRuns] = field(default_factory=dict)
    """The text of each footnote, by its label: "1" for [^1]."""
    used_notes: set[str] = field(default_factory=set)
    links: dict[str, Any] = field(default_factory=dict)
    """markdown-it's environment, with the file's link definitions."""

    def read(self, source: str) -> ImportedRuns:
        if not _MARKUP.search(source):
            return tidy((ImportedRun(source),))
        source = _SERVICE_CODE.sub(lambda code: code[0].replace("*", "\\*"), source)
        source = _BOLD.sub(r"<b>\1</b>", source)
        tokens = _parser().parseInline(source, self.links)[0].children or []
        return tidy(self._runs(tokens))

    def _runs(self, tokens: list[Token]) -> list[ImportedRun]:
        runs: list[ImportedRun] = []
        styles: list[Style] = []
        url = ""
        for token in tokens:
            tag = _TAG.fullmatch(token.content) if token.type == "html_inline" else None
            name, closes = (tag[2].lower(), bool(tag[1])) if tag else (token.tag, token.nesting < 0)
            if name in TAG_STYLES:
                _toggle(styles, TAG_STYLES[name], closes)
            elif name == "a":
                url = "" if closes else _attribute(token, "href")
            elif name == "img":
                alt = _attribute(token, "alt") if tag else token.content
                runs.append(self.picture(_attribute(token, "src"), alt))
            elif name in _BREAKS:
                runs.append(ImportedRun(" " if token.type == "softbreak" else "\n"))
            elif not tag and not token.content.startswith("<!--"):
                runs += self._with_notes(ImportedRun(clean(token.content), frozenset(styles), url))
        return runs

    def _with_notes(self, run: ImportedRun) -> list[ImportedRun]:
        runs = []
        for index, text in enumerate(_NOTE.split(run.text)):
            if index % 2 and text in self.notes:
                self.used_notes.add(text)
                runs.append(ImportedRun(OBJECT, note=self.notes[text]))
            else:
                runs.append(run.with_text(f"[^{text}]" if index % 2 else text))
        return runs


def _toggle(styles: list[Style], style: Style, closes: bool) -> None:
    if not closes and len(styles) < limits.NESTING:
        styles.append(style)
    elif closes and style in styles:
        styles.remove(style)


def _attribute(token: Token, name: str) -> str:
    if token.type != "html_inline":
        return str(token.attrGet(name) or "")
    value = re.search(rf"""\b{name}=(?:"([^"]*)"|'([^']*)')""", token.content)
    return (value[1] or value[2] or "") if value else ""


def read_plain_line(line: str) -> ImportedRuns:
    """The runs of a line of plain text, reading only HTML tags and **bold** as markup.

    Converters leave those in text files.
    """
    if "<" not in line and "**" not in line:
        return tidy((ImportedRun(line),))
    runs: list[ImportedRun] = []
    styles: list[Style] = []
    parts = _TAG.split(line if _SERVICE_CODE.search(line) else _BOLD.sub(r"<b>\1</b>", line))
    for text, closes, name in zip(parts[::3], [*parts[1::3], ""], [*parts[2::3], ""], strict=True):
        runs.append(ImportedRun(text, frozenset(styles)))
        if name.lower() in TAG_STYLES:
            _toggle(styles, TAG_STYLES[name.lower()], bool(closes))
        elif name.lower() in _BREAKS:
            runs.append(ImportedRun("\n"))
    return tidy(runs)
