"""Carrying the edits of a built Word file back into a provider's sources."""

import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from builder.files.atomic import write_file
from builder.files.system_errors import system_reason
from builder.findings import Origin, refusal
from builder.messages import _
from builder.roundtrip.report import WordEdit
from builder.workspace import Workspace


@dataclass(frozen=True)
class Update:
    """The result of `update_from_word`: the edits that were applied, and those that were not."""

    provider: str
    applied: tuple[WordEdit, ...]
    left: tuple[WordEdit, ...]
    """What was not carried over, each with its reason and remedy."""
    files: tuple[str, ...]
    """The sources that changed, or in a dry run would."""
    stale: bool
    """Whether the sources had changed since the Word file was built. Those changes are kept."""
    dry_run: bool


def update_from_word(
    workspace: Workspace, provider: str | None = None, *, file: Path | str, dry_run: bool = False
) -> Update:
    """Make in the sources the edits that were made in `file`, a built aszf.docx.

    Every edit is either applied, once a scratch copy has printed it as typed, or left and listed.
    """
    from builder.roundtrip.update import compute_update

    provider_id = workspace.only_provider(provider)
    outcome = compute_update(workspace, provider_id, Path(file))
    if not dry_run:
        write_sources(workspace, outcome.files)
    files = tuple(sorted(outcome.files))
    return Update(provider_id, outcome.applied, outcome.left, files, outcome.stale, dry_run)


def write_sources(
    workspace: Workspace, files: Mapping[str, tuple[bytes | None, bytes | None]]
) -> None:
    """Write all files or none. Each has its old and its new content, which is None for no file."""
    paths = {name: workspace.inside(workspace.root / name, Origin(name)) for name in files}
    staged = {name: path.with_name(f".{path.name}.update") for name, path in paths.items()}
    replaced: list[str] = []
    name = ""
    try:
        for name, (old, new) in files.items():
            if (paths[name].read_bytes() if paths[name].exists() else None) != old:
                message = _("This file was saved during the update. Run the update again.")
                raise refusal("source-changed", message, Origin(name))
            if new is not None:
                write_file(staged[name], new)
                if old is not None:
                    shutil.copymode(paths[name], staged[name])
        for name, (_old, new) in files.items():
            if new is None:
                paths[name].unlink()
            else:
                staged[name].replace(paths[name])
            replaced.append(name)
    except BaseException as fault:
        for done in replaced:
            if (old := files[done][0]) is None:
                paths[done].unlink()
            else:
                write_file(paths[done], old)
        if not isinstance(fault, OSError):
            raise
        reason = system_reason(fault)
        message = _("The file cannot be written ({reason}), so none was. Fix that and run again.")
        raise refusal("unwritable", message.format(reason=reason), Origin(name)) from None
    finally:
        for path in staged.values():
            path.unlink(missing_ok=True)
