"""Which stretches of a document go on landscape pages."""

from itertools import groupby

from builder.model import Document
from builder.render.columns import TYPE_SIZES, fit_columns
from builder.render.fonts import Typeface
from builder.render.items import HeadingItem, Item, Items, NewPage, ParagraphItem, TableItem
from builder.render.runs import words_of

_MANY_COLUMNS = 6
_SHORT_LINE = 200


def split_by_orientation(
    document: Document, items: Items, typeface: Typeface, width: float
) -> list[tuple[bool, Items]]:
    """Split `items` into consecutive groups, each with whether it goes on landscape pages.

    Wide tables do, with what introduces them. `width` is a portrait page's text width, in points.
    """
    # (EU) 2019/2243, art. 2(2): a contract summary is in portrait format.
    turned = [document.kind != "summary" and _too_wide(item, typeface, width) for item in items]
    for at in reversed(range(len(items) - 1)):
        # What introduces a table goes with it: headings, and one short line under them.
        item, following = items[at], items[at + 1]
        brief = isinstance(item, ParagraphItem) and len(words_of(item.content)) < _SHORT_LINE
        leads = isinstance(item, HeadingItem | NewPage) or (
            brief and isinstance(following, TableItem)
        )
        turned[at] = turned[at] or (leads and turned[at + 1])
    pairs = groupby(zip(turned, items, strict=True), lambda pair: pair[0])
    return [(sideways, tuple(item for _, item in group)) for sideways, group in pairs]


def _too_wide(item: Item, typeface: Typeface, width: float) -> bool:
    if not isinstance(item, TableItem) or len(item.align) < _MANY_COLUMNS:
        return False
    columns = fit_columns(item, typeface, width, TYPE_SIZES)
    return columns.tall or any(columns.cramped)
