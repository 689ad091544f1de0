"""The structural diff: two versions of a document go in, and a `Comparison` comes out.

`comparison` runs these steps; `changes` defines their results, and `records` writes them as JSON.

1. `prepared` ties typed prices to plans.toml, and completes the old price list (`old_prices`).
2. `alignment` pairs the parts of each `outline`: `match_clauses`, `match_blocks`, `match_rows`.
3. `cover`, `clauses` and `tables` list the changed texts, with `words` for the word-level edits.
4. `price_list`, `typed_fees`, `parameters` and `reworded_fees` list the changed values.

Texts are compared as "readings" (see `passages`): plain strings that keep each reference's target,
so that `references` can tell renumbering from rewording. An imported file goes through `files`
first, where `restructuring` gives both sides the same structure.
"""

from notify.diff.changes import Comparison
from notify.diff.comparison import compare

__all__ = ["Comparison", "compare"]
