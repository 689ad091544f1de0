"""Clause ids as Word bookmarks, which hold at most 40 letters, digits and underscores."""

import hashlib
import re

from builder.hungarian.spelling import fold

_SPELLED_OUT = re.compile("[a-z0-9-]{1,38}")


def bookmark_name(clause_id: str) -> str:
    """Name the Word bookmark of a clause: the id "hiba-hatarido" gives "c_hiba_hatarido".

    An id that is over 38 characters long, or has anything but a-z, 0-9 and "-", gives "h_", its
    start and a hash. The file then holds the id in a document variable of the bookmark's name.
    """
    if _SPELLED_OUT.fullmatch(clause_id):
        return "c_" + clause_id.replace("-", "_")
    start = re.sub("[^a-z0-9]", "_", fold(clause_id))[:27]
    return f"h_{start}_{hashlib.sha256(clause_id.encode()).hexdigest()[:10]}"
