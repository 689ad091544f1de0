"""Decides whom each change of the terms concerns, and whether it gives a right to terminate.

In: a `Comparison` of two versions, and the legal team's change files. Out: an `Assessment`.

`change_file` reads the files, `amendments` groups the differences, and `assess` judges each group:
`new_contracts` finds what concerns only future subscribers, `successors` handles removed plans,
`claims` checks the legal team's claims, and `grounds` and `indexation` the reasons given. From the
result, `variants` decides who gets which notice, `report` words it for the user, and `scaffold`
writes a change file to fill in.
"""
