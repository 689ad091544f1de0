"""Carrying the edits made in a built Word file back into a provider's sources.

An edited aszf.docx and the workspace come in. Out come the new content of each changed source file,
the edits that were carried over, and those left to do by hand. Nothing is saved here.

Both sides are compared as units: one heading, paragraph, caption or table row each. The stamp is
the set of hashes that the build stored in the Word file. `update` runs these steps:

1. `word` reads the Word file into units, and `sources` gives the units that the sources print.
2. `merging` uses the stamp to tell edits made in Word from later changes of the sources.
3. `prices` takes out the retyped prices, which go into plans.toml.
4. `edits` turns each other difference into splices: replacements of text in the Markdown files.
5. `verifying` tries the edits on a scratch copy, and keeps those that print what was typed.

`pairing` matches old units to new ones for several steps. `report` holds the entries that the user
sees, with a remedy for each edit that was left.
"""
