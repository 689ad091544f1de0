"""Decides which letters of a PDF page are visible.

Dark, opaque text on a light background, which nothing covers or clips, is visible. Any other text
is tested: the page is rendered without it and with it, and a letter is visible where the two images
differ.
"""

import ctypes
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, reduce

import pypdfium2
import pypdfium2.raw as pdfium
from PIL import Image, ImageChops

from builder.importers.readers.pdf.drawing import PATH, PICTURE, PageDrawing, PageObject
from builder.importers.readers.pdf.pages import Rect, enclosing, overlap

_SMALLEST_SIZE = 2.5
"""The smallest legible font size, in points. Smaller text counts as hidden."""

_SCALE = 2
_MOST_PIXELS = 8_000_000
_MOST_RENDERINGS = 12
_CONTRAST = 14
"""The least difference from the background, on a scale of 255, that counts as visible."""

_LIGHT = 140
"""The lightness, of 255, from which text is tested; also the contrast below which it is faint."""

_CLEAR = 60
"""Text that is this much darker than its background, on a scale of 255, needs no rendering test."""

_FAR = 100_000
"""How far, in points, a text is moved to take it off the page."""

_RULE = 2.5
"""The thickness in points up to which a shape is a mere line, and cannot hide a letter."""

_UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)


class _HeightIndex:
    """An index of page objects by height, to find quickly those that overlap a rectangle."""

    def __init__(self, objects: Iterable[PageObject] = ()) -> None:
        self.bands: dict[int, list[PageObject]] = defaultdict(list)
        for one in objects:
            self.add(one)

    def add(self, one: PageObject) -> None:
        for band in self._bands(one.box):
            self.bands[band].append(one)

    def at(self, box: Rect, by: float = 0.5) -> Iterator[PageObject]:
        for band in self._bands(box) if self.bands else ():
            yield from (one for one in self.bands.get(band, ()) if overlap(one.box, box, by))

    def _bands(self, box: Rect) -> range:
        low, high = (int(max(-200, min(200, side / 24))) for side in box[1::2])
        return range(low, high + 1)


