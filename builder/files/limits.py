"""Upper limits on the size of input, far above real use. Larger input is refused at once."""

MEGABYTE = 1024 * 1024

TEXT_BYTES = 32 * MEGABYTE
"""The largest size of a clause file, a settings file or another text file."""

BINARY_BYTES = 128 * MEGABYTE
"""The largest size on disk of a DOCX, PDF, spreadsheet or image file."""

UNPACKED_BYTES = 512 * MEGABYTE
"""The largest total size of the unzipped contents of a DOCX or XLSX file."""

LIST_BYTES = 2048 * MEGABYTE
"""The largest size of a subscriber list in CSV."""

PDF_PAGES = 5000
"""The most pages that a PDF may have to be imported."""

IMAGE_PIXELS = 50_000_000

SHEET_CELLS = 50_000_000
"""The most cells, empty ones included, in the rectangle that a sheet's filled cells span."""

TABLE_ROWS = 50_000
TABLE_COLUMNS = 40

NESTING = 20
"""The deepest nesting allowed of `:::` blocks, and of brackets in a condition."""
