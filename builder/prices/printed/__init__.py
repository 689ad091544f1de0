"""Finds the plans, fees and speeds that a document prints, whether typed or as parameters.

In comes a document's body; out come the `entries`, one for each place that prints a plan or fee.
`reading` walks the body. `grids` splits a table into parts, which `tables` reads by `rows` or by
`columns`, collecting the entries with `gathering`; `sentences` reads running text. They use
`labels` for the words and `figures` for the numbers. Then `remarks` applies a table's footnotes,
and `vat` the sentences about net and gross. Last, `matching` links the entries to a price list.
"""
