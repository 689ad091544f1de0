"""Support for long work, which knows nothing of documents. The modules are independent.

`threads` runs jobs on every core, `progress` reports how many are done, and `recent` keeps the
last results in memory.
"""
