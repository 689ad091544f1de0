"""Carrying the prices that were retyped in Word back into plans.toml.

The printed units and those wanted by the Word file come in. Out come the new plans.toml, and the
wanted units with their old prices put back, for the rest of the update to work on. `figures` finds
the retyped amounts; `carrying` then checks them against each other and edits the price list.
"""
