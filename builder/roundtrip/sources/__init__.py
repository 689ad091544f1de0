"""Mapping what a provider's sources print to the characters of its Markdown files, and back.

A workspace comes in; the new bytes of the edited files go out. `printed` resolves the terms into
units and finds the source of each. `glyphs` splits such a source into printed characters, `markup`
writes edited glyphs as Markdown, and `splices` applies the replacements to the files. `places`
serves the adoption of prices: it finds where one printed amount or name is typed.
"""
