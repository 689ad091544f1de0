"""Recovering a document's structure: a manuscript of any format in, a cover and an outline out.

`builder.importers.conversion` runs the steps in this order:

1. Clean up: drop running headers and the table of `contents`, and place `footnotes`.
2. Rebuild paragraphs and `tables` (`wrapping`, `hyphens`, `minus_signs`), and take the `cover`.
3. Build the `outline` (`annexes`, `sections`, `prose`, `groups`), and nest its `points`.
4. Find the `provider`'s details (`parties`) and its `services`, give headings `ids`, and put
   parameters in place of those details (`substitution`).

`markers` reads printed clause numbers and `titles` recognises titles, for several of the steps.
"""
