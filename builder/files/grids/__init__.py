"""One reader for each spreadsheet format: a file comes in, and a `grid.Workbook` goes out.

`builder.files.sheets` chooses among `delimited` (CSV), `xlsx` (with `xlsx_styles`), `xls`, `ods`,
`xml_2003` and `html_tables`. The last three collect their cells with `sheet_builder`.
"""
