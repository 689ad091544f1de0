"""Takes two versions of the terms and tells subscribers and the NMHH what changes between them.

`diff` compares the versions, and `redline` marks the differences in the text. `assessment` decides
whom each change concerns and what follows in law, and `timeline` counts the deadlines. `notice`
writes the notice to subscribers, and `nmhh` the documents for the regulator. `delivery` sends
notices and keeps the proof. `kinds` holds the notices that are not about a change.
"""
