"""Reads one PDF page as a viewer shows it, and reports the text that is hidden or left out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import pypdfium2

from builder.files.symbols import UNKNOWN
from builder.importers.manuscript import Remark
from builder.importers.readers.pdf.additions import with_additions_placed
from builder.importers.readers.pdf.annotations import PageLinks, PdfAnnotation, flatten
from builder.importers.readers.pdf.drawing import PATH, PICTURE, PageDrawing, direction, turned
from builder.importers.readers.pdf.letters import PageLetters, read_letters
from builder.importers.readers.pdf.lines import lines_of
from builder.importers.readers.pdf.overlays import in_margin, watermarks, with_rotated_text_merged
from builder.importers.readers.pdf.overprints import cut_words, is_repeat, overprints
from builder.importers.readers.pdf.pages import Fragment, PageContent, Rect, overlap
from builder.importers.readers.pdf.ruled import find_frames
from builder.importers.readers.pdf.spacing import without_tracking
from builder.importers.readers.pdf.visibility import TextVisibility
from builder.messages import _


def read_page(document: pypdfium2.PdfDocument, number: int, remarks: list[Remark]) -> PageContent:
    page = document[number - 1]
    try:
        links = PageLinks(page)
        if annotations := flatten(page):
            page.close()
            page = document[number - 1]
        drawing = PageDrawing(page)
        letters, recognised = _letters(drawing, number, links)
    finally:
        page.close()
    annotations = [replace(one, box=drawing.upright(one.box)) for one in annotations]
    rules = [drawing.upright(one.box) for one in drawing.objects if one.kind == PATH]
    shown = without_tracking(letters.shown)
    watermark_text = watermarks(shown)
    shown = with_rotated_text_merged(_without(shown, watermark_text))
    margin_text = [f for f in shown if f.turn and in_margin(f, shown, rules)]
    hidden = [f for f in letters.hidden if not f.turn and f.text.strip()]
    pairs = list(overprints(shown))
    shown = _without(shown, [over for under, over in pairs if is_repeat(under, over)])
    unclear = [one for pair in pairs if not is_repeat(*pair) for one in pair]
    if texts := tuple(one.text.strip() for one in (*unclear, *cut_words(shown, hidden))):
        message = _('"{text}" is partly hidden, or printed over other text. Check it.')
        remarks.append(Remark("review", message.format(text=texts[0][-60:]), number, texts))
    shown = with_additions_placed(
        _without(shown, margin_text), hidden, [one.box for one in annotations if one.written], rules
    )
    remarks += _left_out(number, letters.hidden, watermark_text, margin_text)
    remarks += _review_remarks(number, shown, rules)
    remarks += _annotation_remarks(number, annotations, shown)
    pictures = sum(one.kind == PICTURE for one in drawing.objects)
    return PageContent(number, drawing.height, shown, rules, pictures, recognised)


def _letters(drawing: PageDrawing, number: int, links: PageLinks) -> tuple[PageLetters, bool]:
    """The page's visible and hidden text, and whether it includes the OCR text of a scan."""
    visibility = TextVisibility(drawing)
    letters = read_letters(drawing, visibility, number, links)
    if recognised := _ocr_fragments(letters, drawing, visibility):
        letters.hidden = _without(letters.hidden, recognised)
        letters.shown = sorted([*letters.shown, *recognised], key=lambda f: f.order)
        return letters, True
    texts = drawing.texts.values()
    if letters.hidden and any(text.order not in letters.reported for text in texts):
        # PDFium may have skipped a text that shows, as a repeat of one that does not.
        visibility.remove_unseen()
        letters.shown = read_letters(drawing, visibility, number, links).shown
    return letters, False


def _ocr_fragments(
    letters: PageLetters, drawing: PageDrawing, visibility: TextVisibility
) -> list[Fragment]:
    """The invisible fragments that are the OCR text of a scanned picture, and so should be read.

    There are none if the picture carries at least as much visible text: then it is a background.
    """

    def on_page(one: Fragment) -> Rect:
        left, bottom, right, top = turned(one.box, direction(one.turn), -drawing.origin)
        return turned((left, bottom - 1, right, top + 1), direction(drawing.angle))

    pictures = [one.box for one in drawing.objects if one.kind == PICTURE]
    if not pictures or not letters.hidden:
        return []
    found: list[Fragment] = []
    for line in lines_of(letters.hidden):
        words = [
            word
            for word in line.fragments
            if visibility.is_recognised(drawing.objects[word.order], on_page(word))
            or not any(map(str.isalnum, word.text))
        ]
        if any(map(str.isalnum, "".join(word.text for word in words))):
            found += words
    under = [box for box in pictures if any(overlap(box, on_page(word)) for word in found)]
    printed = (f for f in letters.shown if any(overlap(box, on_page(f)) for box in under))
    return found if sum(len(f.text) for f in found) > sum(len(f.text) for f in printed) else []


def _without(fragments: list[Fragment], others: Sequence[Fragment]) -> list[Fragment]:
    taken = set(map(id, others))
    return [fragment for fragment in fragments if id(fragment) not in taken] if taken else fragments


def _texts(fragments: Iterable[Fragment]) -> tuple[str, ...]:
    return tuple(" ".join(line.text.split()) for line in lines_of(fragments))


def _left_out(
    page: int, hidden: list[Fragment], watermark_text: list[Fragment], margin_text: list[Fragment]
) -> Iterator[Remark]:
    for fragments, message in (
        (hidden, _('Text that the page does not show, such as "{text}".')),
        (watermark_text, _('A watermark or stamp: "{text}".')),
        (margin_text, _('Turned text in the margin: "{text}".')),
    ):
        if texts := _texts(fragments):
            yield Remark("dropped", message.format(text=texts[0][:60]), page, texts)


def _review_remarks(page: int, shown: list[Fragment], rules: list[Rect]) -> Iterator[Remark]:
    """Remarks on text to check: rotated text outside tables, and characters that are unknown."""
    if loose := [f for f in shown if f.turn and f.content_id < 0]:
        frames = find_frames(rules)
        if texts := tuple(f.text for f in loose if not any(frame.cell(f) for frame in frames)):
            message = _('Turned text, such as "{text}", was read as level text. Check its place.')
            yield Remark("review", message.format(text=texts[0][:60]), page, texts)
    if any(UNKNOWN in fragment.text for fragment in shown):
        texts = tuple(text for text in _texts(shown) if UNKNOWN in text)
        message = _('The font does not say what a sign in "{text}" is. Type it in place of "�".')
        start = max(texts[0].index(UNKNOWN) - 30, 0)
        yield Remark("review", message.format(text=texts[0][start : start + 60]), page, texts)


def _annotation_remarks(
    page: int, annotations: list[PdfAnnotation], shown: list[Fragment]
) -> Iterator[Remark]:
    read, unread, comments = [], [], []
    for one in annotations:
        there = " ".join(_texts(f for f in shown if overlap(f.box, one.box)))
        if not one.written:
            if one.text:
                comments.append(one.text)
            elif there:
                read.append(there)
        elif "".join(one.text.split()) not in "".join(there.split()):
            unread.append(one.text)
        elif there:
            read.append(one.text or there)
    for texts, message in (
        (read, _('"{text}" is in a form field or under a mark. It was read as the page shows it.')),
        (unread, _('A form field or text box holds "{text}", which was not read so. Check it.')),
    ):
        if texts:
            yield Remark("review", message.format(text=texts[0][:60]), page, tuple(texts))
    if comments:
        message = _('Comments, such as "{text}".')
        yield Remark("dropped", message.format(text=comments[0][:60]), page, tuple(comments))
