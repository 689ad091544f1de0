"""What the tool asks of git. It only reads, and a workspace need not be in a repository."""

import io
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from builder.findings import Origin, refusal
from builder.messages import _
from builder.workspace import Workspace

_SOURCE = "aszf_source"
_LINK, _SUBMODULE = b"120000", b"160000"
# Git sets these for a hook, relative to a folder that may not be the workspace.
_HOOK_VARIABLES = (
    *("GIT_DIR", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"),
    *("GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX"),
)


def in_git(workspace: Workspace) -> bool:
    """Whether the workspace is a repository, or one that encloses it tracks its sources."""
    source = _real_source(workspace)
    if (source.parent / ".git").exists():
        return True
    enclosed = any((folder / ".git").exists() for folder in source.parents)
    return enclosed and bool(_git(workspace, "ls-files", "--", source.name))


def head_commit(workspace: Workspace) -> str | None:
    """The commit that is checked out; None outside git and before the first commit."""
    return find_commit(workspace, "HEAD")


def find_commit(workspace: Workspace, revision: str) -> str | None:
    """The full hash of a branch, tag or other revision; None if there is no such commit."""
    if revision.startswith(("-", "^")) or "\0" in revision or not in_git(workspace):
        return None
    # Two steps, since a suffix would become part of a search such as ":/fee rise".
    for suffix in ("", "^{commit}"):
        found = _run(workspace, "rev-parse", "--verify", "--quiet", revision + suffix)
        if found.returncode:
            # An unusable repository must not pass for a missing revision.
            _git(workspace, "rev-parse", "--git-dir")
            return None
        revision = found.stdout.decode("ascii").strip()
    return revision


def missing_history(workspace: Workspace) -> str:
    """Return a hint, with a leading space, if the repository lacks commits; else ""."""
    if not head_commit(workspace):
        return " " + _("To compare with a revision, first commit aszf_source to git.")
    if _git(workspace, "rev-parse", "--is-shallow-repository").strip() == b"true":
        return " " + _("This clone lacks older commits: get them with `git fetch --unshallow`.")
    return ""


def uncommitted(workspace: Workspace, provider_id: str | None = None) -> list[str]:
    """The changed, new and deleted sources, less other providers' own. Empty outside git."""
    if not in_git(workspace):
        return []
    prefix = _git(workspace, "rev-parse", "--show-prefix").rstrip(b"\r\n")
    options = ("--porcelain", "-z", "--no-renames", "--untracked-files=all")
    listed = _git(workspace, "status", *options, "--", _real_source(workspace).name).split(b"\0")
    names = (_source_name(line[3:].removeprefix(prefix)) for line in listed if line)
    providers = f"{_SOURCE}/providers/"
    own = f"{providers}{provider_id}/" if provider_id else providers
    return sorted(
        name
        for name in names
        if (name.startswith(own) or not name.startswith(providers))
        and not workspace.is_litter(workspace.root / name)
    )


@contextmanager
def sources_at(workspace: Workspace, commit: str) -> Iterator[Workspace]:
    """Yield a temporary workspace with the sources of a commit that `find_commit` gave."""
    files = []
    listed = _git(workspace, "ls-tree", "-r", "-z", commit, "--", _real_source(workspace).name)
    for line in listed.split(b"\0")[:-1]:
        details, _tab, path = line.partition(b"\t")
        mode, _type, blob = details.split()
        files.append((mode, blob, _source_name(path)))
        if mode == _SUBMODULE:
            message = _(
                "A submodule cannot be read from a revision. Check the revision out into a "
                "folder of its own, and compare with that folder."
            )
            raise refusal("git", message, Origin(os.fsdecode(path)))
    # Links come last, so that nothing is written through one.
    files.sort(key=lambda file: file[0] == _LINK)
    wanted = b"".join(blob + b"\n" for _mode, blob, _name in files)
    contents = io.BytesIO(_git(workspace, "cat-file", "--batch", stdin=wanted))
    with TemporaryDirectory(prefix="aszf-") as folder:
        copy = Workspace(Path(folder).resolve())
        copy.source.mkdir()
        for mode, _blob, name in files:
            size = contents.readline().split()[-1]
            if not size.isdigit():
                message = _("Git lacks this file's content. Run `git fetch`, then try again.")
                raise refusal("git", message, Origin(name))
            content = contents.read(int(size) + 1)[:-1]
            target = copy.inside(copy.root / name, Origin(name))
            target.parent.mkdir(parents=True, exist_ok=True)
            if mode == _LINK:
                target.symlink_to(os.fsdecode(content))
            else:
                target.write_bytes(content)
        yield copy


def _real_source(workspace: Workspace) -> Path:
    """Return the sources' folder with links resolved, since git does not follow a link."""
    return workspace.source.resolve()


def _source_name(path: bytes) -> str:
    return Path(_SOURCE, *os.fsdecode(path).split("/")[1:]).as_posix()


def _git(workspace: Workspace, *arguments: str, stdin: bytes = b"") -> bytes:
    done = _run(workspace, *arguments, stdin=stdin)
    if done.returncode:
        reason = " ".join(done.stderr.decode(errors="replace").split())
        message = _('Git says: "{reason}". Put that right, then run the command again.')
        raise refusal("git", message.format(reason=reason), Origin(str(workspace.root)))
    return done.stdout


def _run(
    workspace: Workspace, *arguments: str, stdin: bytes = b""
) -> subprocess.CompletedProcess[bytes]:
    environment = {name: value for name, value in os.environ.items() if name not in _HOOK_VARIABLES}
    try:
        return subprocess.run(
            ["git", "-C", str(_real_source(workspace).parent), "--no-optional-locks", *arguments],
            input=stdin,
            capture_output=True,
            env=environment,
            check=False,
        )
    except FileNotFoundError:
        message = _("This workspace is in git, but git was not found. Install it on the PATH.")
        raise refusal("git", message, Origin(str(workspace.root))) from None
