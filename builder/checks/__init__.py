"""Finding what is wrong with terms: a provider or a lone file goes in, and findings come out.

`provider` and `file` are the entry points. Each wraps the document in an `analysis`, which reads
its `outline`, `definitions` and `periods` on demand, and runs every rule in `rules` on that. A rule
yields a `fault`, which `places` traces to its line in the `sources`. For a provider, `wording` also
checks the wording files, and what a note in `silence` ignores is left out.
"""

from builder.checks.provider import check_provider, check_resolved, in_order

__all__ = ["check_provider", "check_resolved", "in_order"]
