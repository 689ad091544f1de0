"""Keeps the released versions of the terms unchanged, and makes the public site from them.

In: the files of a release, or an earlier PDF (`intake`). Out: any version by its date, and the
site.

`seal` signs a release's PDFs, and `store` keeps its files and a ledger. `custody` records what
happens to a release afterwards. `retention` says how long a version is public and kept, `site`
publishes the public ones, and `pruning` deletes the expired ones. `verify` checks the archive
against the ledger, and `backdating` warns of entries that were dated with `--today`.
"""
