"""Parses one Markdown source file into `items`, which are the same for every provider.

`parser.parse` blanks the `notes`, splits the text by the rules in `blocks`, and reads each block's
text into `spans` by the rules in `inlines`; `markdown` installs both sets of rules. `attributes`,
`containers` and `expressions` read `{…}`, `:::` lines and conditions. Faults come out as findings.
`source_text` is for code that edits a source file in place.
"""

from builder.syntax.parser import parse

__all__ = ["parse"]
