"""Finding and deleting the files that the tool wrote in a campaign's folder, and no others."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_PARTIAL = r"\.[0-9a-f]{12}\.partial"
_NAMES = {
    "": r"subscribers\.csv|list-\d+-[a-z]+\.csv",
    "outbox": r"\d{7,}\.eml",
    "letters": r"batch-\d{4,}\.(pdf|csv)",
    "exports": r"batch-\d{4,}(\.csv|-log-[0-9a-f]{16}\.\w{1,8})|notice-[0-9a-f]{16}\.pdf",
    "proofs": r"campaign\.(pdf|csv)|subscriber-\d{7,}\.pdf",
}
"""For each subfolder of a campaign, a pattern of the file names that the tool writes there."""


def own_files(campaign: Path, folder: str) -> Iterator[Path]:
    """The files that the tool wrote in the subfolder `folder` of the campaign's folder.

    "" stands for the campaign's folder itself. The journal is never among the files.
    """
    own = re.compile(f"{_NAMES[folder]}|{_PARTIAL}")
    return (path for path in sorted((campaign / folder).glob("*")) if own.fullmatch(path.name))


def remove_own_files(campaign: Path, *folders: str) -> None:
    """Delete the tool's files in the named subfolders of a campaign; by default, everywhere.

    An emptied subfolder is removed too. The journal and other people's files stay.
    """
    for folder in folders or _NAMES:
        for path in own_files(campaign, folder):
            path.unlink()
        if folder:
            with suppress(OSError):
                (campaign / folder).rmdir()


def remove_histories(folder: Path) -> None:
    for path in folder.glob("history-*.pdf"):
        if re.fullmatch(r"history-[0-9a-f]{12}\.pdf", path.name):
            path.unlink()
