"""Makes the static site from which subscribers download the terms (Eszr. 10. § (1), (5)).

In: a provider's archive and today's date. Out: the site's files, written to a folder.

`pages` collects all the files. `editions` picks what is public of each version, `history` and
`excerpts` trace each section's changes, `days` makes the calendar, `reading` the pages of text, and
`feeds` and `offers` the files for programs. Then `folder` writes them out.
"""
