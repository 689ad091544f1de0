"""Makes the folders for personal data, which only their owner can open."""

from pathlib import Path

from builder.files.atomic import write_file
from builder.workspace import Workspace


def keep_out_of_git(workspace: Workspace) -> None:
    """Give `aszf_private/` a .gitignore of its own, so that git ignores everything in it."""
    marker = private_folder(workspace.private) / ".gitignore"
    if not marker.exists():
        write_file(marker, "*\n", private=True)


def private_folder(folder: Path) -> Path:
    """Make `folder` and its missing parents, open to their owner only, and return it."""
    if not folder.is_dir():
        private_folder(folder.parent)
        folder.mkdir(0o700, exist_ok=True)
    return folder
