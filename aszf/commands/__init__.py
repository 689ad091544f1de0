"""The click commands: one module for each, which `aszf.cli` finds by its name `command`.

A command parses its options, calls one function of `aszf.workflows` and prints the result.
"""
