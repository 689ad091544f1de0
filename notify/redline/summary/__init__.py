"""Prints a `Comparison` as text for the tool's user.

`labels` words the places, amounts and remarks. `terminal` lays them out for the terminal, and
`markdown` for a pull request.
"""
