"""The inline rule for `**bold**` and `*italic*`.

CommonMark's rules fail both ways here: they leave `**„Előfizető”**nek` plain, and turn the
service code `*111*1#` into italics.
"""

import re

from markdown_it.rules_inline import StateInline

from builder.model.inlines import Style
from builder.syntax.inlines.tokens import emit_around, match_here

# An escape, a placeholder or a link's address: a * or _ inside one ends no emphasis.
_OPAQUE = r"\\.|\{\{[^{}]*\}\}|\]\([^\s()]*\)"
_FORMS: tuple[tuple[Style, re.Pattern[str]], ...] = (
    (
        "strong",
        re.compile(
            r"(?:(?<!\w)\*\*(?=\S)|\*\*(?=[\w„{\[]))"
            rf"(?P<inner>(?>{_OPAQUE}|[^*]|\*(?!\*))++(?:\*(?=\*\*(?!\*)))?)(?<=\S)\*\*",
            re.S,
        ),
    ),
    (
        "strong",
        re.compile(rf"(?<!\w)__(?=[^\s_])(?P<inner>(?>{_OPAQUE}|[^_])++)(?<=\S)__(?!\w)", re.S),
    ),
    (
        "emphasis",
        re.compile(
            r"(?<![^\W_])\*(?![\s*,.;:)]|[\d#]+\*)"
            rf"(?P<inner>(?>{_OPAQUE}|[^*]|\*\*(?=\S)[^*]++(?<=\S)\*\*)++)(?<=\S)\*(?![\d#])",
            re.S,
        ),
    ),
    (
        "emphasis",
        re.compile(rf"(?<![\w/])_(?=[^\s_])(?P<inner>(?>{_OPAQUE}|[^_])++)(?<=\S)_(?!\w)", re.S),
    ),
)


def emphasis(state: StateInline, silent: bool) -> bool:
    for style, form in _FORMS:
        if (match := match_here(state, form)) and match["inner"].strip("*"):
            return emit_around(state, "style", match, style=style)
    return False
