"""Reads the text of one Word paragraph, as it shows with all tracked changes accepted."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from builder.files.symbols import UNKNOWN, shown_text
from builder.files.text import clean
from builder.importers.manuscript import Remark
from builder.importers.readers.pictures import picture_run
from builder.importers.readers.word.elements import alternative, contents, is_reported
from builder.importers.readers.word.equations import EquationReader
from builder.importers.readers.word.fields import (
    CHANGING_FIELDS,
    NUMBERING_FIELDS,
    WordField,
    sign_at,
)
from builder.importers.readers.word.numbering import WordNumbering
from builder.importers.readers.word.package import (
    Element,
    PartRelation,
    WordPackage,
    attribute,
    child,
    tag,
)
from builder.importers.readers.word.remarks import ParagraphRemarks, typed_text
from builder.importers.readers.word.styles import Formatting, WordStyles, half_points, is_hidden
from builder.importers.runs import OBJECT, ImportedRun, ImportedRuns, text_of, words_of
from builder.messages import _
from builder.model import Style

_SIGNS = {"tab": "\t", "ptab": "\t", "cr": "\n", "noBreakHyphen": "-"}
_HAS_CAPITAL = re.compile("[^µß]+")
"""The characters to capitalise in all-caps text. Not µ or ß: "µs" would become Greek "ΜS"."""


@dataclass(frozen=True, slots=True)
class WordNote:
    """A footnote or an endnote."""

    element: Element
    runs: ImportedRuns
    remarks: tuple[ParagraphRemarks, ...]


@dataclass
class ParagraphReader:
    """Reads paragraphs into runs. One reader serves a whole part, as fields span paragraphs."""

    package: WordPackage
    relations: Mapping[str, PartRelation]
    styles: WordStyles
    numbering: WordNumbering
    notes: Mapping[tuple[str, str], WordNote]
    """The document's notes, by kind ("footnote" or "endnote") and id."""
    found: ParagraphRemarks = field(default_factory=ParagraphRemarks)
    """What there is to report about the paragraph that is being read."""
    numbered: bool = False
    heading_level: int = 0
    text_boxes: list[Element] = field(default_factory=list)
    fields: list[WordField] = field(default_factory=list)
    """The Word fields that have begun and not yet ended, the outermost first."""
    _usual: Formatting | None = None
    """The formatting of the paragraph's longest run, against which raised text is measured."""
    _before: tuple[str, object] = ("", None)
    """The last character read, and its source: struck text (True), an equation or an object.

    It is used to keep the digits of two different numbers apart.
    """

    @property
    def in_contents(self) -> bool:
        return any(open_field.name == "TOC" for open_field in self.fields)

    def read(self, paragraph: Element, inherited: Formatting) -> Iterator[ImportedRun]:
        self._usual, self._before = None, ("", None)
        yield from self.runs(paragraph, inherited)
        # An instruction that never ends must not hide the rest of the document.
        for open_field in self.fields:
            if not open_field.in_result and open_field.name != "IF":
                open_field.in_result = True

    def runs(self, parent: Element, inherited: Formatting, url: str = "") -> Iterator[ImportedRun]:
        for element in contents(parent):
            name = tag(element)
            if name == "r":
                yield from self._run(element, inherited, url)
            elif name == "hyperlink":
                relation = self.relations.get(attribute(element, "id"))
                yield from self.runs(element, inherited, relation.target if relation else "")
            elif name == "fldSimple":
                self.fields.append(WordField(element, attribute(element, "instr"), True))
                yield from self.runs(element, inherited, url)
                yield from self._shown(self._end_field(), element, inherited, url)
            elif is_reported(element):
                self.found.unread(name, typed_text(element))
                yield from self.runs(element, inherited, url)
            elif name != "bookmarkStart":
                yield from self._equation(element, inherited)

    def _equation(self, element: Element, inherited: Formatting) -> Iterator[ImportedRun]:
        reader = EquationReader(lambda run: self._run(run, inherited, ""), self.found)
        before, self._before = self._before[0], ("", None)
        if runs := reader.side_by_side([element]):
            digits_meet = before.isdecimal() and text_of(runs)[:1].isdecimal()
            yield from (ImportedRun(" " if digits_meet else ""), *runs)
            self._before = text_of(runs)[-1:], "equation"
            message = _("An equation was written on one line. Check it against the original.")
            self.found.remarks.append(Remark("guessed", message, quoted=(words_of(runs),)))

    def _run(self, run: Element, inherited: Formatting, url: str) -> Iterator[ImportedRun]:
        # A run of an equation has its own properties first, and those of text after them.
        properties = next(run.iterchildren("{*}rPr", reversed=True), None)
        formatting = self.styles.of_run(properties, inherited)
        if "unknown" in formatting and "math" not in run.tag and (words := typed_text(run)):
            self.found.unread(formatting["unknown"], words)
        if half_points(formatting.get("position", "")):
            formatting = self._shifted(run, formatting, inherited)
        for element in contents(run):
            name = tag(element)
            if name == "fldChar":
                yield from self._shown(self._field(element), run, formatting, url)
            elif name == "instrText":
                if self.fields and not self.fields[-1].in_result:
                    self.fields[-1].instruction += element.text or ""
            elif (text := _text(element, name, formatting.get("font", ""))) is not None:
                yield from self._shown(text, run, formatting, url)
            elif formatting.get("vanish"):
                self.found.hidden.append(typed_text(element))
            else:
                yield from self._object(element, inherited, url)
                if attribute(element, "customMarkFollows") in ("1", "true", "on"):
                    break

    def _shown(
        self, text: str, run: Element, formatting: Formatting, url: str
    ) -> Iterator[ImportedRun]:
        """The runs that Word displays for `text` with this formatting.

        Hidden text is left out, and all-caps text is put in upper case. Hidden and struck text are
        noted for the report.
        """
        if not text or not all(open_field.in_result for open_field in self.fields):
            return
        for open_field in self.fields:
            open_field.shown = True
        if is_hidden(formatting):
            self.found.hidden.append(text)
            # White text still takes up its place.
            yield ImportedRun("" if formatting.get("vanish") else " ")
            return
        if formatting.get("caps"):
            text = _HAS_CAPITAL.sub(lambda letters: letters[0].upper(), text)
        if UNKNOWN in text and UNKNOWN not in typed_text(run):
            message = _(
                "A sign of a symbol font is not known, and stands as \ufffd. Type the right one."
            )
            self.found.review(message, text)
        is_struck = bool(formatting.get("strike") or formatting.get("dstrike"))
        last, kind = self._before
        if is_struck:
            self.found.struck.append(text if kind is True else f" {text}")
        # A struck 15 and the 30 that replaces it are not 1530.
        if last.isdecimal() and text[0].isdecimal() and kind != is_struck:
            yield ImportedRun(" ")
        self._before = text[-1], is_struck
        yield ImportedRun(
            text, _styles(formatting), url or (self.fields[-1].address if self.fields else "")
        )

    def _shifted(self, run: Element, formatting: Formatting, inherited: Formatting) -> Formatting:
        """The run's formatting, made superscript or subscript if it is raised or lowered enough."""
        if self._usual is None:
            paragraph = next(run.iterancestors("{*}p"), run)
            longest = max(paragraph.iter("{*}r"), key=lambda one: len(typed_text(one)))
            self._usual = self.styles.of_run(child(longest, "rPr"), inherited)
        shift = half_points(formatting["position"]) - half_points(self._usual.get("position", ""))
        if abs(shift) < (3 if formatting.get("sz") == self._usual.get("sz") else 2):
            return formatting
        return formatting | {"vertAlign": "superscript" if shift > 0 else "subscript"}

    def _field(self, mark: Element) -> str:
        """Follow a field's begin, separate or end mark. Return any text that its end adds."""
        kind = attribute(mark, "fldCharType")
        if kind == "begin":
            self.fields.append(WordField(mark))
        elif kind == "separate" and self.fields:
            self.fields[-1].in_result = True
        return self._end_field() if kind == "end" else ""

    def _end_field(self) -> str:
        """Close the innermost field. Return its computed text if it stores no result, else ""."""
        if not self.fields:
            return ""
        ended = self.fields.pop()
        instruction = " ".join(ended.instruction.split())
        if self.in_contents or not all(outer.in_result for outer in self.fields):
            return ""
        if ended.shown:
            if ended.name in CHANGING_FIELDS:
                message = _(
                    'The field "{field}" can change whenever the file is opened. '
                    "It was read as last saved; check that text."
                )
                self.found.review(message.format(field=ended.name), instruction)
            return ""
        if ended.name in NUMBERING_FIELDS:
            label = self.numbering.next_in_field(
                ended, numbered=self.numbered, heading_level=self.heading_level
            )
            message = _(
                'The file does not store the number that this field prints. "{number}" was '
                "counted; check it against the original."
            )
            self.found.review(message.format(number=label), instruction)
            return label
        if (text := ended.computed_text()) is None:
            self.found.unread(instruction)
        return text or ""

    def _object(self, element: Element, inherited: Formatting, url: str) -> Iterator[ImportedRun]:
        """The runs for an element that is not text: a note's mark, ruby text or a drawing."""
        name = tag(element)
        for open_field in self.fields:
            open_field.shown |= open_field.in_result
        if name in ("footnoteReference", "endnoteReference") and note_key(element) in self.notes:
            note = self.notes[note_key(element)]
            for found in note.remarks:
                found.place = self.found.place
            if note.runs:
                self._before = OBJECT, None
                yield ImportedRun(OBJECT, note=note.runs)
        elif name == "ruby":
            base, above = child(element, "rubyBase"), child(element, "rt")
            yield from () if base is None else self.runs(base, inherited, url)
            if above is not None:
                yield from (ImportedRun(" ("), *self.runs(above, inherited, url), ImportedRun(")"))
        elif name in ("drawing", "pict", "object"):
            boxes = len(self.text_boxes)
            runs = list(self._drawing(element, ""))
            if not runs and len(self.text_boxes) == boxes and not _is_rule(element):
                message = _("A drawn shape was left out. If it says something, type that in.")
                self.found.remarks.append(Remark("dropped", message, quoted=(typed_text(element),)))
            yield from runs
        else:
            self.found.unread(name, typed_text(element))
        # An object between two numbers keeps them apart, even if the object is left out.
        self._before = self._before[0], "object"

    def _drawing(self, parent: Element, alt: str) -> Iterator[ImportedRun]:
        for element in map(alternative, parent):
            name = tag(element)
            if name == "docPr" and element.get("hidden") in ("1", "true"):
                self.found.hidden.append(typed_text(parent))
                return
            if name == "docPr":
                alt = element.get("descr") or element.get("title") or ""
            elif name == "txbxContent":
                self.text_boxes.append(element)
            elif name == "textpath" and element.get("string"):
                yield ImportedRun(f" {clean(element.get('string', ''))} ")
            elif name in ("control", "txBody"):
                self.found.unread(name, typed_text(element))
            elif name in ("blip", "imagedata", "chart", "relIds"):
                ids = (attribute(element, key) for key in ("embed", "id", "link", "dm"))
                relation = self.relations.get(next(filter(None, ids), ""))
                stored = relation is not None and not relation.external
                content = self.package.read(relation.target) if relation and stored else None
                target = relation.target if relation else ""
                yield picture_run(content, alt, target, self.found.place, self.found.remarks)
            else:
                yield from self._drawing(element, element.get("alt") or alt)


