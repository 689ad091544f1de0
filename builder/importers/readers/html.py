"""Reads a saved web page. Its scripts do not run, and nothing that it links to is fetched."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from lxml import etree

from builder.files.text import clean, one_line, read_text
from builder.findings import Origin, refusal
from builder.importers.manuscript import (
    ImportedPassage,
    ImportedTable,
    Manuscript,
    Piece,
    Remark,
    flattened,
    struck_remark,
)
from builder.importers.readers.counting import numeral
from builder.importers.readers.inline_markup import TAG_STYLES
from builder.importers.readers.merged import CellPlacer, grid_row, unmerged
from builder.importers.readers.pictures import linked_picture, picture_run
from builder.importers.runs import OBJECT, PLAIN, ImportedRun, ImportedRuns, tidy
from builder.messages import _
from builder.model import Style

Element = etree._Element

_UNPRINTED = {
    "head",
    "script",
    "style",
    "template",
    "noscript",
    "svg",
    "iframe",
    "object",
    "select",
}
_BLOCKS = {
    *("p", "div", "section", "article", "main", "header", "footer", "aside", "blockquote", "pre"),
    *("h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "li", "dl", "dt", "dd", "hr", "address"),
    *("figure", "figcaption", "caption", "details", "summary", "center", "form", "tr", "td", "th"),
}
_SURROUNDINGS = (
    "//nav | //a[starts-with(@href, '#') and contains(@class, 'skip')]"
    " | //*[self::ol or self::ul][li[3]//a]"
    "[not(.//text()[normalize-space()][not(ancestor::a[starts-with(@href, '#')])])]"
    " | //*[@role='navigation' or @role='banner' or @role='contentinfo']"
    " | //main/ancestor-or-self::*/preceding-sibling::*[not(self::head or .//h1 or self::h1)]"
    " | //main/ancestor-or-self::*/following-sibling::*[not(self::main or .//main)]"
)
"""An XPath for the parts of a page that are not its text: menus, contents list, header, footer."""

_CSS = "translate(@style, ' ', '')"
# Elements that a browser hides. A tab or an accordion opens at a click, so it does not count.
_HIDDEN = (
    f"//body//*[@hidden or contains({_CSS}, 'display:none')"
    f" or contains({_CSS}, 'visibility:hidden')]"
    "[not(@role='tabpanel' or @role='region' or @hidden='until-found' or .//h1 or .//h2)]"
    "[not(contains(@class, 'accordion') or contains(@class, 'collapse'))]"
)
_STRUCK = "//s | //strike | //del | //*[contains(@style, 'line-through')]"
_LIST_STYLES = {"lower-alpha": "a", "lower-latin": "a", "upper-alpha": "A", "upper-latin": "A"} | {
    "lower-roman": "i",
    "upper-roman": "I",
    "none": "",
}


def read(path: Path) -> Manuscript:
    remarks: list[Remark] = []
    root = _parse(read_text(path), path)
    reader = _HtmlReader(path, remarks)
    reader.take_notes(root)
    quoted = tuple(filter(None, map(_remove, _select(root, _SURROUNDINGS))))
    if quoted:
        message = _("The page's menus, contents list, header and footer.")
        remarks.append(Remark("dropped", message, 0, quoted, routine=True))
    for element in _select(root, _HIDDEN):
        if words := _remove(element):
            message = _("Hidden text, which a browser does not show.")
            remarks.append(Remark("dropped", message, _line(element), (words,)))
    struck = (one_line("".join(map(str, e.itertext()))) for e in _select(root, _STRUCK))
    if texts := list(filter(None, struck)):
        remarks.append(struck_remark(texts))
        _separate_struck_figures(root)
    pieces = reader.pieces_of(root)
    return Manuscript(
        tuple(pieces), "line", tuple(remarks), one_line(root.findtext(".//title") or "")
    )


def read_fragment(source: str, path: Path, remarks: list[Remark]) -> list[Piece]:
    """The paragraphs and tables of an HTML snippet, such as a table within a Markdown file."""
    return _HtmlReader(path, remarks).pieces_of(_parse(source, path))


def _parse(source: str, path: Path) -> Element:
    parser = etree.HTMLParser(
        encoding="utf-8", no_network=True, remove_comments=True, huge_tree=True
    )
    root = etree.fromstring(source.encode() or b" ", parser)
    root = etree.Element("html") if root is None else root
    depth = 0
    for event, _element in etree.iterwalk(root, events=("start", "end")):
        depth += 1 if event == "start" else -1
        if depth > 200:
            message = _("The page's tags are nested too deeply. Copy its text into Word instead.")
            raise refusal("limit", message, Origin(str(path)))
    return root


def _select(root: Element, query: str) -> list[Element]:
    matches = root.xpath(query)
    return [m for m in matches if isinstance(m, Element)] if isinstance(matches, list) else []


def _remove(element: Element) -> str:
    """Empty an element, and return the words that it showed."""
    etree.strip_elements(element, *_UNPRINTED, with_tail=False)
    words = "" if element.tag in _UNPRINTED else one_line(" ".join(map(str, element.itertext())))
    tail = element.tail
    element.clear()
    element.tail = tail
    return words


@dataclass(frozen=True, slots=True)
class _HtmlFormat:
    """The formatting that an HTML element passes on to the text inside it."""

    styles: frozenset[Style] = PLAIN
    url: str = ""
    level: int = 0
    """The heading level; 0 outside headings."""
    lists: int = 0
    """How many bulleted lists enclose the text."""
    verbatim: bool = False
    """Whether white space is kept, as within <pre>."""
    style: str = ""


class _HtmlReader:
    """Walks a tree of HTML elements, and collects its paragraphs and tables."""

    def __init__(self, path: Path, remarks: list[Remark]) -> None:
        self.path, self.remarks = path, remarks
        self.notes: dict[str, ImportedRuns] = {}
        self.pieces: list[Piece] = []
        self.runs: list[ImportedRun] = []
        self.place = self.bullet = 0
        self.number = ""

    def take_notes(self, root: Element) -> None:
        """Move the page's footnotes from the tree to `notes`, to be put at their marks later."""
        targets = {element.get("id"): element for element in _select(root, "//*[@id]")}
        for mark in _select(root, "//a[@role='doc-noteref' or contains(@class, 'footnote-ref')]"):
            name = mark.get("href", "")
            if (
                note := targets.pop(name[1:], None)
            ) is not None and note not in mark.iterancestors():
                for backlink in _select(note, ".//a[@role='doc-backlink']"):
                    _remove(backlink)
                self.notes[name] = flattened(_HtmlReader(self.path, self.remarks).pieces_of(note))
                _remove(note)

    def pieces_of(self, element: Element, formatting: _HtmlFormat | None = None) -> list[Piece]:
        outer = self.pieces, self.runs
        self.pieces, self.runs = [], []
        self._children(element, formatting or _HtmlFormat())
        self._flush(_HtmlFormat())
        pieces, (self.pieces, self.runs) = self.pieces, outer
        return pieces

    def _flush(self, formatting: _HtmlFormat) -> None:
        """End the current paragraph: add the runs collected so far to `pieces`."""
        if runs := tidy(self.runs):
            runs = tidy((ImportedRun(self.number), *runs))
            passage = ImportedPassage(
                runs, self.place, formatting.level, self.bullet, style=formatting.style
            )
            self.pieces.append(passage)
            self.number, self.bullet = "", 0
        self.runs = []

    def _text(self, text: str | None, formatting: _HtmlFormat) -> None:
        if text:
            text = clean(text) if formatting.verbatim else re.sub(r"\s+", " ", clean(text))
            self.runs.append(ImportedRun(text, formatting.styles, formatting.url))

    def _children(self, element: Element, formatting: _HtmlFormat) -> None:
        self._text(element.text, formatting)
        count = _integer(element.get("start"), 1) - 1
        for child in element:
            if child.tag == "li":
                self._flush(formatting)
                count = _integer(child.get("value"), count + 1)
                self._list_item(element, count, formatting)
            if isinstance(child.tag, str) and child.tag not in _UNPRINTED:
                self._element(child, formatting)
            self._text(child.tail, formatting)

    def _list_item(self, parent: Element, count: int, formatting: _HtmlFormat) -> None:
        named = re.search(r"list-style(?:-type)?: *([\w-]+)", parent.get("style", ""))
        style = _LIST_STYLES.get(named[1], "1") if named else parent.get("type", "1")
        if parent.tag != "ol":
            self.number, self.bullet = "", max(formatting.lists, 1)
        elif style:
            self.number = f"{numeral(count, style)}{')' if style == 'a' else '.'} "

    def _element(self, element: Element, formatting: _HtmlFormat) -> None:
        tag, address = element.tag, element.get("href", "")
        if not any(run.text.strip() for run in self.runs):
            self.place = _line(element)
        if tag == "br":
            last = next((run for run in reversed(self.runs) if run.text.strip(" ")), None)
            # Two breaks in a row are how many pages part their paragraphs.
            if last and last.text == "\n":
                self._flush(formatting)
            else:
                self.runs.append(ImportedRun("\n"))
        elif tag == "img":
            source, alt = element.get("src", ""), element.get("alt", "")
            content = linked_picture(source, self.path.parent)
            self.runs.append(picture_run(content, alt, source, self.place, self.remarks))
        elif tag == "a" and self.notes.get(address):
            self.runs.append(ImportedRun(OBJECT, note=self.notes[address]))
        elif tag == "math":
            etree.strip_elements(element, "annotation", "annotation-xml")
            words = "; ".join(filter(None, (one_line(str(text)) for text in element.itertext())))
            message = _("An equation could not be read. Its parts stand in a row: retype it.")
            self.remarks.append(Remark("review", message, _line(element), (words,)))
            self._text(f" {words} ", formatting)
        elif tag == "table" and not _is_layout(element):
            self._flush(formatting)
            self._table(element)
        elif tag in _BLOCKS:
            self._flush(formatting)
            inner = _format_within(element, formatting)
            self._children(element, inner)
            self._flush(inner)
        else:
            self._children(element, _format_within(element, formatting))

    def _table(self, table: Element) -> None:
        placer = CellPlacer[ImportedRuns]()
        lines = _select(table, "./tr | ./*/tr")
        for stray in _select(table, "./*[not(self::tr or tr)]"):
            self.pieces += self.pieces_of(stray)
        for line in lines:
            placer.start_row()
            for cell in line:
                spans = (_integer(cell.get(name), 1) for name in ("colspan", "rowspan"))
                placer.add(flattened(self.pieces_of(cell)), *spans)
        cells = unmerged(placer.rows, ())
        rows = [grid_row(row, _line(line)) for row, line in zip(cells, lines, strict=True)]
        if rows:
            headed = lines[0].find("td") is None or table.find("thead") is not None
            self.pieces.append(ImportedTable(tuple(rows), headed or None, whole=True))


