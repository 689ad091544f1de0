"""Importing an existing ÁSZF from Word, PDF, HTML, Markdown or plain text.

A file comes in. Out come a new provider's sources with a report (`write_sources`), or only the
resolved terms (`read_file`, `read_document`).

1. `readers` turn the file into a `manuscript`: passages and tables, whose text is `runs`.
2. `recovery` finds the paragraphs, headings and clause numbers, and gives an outline.
3. `writing` turns the outline into Markdown and provider.toml. `conversion` runs steps 1 to 3.
4. `document` resolves those files in a temporary workspace, and can make references live.
5. `sources` saves them. `report` and `references` say what was dropped, guessed or needs a look.
"""

from builder.importers.document import read_document, read_file
from builder.importers.report import ImportReport
from builder.importers.sources import write_sources

__all__ = ["ImportReport", "read_document", "read_file", "write_sources"]
