"""Adopting: moving the plans, fees and speeds that a document prints into its price list.

In comes a resolved document; out come new values for plans.toml, and the parameters to put in place
of the typed figures. `proposal` decides what to add, with `plans`, `term_prices`, `speeds` and
`amounts`. Then `placeholders` gives the parameters, and `writing` the new text of plans.toml.
`left` has the reasons for which something is not adopted.
"""
