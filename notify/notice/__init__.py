"""Writes the notice of a change to subscribers, as Eszr. 13. § (1) and Eht. 132. § (3) require.

In: a `Comparison` and one variant of its assessed amendments. Out: a Hungarian `Document`.

`letter` fills the notice's wording with these parts, in order: `headlines` (what changes), `cost`
(what it costs), `fees` (the fee tables), `facts` and `successors` (plan data), `provisions` (the
changed text), `renumbering`, and `reasons` (grounds and exemptions). All take their phrases from
`phrasing`. `completeness` warns of what the notice should state but cannot.
"""
