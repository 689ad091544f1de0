"""The `prices` commands, which read and write plans.toml.

`adopting` fills it from the terms' own tables, and `listing` shows its plans. `raising` and
`sheets` work out new prices, by a percentage or from Excel, and `changing` saves them.
"""
