"""Printing the larger results of the workflows as text, one module for each group of commands.

`aszf --help` loads these modules, so they import little.
"""