class TextVisibility:
    """Tells which text of one PDF page is visible, rendering the page where that is in doubt."""

    def __init__(self, drawing: PageDrawing) -> None:
        self.drawing = drawing
        self.shapes = _HeightIndex(filter(_is_area, drawing.objects))
        self.unpainted: set[int] = set()
        """The drawing order of each text that is in an invisible render mode, or off the page."""
        doubtful = []
        for text in drawing.texts.values():
            mode = pdfium.FPDFTextObj_GetTextRenderMode(text.handle)
            if mode in _UNPAINTED or not overlap(text.box, drawing.box, -1):
                self.unpainted.add(text.order)
            elif mode != pdfium.FPDF_TEXTRENDERMODE_FILL or not self._is_plain(text):
                doubtful.append(text)
        self.differences: dict[int, _PageImage] = {}
        """For each doubtful text, by its drawing order, an image of the pixels that it changes."""
        if doubtful:
            self._test(doubtful)

    def is_certain(self, text: PageObject) -> bool:
        """Whether the whole text is surely visible, so that its letters need no separate test."""
        return text.order not in self.differences and text.order not in self.unpainted

    def shows(self, text: PageObject, letter: str, box: Rect) -> bool:
        """Whether more than half of one letter of a doubtful text, at `box`, can be seen."""
        left, bottom, right, top = box
        if text.order not in self.differences or _is_tiny(text):
            return False
        difference = self.differences[text.order]
        columns, rows = difference.part(box, difference.seen).getprojection()
        if not letter.isalnum():
            return sum(rows) > len(rows) / 5
        # A box over a figure often leaves slivers of it at two sides.
        x, y = (right - left) * 0.15, (top - bottom) * 0.15
        middle = left + x, bottom + y, right - x, top - y
        if letter.isdigit() and not difference.part(middle, difference.seen).getbbox():
            return False
        width, height = (sum(columns) + 1) / difference.scale, sum(rows) / difference.scale
        return width > (right - left) / 2 and height > (top - bottom) * 0.6

    def remove_unseen(self) -> None:
        """Move every invisible text off the page, lest PDFium skip a visible copy as a repeat."""
        for text in self.drawing.texts.values():
            difference = self.differences.get(text.order)
            if text.order in self.unpainted or (
                difference and not difference.part(text.box, difference.seen).getbbox()
            ):
                pdfium.FPDFPageObj_Transform(text.handle, 1, 0, 0, 1, 0, _FAR)

    def is_faint(self, text: PageObject) -> bool:
        difference = self.differences.get(text.order)
        return (
            difference is not None
            and _lightness_range(difference.part(text.box, difference.image))[1] < _LIGHT
        )

    def is_recognised(self, text: PageObject, word: Rect) -> bool:
        """Whether an invisible word is OCR text: it lies on a non-blank part of a picture."""
        shapes = list(self.shapes.at(word))
        picture = max(shapes, key=lambda shape: shape.order, default=None)
        if not picture or picture.kind != PICTURE:
            return False
        # Some programs put the text under the scan. A small picture over text is a patch.
        if text.order not in self.unpainted and _area(picture.box) < _area(self.drawing.box) / 2:
            return False
        darkest, lightest = _lightness_range(self._whole.part(word, self._whole.image))
        return lightest - darkest > 3 * _CONTRAST

    @cached_property
    def _whole(self) -> "_PageImage":
        return _PageImage(self.drawing, self.drawing.box, 1)

    def _is_plain(self, text: PageObject) -> bool:
        """Whether the text is dark, opaque and uncovered on a light background: surely visible."""
        left, bottom, right, top = text.box
        page = self.drawing.box
        if text.conditional or _is_tiny(text) or pdfium.FPDFPageObj_HasTransparency(text.handle):
            return False
        if left < page[0] or bottom < page[1] or right > page[2] or top > page[3]:
            return False
        lightness, shapes = _lightness(text), list(self.shapes.at(text.box))
        if lightness >= _LIGHT or any(shape.order > text.order for shape in shapes):
            return False
        if all(_is_light_background(shape, lightness) for shape in shapes):
            return True
        return (
            _lightness_range(self._background.part(text.box, self._background.image))[0]
            > lightness + _CLEAR
        )

    @cached_property
    def _background(self) -> "_PageImage":
        """A coarse image of the page without its text, to check that the background is light."""
        _set_active(self.drawing.texts.values(), False)
        background = _PageImage(self.drawing, self.drawing.box, 0.5)
        _set_active(self.drawing.texts.values(), True)
        return background

    def _test(self, doubtful: list[PageObject]) -> None:
        """Render the page with and without the doubtful texts, and store the difference they make.

        Overlapping texts are rendered separately, so that one's pixels are not taken for another's.
        """
        sets: list[tuple[_HeightIndex, list[PageObject]]] = []
        for text in doubtful:
            free = (one for one in sets if not any(one[0].at(text.box)))
            if not (chosen := next(free, None)):
                if len(sets) < _MOST_RENDERINGS:
                    sets.append((_HeightIndex(), []))
                chosen = sets[-1]
            chosen[0].add(text)
            chosen[1].append(text)
        area = enclosing([text.box for text in doubtful])
        _set_active(doubtful, False)
        background = _PageImage(self.drawing, area, _SCALE)
        for _index, texts in sets:
            _set_active(texts, True)
            difference = _PageImage(self.drawing, area, _SCALE)
            difference.subtract(background)
            self.differences |= dict.fromkeys((text.order for text in texts), difference)
            _set_active(texts, False)
        _set_active(doubtful, True)


