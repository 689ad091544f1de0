"""Stores a provider's released versions: one BagIt bag each, and a ledger of all that happened.

In: a release's files, and events such as a withdrawal. Out: a `Release` for each bag. Other
packages use `Archive`.

To write, `validity` checks the dates, `bag` packs the files, `ledger` adds an entry, and `storage`
puts both in place, using `lock` and `disk`. To read, `ledger` parses the entries and `replay` turns
them into releases. `naming` tells apart the releases of one date.
"""

from archive.store.archive import Archive, archived_providers
from archive.store.release import Hold, Release

__all__ = ["Archive", "Hold", "Release", "archived_providers"]
