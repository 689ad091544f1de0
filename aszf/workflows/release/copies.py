"""What a release puts under build/: its drafts, and the papers to fill in, sign and send."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from archive.store import Release
from builder.files.outputs import KEPT, OutputFolder
from builder.findings import Finding
from builder.workspace import Workspace

_PACK = "data/nmhh/"
_NOT_ALWAYS_DRAFTED = (
    *(f"{stem}.{form}" for stem in ("notice", "redline") for form in ("pdf", "docx", "html")),
    *(f"notices/*/notice.{form}" for form in ("pdf", "docx", "html", "txt")),
    *(f"nmhh/{stem}.{form}" for stem in ("extract", "cover-letter") for form in ("pdf", "docx")),
    *("notice.txt", "nmhh/aszf.pdf"),
)


def write_drafts(
    workspace: Workspace, provider_id: str, files: Mapping[str, bytes]
) -> tuple[Path, list[Finding]]:
    """Replace the earlier drafts, so that none of their notices passes for a current one."""
    folder = _folder(workspace, provider_id, "draft")
    # Version 0.1.0 kept no record. Its drafts are known by name only, so each is copied first.
    unrecorded = [] if folder.recorded() else _NOT_ALWAYS_DRAFTED
    found = (path for pattern in unrecorded for path in folder.path.glob(pattern))
    earlier = [(path.relative_to(folder.path).as_posix(), "") for path in found]
    for variant in folder.path.glob("notices/*") if unrecorded else ():
        with suppress(OSError):
            variant.rmdir()
    documents = {
        name: content
        for name, content in files.items()
        if not (name.endswith(".json") or name.startswith("sources/"))
    }
    return folder.path, folder.write(documents, earlier=earlier)


def copy_pack(workspace: Workspace, version: Release) -> tuple[Path | None, list[Finding]]:
    """Copy the NMHH pack out of the bag, if it has one."""
    names = [name.removeprefix(_PACK) for name in version.hashes if name.startswith(_PACK)]
    if not names:
        return None, []
    folder = _folder(workspace, version.provider, f"nmhh-{version.path.name}")
    return folder.path, folder.write({name: version.read(f"nmhh/{name}") for name in names})


def write_withdrawal(
    workspace: Workspace, release: Release, files: Mapping[str, bytes]
) -> tuple[Path, list[Finding]]:
    """Write a withdrawal's papers under build/. With no `files`, remove those written before."""
    folder = _folder(workspace, release.provider, f"withdrawal-{release.path.name}")
    return folder.path, folder.write(files) if files or folder.recorded() else []


def _folder(workspace: Workspace, provider_id: str, name: str) -> OutputFolder:
    build = workspace.build / provider_id
    return OutputFolder(build / name, build / KEPT / name, build / f".written-{name}.json")