class _PageImage:
    """An image of an area of a PDF page, which can be cropped by the page's own coordinates."""

    def __init__(self, drawing: PageDrawing, area: Rect, scale: float) -> None:
        page = drawing.box
        self.left, bottom = max(area[0] - 1, page[0]), max(area[1] - 1, page[1])
        right, self.top = min(area[2] + 1, page[2]), min(area[3] + 1, page[3])
        width, height = max(right - self.left, 1), max(self.top - bottom, 1)
        self.scale = scale = min(scale, math.sqrt(_MOST_PIXELS / (width * height)))
        size = math.ceil(width * scale), math.ceil(height * scale)
        bitmap = pypdfium2.PdfBitmap.new_native(*size, pdfium.FPDFBitmap_BGRx)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
        rotation = drawing.page.get_rotation()
        drawing.page.set_rotation(0)
        shift = (page[0] - self.left) * scale, (self.top - page[3]) * scale
        matrix, clip = pdfium.FS_MATRIX(scale, 0, 0, scale, *shift), pdfium.FS_RECTF(0, 0, *size)
        pdfium.FPDF_RenderPageBitmapWithMatrix(bitmap.raw, drawing.page.raw, matrix, clip, 0)
        drawing.page.set_rotation(rotation)
        self.image: Image.Image = bitmap.to_pil().convert("RGB")
        bitmap.close()

    def subtract(self, background: "_PageImage") -> None:
        channels = ImageChops.difference(self.image, background.image).split()
        self.image = reduce(ImageChops.lighter, channels)

    @cached_property
    def seen(self) -> Image.Image:
        """The difference image in black and white: white where the difference is visible."""
        return self.image.point([0] * _CONTRAST + [255] * (256 - _CONTRAST))

    def part(self, box: Rect, image: Image.Image) -> Image.Image:
        left, right = (min(max(x - self.left, 0) * self.scale, image.width) for x in box[::2])
        bottom, top = (min(max(self.top - y, 0) * self.scale, image.height) for y in box[1::2])
        return image.crop((int(left), int(top), math.ceil(right), math.ceil(bottom)))


def _set_active(objects: Iterable[PageObject], active: bool) -> None:
    for one in objects:
        pdfium.FPDFPageObj_SetIsActive(one.handle, active)


def _lightness_range(image: Image.Image) -> tuple[int, int]:
    levels = [level for level, count in enumerate(image.convert("L").histogram()) if count]
    return (levels[0], levels[-1]) if levels else (0, 0)


def _area(box: Rect) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _is_tiny(text: PageObject) -> bool:
    """Whether the text is too small to read, by both its font size and its measured size.

    The font size alone says nothing for a Type 3 font.
    """
    left, bottom, right, top = text.box
    return text.size < _SMALLEST_SIZE and min(right - left, top - bottom) < _SMALLEST_SIZE * 1.3


def _is_area(shape: PageObject) -> bool:
    """Whether the object is a picture or shape thick enough to hide text or be its background."""
    left, bottom, right, top = shape.box
    return (
        shape.kind != pdfium.FPDF_PAGEOBJ_TEXT
        and min(right - left, top - bottom) > _RULE
        and (shape.kind != PATH or _is_filled(shape) or _stroke_width(shape) > _RULE)
    )


def _is_filled(path: PageObject) -> bool:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(path.handle, fill, stroke)
    return bool(fill.value)


def _stroke_width(path: PageObject) -> float:
    width, matrix = ctypes.c_float(), pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetStrokeWidth(path.handle, width)
    pdfium.FPDFPageObj_GetMatrix(path.handle, matrix)
    return width.value * math.hypot(matrix.a, matrix.b)


def _is_light_background(shape: PageObject, lightness: float) -> bool:
    """Whether the shape is a plain fill, light enough for text of this lightness to stand out."""
    return shape.kind == PATH and _is_filled(shape) and 256 > _lightness(shape) > lightness + _CLEAR


def _lightness(one: PageObject) -> float:
    """The lightness of an object's fill, from 0 (black) to 255; infinity if not a plain colour."""
    red, green, blue, alpha = (ctypes.c_uint() for _part in range(4))
    if not pdfium.FPDFPageObj_GetFillColor(one.handle, red, green, blue, alpha):
        return math.inf
    return 0.3 * red.value + 0.59 * green.value + 0.11 * blue.value
