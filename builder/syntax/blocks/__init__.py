"""Block rules for markdown-it, one module per construct: lines in, one token per block out.

The rules are tried in the order of `INTERRUPTING`, then `paragraph`. `lines` has their helpers.
"""

from builder.syntax.blocks.bullet import bullet
from builder.syntax.blocks.container import container
from builder.syntax.blocks.footnote import footnote
from builder.syntax.blocks.heading import heading
from builder.syntax.blocks.marked import marked
from builder.syntax.blocks.paragraph import paragraph
from builder.syntax.blocks.table import table

INTERRUPTING = (container, heading, table, footnote, marked, bullet)
"""The rules whose block may start right under a paragraph, with no blank line between."""

__all__ = ["INTERRUPTING", "paragraph"]
