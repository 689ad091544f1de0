"""Turns parsed sources and one provider's settings into that provider's `Document`.

`terms` does this for the general terms, and `wording` for contracts, summaries and notices:

- `parameters` collects the values that the sources can name;
- `outline` applies conditions and loops (`evaluation`) and nests the items, and `overrides` applies
  the provider's changes to the shared clauses;
- `tree` gives the clauses their `ids`, `numbering`, `citations` and `audience`, and builds the
  blocks, with text from `running_text` (`filters`, `images`) and tables from `plan_tables` and
  `sheet_tables`.
"""

from builder.resolve.terms import load_terms, resolve_terms
from builder.resolve.wording import WordingTemplate, compose

__all__ = ["WordingTemplate", "compose", "load_terms", "resolve_terms"]
