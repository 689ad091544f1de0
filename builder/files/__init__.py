"""Reads text files and spreadsheets however people saved them, and writes files safely.

Reading: `text` turns bytes into clean text. `sheets` turns a spreadsheet into rows of text, through
the readers in `grids` (with `packages`, `cell_formats` and `symbols`). Then `columns` finds a
list's header, or `published` keeps only the visible cells for printing.

Writing: `atomic` writes a file whole or not at all, `outputs` spares users' files in a folder,
`private` makes folders for personal data, and `names` keeps names valid on Windows.
`stored_text` keeps a file's encoding when a part of it is edited.

`limits` bounds the size of input, `system_errors` words the system's errors, and `build_cache`
tells whether built files are up to date.
"""
