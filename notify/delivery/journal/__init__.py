"""A campaign's journal: an SQLite file of who is to be notified, and what went out when.

Subscribers and events (`records`) go in and come out through `store`, which opens the file with
`reading` and upgrades it with `formats`. `chain` hashes each event, `damage` finds edits, and
`giving_up` sets a damaged journal aside. `variants` stores the notices that no release holds, and
`campaign_record` writes the totals for git.
"""
