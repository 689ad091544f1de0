"""Reads what stood in the old text where the new one prints a value of the price list."""

import re
from decimal import Decimal

from builder.model import (
    Article,
    Footnote,
    Image,
    Inlines,
    Link,
    Money,
    Parameter,
    Percent,
    Reference,
    Scope,
    Value,
    either,
    walk_inlines,
)
from builder.prices.printed.entries import PRICE_LIST_PREFIXES
from builder.prices.scopes import ParameterScopes
from builder.text.cells import bare_number, cell_prices
from builder.text.flat import FlatText, leaves_of
from notify.diff.passages import reading

_MOST_VALUES = 12


def replaced_values(
    old: Inlines, new: Inlines, names: tuple[str, ...] = PRICE_LIST_PREFIXES
) -> list[tuple[Parameter, Value]] | None:
    """Each parameter of the new text, with the value that the old text had in its place.

    Only parameters that start with one of `names` count. Returns None if there are none, or if the
    texts differ in anything else.
    """
    pattern, printed = "", []
    for leaf in leaves_of(new):
        if isinstance(leaf.node, Parameter) and leaf.node.name.startswith(names):
            pattern += "(.{1,80}?)"
            printed.append(leaf.node)
        elif isinstance(leaf.node, Article):
            pattern += "[Aa]z?"
        else:
            pattern += r"\s+".join(map(re.escape, re.split(r"\s+", leaf.shown)))
    if not printed:
        return None
    if reading(old) == reading(new):
        return [(node, node.value) for node in printed]
    if len(printed) > _MOST_VALUES or _objects(old) != _objects(new):
        return None
    if not (match := re.fullmatch(pattern, FlatText(old).text)):
        return None
    values = [
        (node, _value(node, words)) for node, words in zip(printed, match.groups(), strict=True)
    ]
    found = [(node, value) for node, value in values if value is not None]
    return found if len(found) == len(values) else None


def is_same_value(old: Inlines, new: Inlines) -> bool:
    """Whether two texts differ only in how equal values are written: "5000 Ft", "5 000 Ft".

    The new text must print those values as parameters.
    """
    values = replaced_values(old, new, (*PRICE_LIST_PREFIXES, "terms."))
    return bool(values) and all(value == node.value for node, value in values or ())


def changed_owners(old: Inlines, new: Inlines, owners: ParameterScopes) -> Scope | None:
    """The subscribers whose plans.toml values changed in a text, if nothing else did; or None."""
    changed = (node for node, value in replaced_values(old, new) or () if value != node.value)
    scopes = [owners.of(node.name) for node in changed]
    known = [scope for scope in scopes if scope is not None]
    return either(*known) if known and len(known) == len(scopes) else None


def _objects(content: Inlines) -> list[str]:
    """The footnotes, images, links and references of a text, which its flat string may hide."""
    unseen = Footnote | Image | Link | Reference
    return [reading((node,)) for node in walk_inlines(content) if isinstance(node, unseen)]


def _value(node: Parameter, words: str) -> Value | None:
    """Read `words` as a value of the parameter's type; None if they are not one."""
    if words == node.text:
        return node.value
    if isinstance(node.value, Money):
        match cell_prices(words, priced=True):
            case [one] if (one.start, one.end, one.per) == (0, len(words), ""):
                return Money(one.amount)
    elif isinstance(node.value, Percent) and words.endswith("%"):
        return Percent(share.amount) if (share := bare_number(words[:-1].strip())) else None
    elif isinstance(node.value, Decimal | int):
        return number.amount if (number := bare_number(words)) else None
    # Any other text could be more than a new name.
    return None
