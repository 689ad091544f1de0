"""Changes amounts in plans.toml, and leaves every other byte of the file as it is."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import count
from typing import Any

from builder.files import limits
from builder.files.stored_text import exact_encoding
from builder.files.text import clean, read_bytes
from builder.findings import Origin, refusal
from builder.hungarian.numbers import format_like, parse_number, unambiguous
from builder.messages import _
from builder.prices.items import PriceItem, price_items
from builder.settings.load import load_prices
from builder.settings.prices import NetAndGross, Price
from builder.settings.toml import line_of, parse_toml
from builder.workspace import Workspace

# An equals sign and a value that may be an amount: = 3990, = 12.5, = "3 990 Ft", = „3.990,-”
_VALUE = re.compile(
    r"""(?P<before>=[^\S\r\n]*)(?P<value>\+?\d[\d_]*(?:\.\d+)?(?=[^\S\r\n]*(?:[,}#\r\n]|\Z))"""
    r"""|(?P<quote>["'„“”])[^"„“”=#\\\r\n]*?\d[^"„“”=#\\\r\n]*?(?:(?P=quote)|[“”]))"""
)
_FIGURE = re.compile(r"\d(?:[\d\s._,']*\d)?")


class PlansFile:
    """A provider's plans.toml, loaded to list its amounts and to produce a copy with new ones."""

    def __init__(self, workspace: Workspace, provider_id: str) -> None:
        path = workspace.provider_folder(provider_id) / "plans.toml"
        self.name = workspace.name(path)
        self.stored = read_bytes(path, self.name, limits.TEXT_BYTES) if path.exists() else b""
        self.prices = load_prices(workspace, provider_id)
        self.items = {item.name: item for item in price_items(self.prices)}
        self._encoding = exact_encoding(self.stored, self.name)
        self._text = self.stored.decode(self._encoding)

    def origin(self, item: PriceItem) -> Origin:
        """The file and line at which the item's amount is typed."""
        value = self._value(item.path) or self._value((*item.path, "gross"))
        if value is None:
            return Origin(self.name, line_of(clean(self._text), item.path))
        return Origin(self.name, len(re.findall("\r\n?|\n", self._text[: value.start()])) + 1)

    def edited(self, new: Mapping[str, Price]) -> bytes:
        """The file's bytes with the `new` prices, given by item name. Nothing is written."""
        changes: dict[tuple[int, int], str] = {}
        for name, price in new.items():
            item = self.items[name]
            if price != item.price:
                changes |= self._changes(item, price)
        text = self._text
        for (start, end), value in sorted(changes.items(), reverse=True):
            text = text[:start] + value + text[end:]
        return text.encode(self._encoding)

    def _changes(self, item: PriceItem, price: Price) -> dict[tuple[int, int], str]:
        if isinstance(item.quoted, NetAndGross):
            sides = ("net", item.price.net, price.net), ("gross", item.price.gross, price.gross)
            found = [(self._typed(item, side), new) for side, old, new in sides if old != new]
            return {old.span("value"): respelled(old["value"], new) for old, new in found}
        old, amount = self._typed(item), price.net if self.prices.prices == "net" else price.gross
        value = respelled(old["value"], amount)
        # Some prices need both amounts: no whole net price gives 1 000 Ft gross at 27%.
        if self.prices.price(amount, item.service, usage=item.kind == "usage") != price:
            net, gross = (respelled(old["value"], side) for side in (price.net, price.gross))
            value = f"{{ net = {net}, gross = {gross} }}"
        return {old.span("value"): value}

    def _typed(self, item: PriceItem, *side: str) -> re.Match[str]:
        if value := self._value((*item.path, *side)):
            return value
        message = _('The amount of "{name}" is typed in an unusual way. Retype it like 3990.')
        raise refusal("settings", message.format(name=item.name), self.origin(item))

    def _value(self, path: Sequence[str]) -> re.Match[str] | None:
        values, at = self._numbered
        for key in path:
            at = at.get(key) if isinstance(at, dict) else None
        return values.get(str(at))

    @cached_property
    def _numbered(self) -> tuple[dict[str, re.Match[str]], Any]:
        """Each typed amount's match by a unique number, and the TOML parsed with those numbers.

        Looking up a key in the parsed data gives the number, and so the amount's position in the
        text. That works in every layout that the settings parser accepts.
        """
        values: dict[str, re.Match[str]] = {}
        marks = map(str, count(10**20))

        def marked(match: re.Match[str]) -> str:
            values[mark := next(marks)] = match
            quotes = (match["quote"], match["value"][-1]) if match["quote"] else ("", "")
            return match["before"] + mark.join(quotes)

        return values, parse_toml(clean(_VALUE.sub(marked, self._text)), self.name)


def respelled(typed: str, amount: Decimal) -> str:
    """`amount`, written in the same number format as the TOML value `typed`.

    If `typed` is the string "3.990,- Ft", quotation marks included, 4160 becomes "4.160,- Ft".
    """
    figure = _FIGURE.search(typed)
    assert figure
    quoted = not typed[-1].isdecimal()
    if grouped := re.match(r"[1-9]\d{0,2}([\s._,'])\d{3}(?!\d)", figure[0]):
        group = grouped[1]
    else:
        group = " " if quoted and len(typed) > len(figure[0]) + 2 else ""
        group = "" if re.match(r"\d{4}", figure[0]) else group
    decimals = re.search(r"([.,])(\d+)$", figure[0][grouped.end() if grouped else 0 :])
    point = decimals[1] if decimals else "," if quoted and group != "," else "."
    whole, _comma, fraction = format_like(amount, "1 234").partition(",")
    fraction = fraction.ljust(len(decimals[2]) if decimals else 2 if fraction else 0, "0")
    digits = whole.replace(" ", group) + (point + fraction if fraction else "")
    written = typed[: figure.start()] + digits + typed[figure.end() :]
    try:
        if parse_number(written[1:-1] if quoted else written.replace("_", "")) == amount:
            return written
    except ValueError:
        pass
    return unambiguous(amount)
