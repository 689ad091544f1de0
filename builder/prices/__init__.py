"""Works with a provider's prices, which plans.toml holds and the terms print.

`items` lists every amount of a price list, with its key and parameter name; the rest builds on it.

To change prices, `raising` (by a percentage) or `sheet` and `sheet_reading` (through Excel) give
the new amounts, `amounts` completes net and gross, and `editing` rewrites plans.toml.

`printed` finds the prices that a document prints. From those, `adoption` fills plans.toml, and
`binding` and `scopes` prepare a document for comparison.

`names` and `phrasing` put prices into words, and `paths` reads and sets values by key.
"""
