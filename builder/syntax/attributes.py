"""Reads and writes attributes: the `{#id key="value"}` of a heading, a point or a table."""

import re
from collections.abc import Collection

from builder.findings import Finding, Origin, error, suggestion
from builder.messages import _
from builder.syntax.expressions import QUOTED
from builder.syntax.items import Attributes

ID = r"[^\W_][\w-]*"
BRACES = rf"""(?<![{{\\])\{{(?= *(?:#|-[ }}]|restart\b|\w+ *=))((?:{QUOTED}|[^{{}}"])*+)\}}"""
"""The pattern of an attribute list such as `{#id}`, `{-}` or `{key="value"}`.

Its group is the text between the braces. Any other text in braces is printed as typed.
"""

CLAUSE_KEYS = (
    *("id", "unnumbered", "number", "ordinal", "format", "numerals", "restart"),
    *("covers", "when", "services", "plans"),
)
TABLE_KEYS = ("id", "caption", "key", "money", "sheet", "style", "services", "plans")

_ATTRIBUTE = re.compile(rf"#(?P<id>\S*)|(?P<key>\w+) *= *(?P<value>{QUOTED}|\S*)|(?P<flag>\S+)")
_FORMS = {
    "id": (ID, "#hiba-bejelentese"),
    "number": (r"\S.{0,60}", 'number="9.3."'),
    "ordinal": ("[0-9]{1,4}", "ordinal=4"),
    "format": ("[^#]*#[^#]*", 'format="#. sz. melléklet"'),
    "numerals": ("roman|arabic|(?:lower|upper)-(?:alpha|roman)", 'numerals="roman"'),
    "style": ("grid|fields|signatures", 'style="fields"'),
}


def write_attributes(attributes: Attributes) -> str:
    """Write attributes as source text, like `{#dijak number="3."}`; "" if there are none."""
    forms = {"id": "#{1}", "unnumbered": "-", "restart": "restart", "ordinal": "ordinal={1}"}
    parts = [forms.get(key, '{0}="{1}"').format(key, value) for key, value in attributes.items()]
    return f"{{{' '.join(parts)}}}" if parts else ""


def read_attributes(
    source: str | None, allowed: Collection[str], origin: Origin, findings: list[Finding]
) -> Attributes:
    """Parse the text between an attribute list's braces.

    A key that is not `allowed`, a repeated key or a malformed value adds an error to `findings`.
    """
    attributes = {}
    for match in _ATTRIBUTE.finditer(source or ""):
        if match["id"] is not None:
            key, value = "id", match["id"]
        elif match["flag"]:
            key, value = "unnumbered" if match["flag"] == "-" else match["flag"], ""
        else:
            key, value = match["key"], match["value"]
            value = value[1:-1] if re.fullmatch(QUOTED, value) else value
        form, example = _FORMS.get(key, (".*", ""))
        if key not in allowed:
            message = _('"{key}" is not an attribute here. Correct or remove it.').format(key=key)
            findings.append(error("syntax", message + suggestion(key, allowed), origin))
        elif key in attributes or not re.fullmatch(form, value):
            message = _("`{text}` is repeated or mistyped. Write it once, like {example}.")
            example = example or f'{key}="…"'
            findings.append(error("syntax", message.format(text=match[0], example=example), origin))
        else:
            attributes[key] = value
    return attributes
