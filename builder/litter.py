"""Recognises litter: the stray files of file managers and office programs, such as Thumbs.db."""

import re

_LITTER = re.compile(
    r"desktop\.ini|(eh)?thumbs\.db"  # Windows Explorer
    r"|\.DS_Store|\._.+"  # the Finder
    r"|~\$.+|~WR[A-Z]\d+\.tmp"  # Word and Excel: ~$ver-letter.docx, ~WRL0001.tmp
    r"|\.~lock\..+#",  # LibreOffice
    re.IGNORECASE,
)


def is_system_litter(name: str) -> bool:
    """Whether a path names a stray system file, such as .DS_Store or Word's ~$lock file.

    `name` has forward slashes, and only its last part is looked at.
    """
    return bool(_LITTER.fullmatch(name.rpartition("/")[2]))
