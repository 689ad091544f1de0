"""Inline rules for markdown-it, one module per construct: a block's text in, tokens out.

The rules are tried in the order of `RULES`. `tokens` has their helpers.
"""

import re

from builder.syntax.inlines.emphasis import emphasis
from builder.syntax.inlines.escape import escape
from builder.syntax.inlines.link import link
from builder.syntax.inlines.placeholder import placeholder
from builder.syntax.inlines.reference import reference
from builder.syntax.inlines.tag import tag

RULES = (escape, placeholder, reference, link, emphasis, tag)

MARKUP = re.compile(r"[\\{\[\]!*_<]")
"""Matches a character at which inline markup can start or end. Text without one is plain."""
