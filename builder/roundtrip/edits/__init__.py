"""Turning the differences between the printed units and the wanted ones into edits of the sources.

Two sequences of units come in. Out come independent edits (`edit`), each with its splices, and
report entries for the differences that no edit can express.

`planning` pairs the units, and handles them in this order: `rewording` for changed ones, `removing`
for deleted ones, and then the new (`adding`, `markers`) and moved ones, whose position `places`
chooses. `text` writes the running text for them, with `inline_diff` to change only the edited words
and `values` to keep parameters and references live.
"""
