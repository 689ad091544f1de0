"""Making the typed references of a provider's sources live, without changing a printed word.

A workspace and its resolved terms come in. Out come the new content of each changed file and the
outcome for each reference; nothing is saved. `sources.link_sources` runs the steps: `links` chooses
the markup for a reference, `edits` finds where in the Markdown it goes, and `sources` keeps only
the edits after which a scratch copy prints the same.
"""