def note_key(call: Element) -> tuple[str, str]:
    """The kind ("footnote" or "endnote") and id of the note that a reference element points to."""
    return tag(call).removesuffix("Reference"), attribute(call, "id")


def _is_rule(drawing: Element) -> bool:
    """Whether the drawing is Word's decorative horizontal line."""
    return any(attribute(shape, "hr") for shape in drawing.iter("{*}rect"))


def _styles(formatting: Formatting) -> frozenset[Style]:
    applying: dict[Style, object] = {
        "strong": formatting.get("b"),
        "emphasis": formatting.get("i"),
        "superscript": formatting.get("vertAlign") == "superscript",
        "subscript": formatting.get("vertAlign") == "subscript",
    }
    return frozenset(style for style, applies in applying.items() if applies)


def _text(element: Element, name: str, font_name: str) -> str | None:
    """The text that a child of a run prints, such as a tab or a symbol; None if it is not text."""
    if name == "t":
        return clean(shown_text(element.text or "", font_name)).replace("\n", " ")
    if name == "br":
        return " " if attribute(element, "type") in ("page", "column") else "\n"
    if name == "sym":
        code = attribute(element, "char")
        is_code = re.fullmatch("[0-9A-Fa-f]{1,4}", code)
        return sign_at(int(code, 16), attribute(element, "font")) if is_code else UNKNOWN
    return _SIGNS.get(name)
