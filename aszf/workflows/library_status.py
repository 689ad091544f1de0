"""Whether a workspace's clause library is as new as the tool's."""

from collections.abc import Mapping
from dataclasses import replace

from builder.files.text import read_bytes
from builder.findings import Finding, Origin, Refusal, warning
from builder.library.base import (
    BASE_FILE,
    LibraryBase,
    first_release,
    recorded_base,
    shipped_library,
)
from builder.merge.library import merge_library, same_content
from builder.messages import _
from builder.workspace import Workspace


def library_findings(workspace: Workspace) -> list[Finding]:
    """Warn if the workspace's library is out of date, in conflict, or newer than the tool."""
    try:
        new, recorded = shipped_library(), recorded_base(workspace)
        if recorded and recorded.files == new:
            return []
        ours = all_sources(workspace)
    except Refusal as refused:
        return [
            replace(one, severity="warning") for one in refused.findings if one.file == BASE_FILE
        ]
    if (base := library_base(workspace, ours)) is None:
        return []
    if base.is_newer_than(new):
        return [warning("old-tool", old_tool_message(), Origin(BASE_FILE))]
    merge = merge_library(base.files, ours, new)
    if merge.files != ours:
        message = _(
            "This version of aszf has a newer clause library. Your terms are unchanged. See what "
            "is new with `aszf library update --dry-run`."
        )
    elif merge.conflicts:
        message = _(
            "Changes of the library that conflict with your edits are not settled ({count} in "
            "all). See them with `aszf library update`."
        ).format(count=len(merge.conflicts))
    else:
        return []
    return [warning("library-update", message)]


def old_tool_message() -> str:
    return _("This workspace has a newer library than this version of aszf. Upgrade aszf.")


def all_sources(workspace: Workspace) -> dict[str, bytes]:
    """The content of every source, for all providers, by its path from the workspace's folder."""
    paths = (path for path in workspace.source.rglob("*") if not workspace.is_litter(path))
    names = {workspace.name(path): path for path in paths if path.is_file()}
    return {name: read_bytes(workspace.inside(names[name], Origin(name)), name) for name in names}


def library_base(workspace: Workspace, ours: Mapping[str, bytes]) -> LibraryBase | None:
    """The library as the workspace last took it; None if it has only imported terms.

    The tool's first release recorded none, and is recognised by any clause or table of its own.
    """
    if recorded := recorded_base(workspace):
        return recorded
    first = first_release()
    names = (name for name in first.files if "/wording/" not in name)
    return first if any(same_content(ours.get(n), first.files[n]) for n in names) else None