def _separate_struck_figures(root: Element) -> None:
    """Put a space between struck-through digits and the digits next to them.

    Otherwise a struck 3990 and the 4590 that replaces it would read as 39904590.
    """
    for element in _select(root, _STRUCK):
        words = "".join(map(str, element.itertext()))
        before, after = (
            str(element.xpath(f"string({side}::text()[1])")) for side in ("preceding", "following")
        )
        if before[-1:].isdecimal() and words[:1].isdecimal():
            element.text = f" {element.text or ''}"
        if words[-1:].isdecimal() and after[:1].isdecimal():
            element.tail = f" {element.tail or ''}"


def _is_layout(table: Element) -> bool:
    """Whether a table only lays out the page: it holds headings or tables, or has a single cell."""
    return (
        bool(_select(table, ".//h1 | .//h2 | .//table")) or len(_select(table, ".//td | .//th")) < 2
    )


def _format_within(element: Element, formatting: _HtmlFormat) -> _HtmlFormat:
    """The formatting inside `element`: the inherited one, changed by the element's tag and CSS."""
    tag, css = element.tag, element.get("style", "").replace(" ", "").lower()
    styles = {TAG_STYLES[tag]} if tag in TAG_STYLES else set[Style]()
    if re.search("font-weight:(?:bold|[6-9]00)", css):
        styles.add("strong")
    if "font-style:italic" in css:
        styles.add("emphasis")
    if shift := re.search("vertical-align:(super|sub)", css):
        styles.add("superscript" if shift[1] == "super" else "subscript")
    level = _integer(element.get("aria-level"), 0) if element.get("role") == "heading" else 0
    return replace(
        formatting,
        styles=(formatting.styles | styles)
        - ({"strong"} if "font-weight:normal" in css else set()),
        url=element.get("href", "") if tag == "a" else formatting.url,
        level=level or (int(tag[1]) if re.fullmatch("h[1-6]", tag) else formatting.level),
        lists=formatting.lists + (tag == "ul"),
        verbatim=formatting.verbatim or tag == "pre",
        style="subtitle" if "subtitle" in element.get("class", "").split() else "",
    )


def _line(element: Element) -> int:
    line: object = element.sourceline
    return line if isinstance(line, int) else 0


def _integer(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"\d{1,6}", text) else default
