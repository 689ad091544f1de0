"""Three-way merging of two sets of source files."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from builder.files.text import decode, read_bytes
from builder.findings import Origin, Refusal
from builder.merge.keys import merge_keys
from builder.merge.lines import merge_lines
from builder.settings.toml import line_of
from builder.workspace import Workspace

Tree = Mapping[str, bytes]
"""The contents of a set of files, by their path from the workspace's folder."""

_TEXTS = (".md", ".toml", ".csv", ".txt", ".typ", ".html", ".css")


@dataclass(frozen=True, slots=True)
class Conflict:
    """A setting, line or file that both sides of a merge changed, each in its own way."""

    origin: Origin
    """The file of the conflict, and its line in the base version."""
    subject: str
    """What messages call the conflict: the TOML key, the heading above the line, or the file name.
    """


def merge_trees(base: Tree, ours: Tree, theirs: Tree) -> tuple[dict[str, bytes], list[Conflict]]:
    """Apply the edits from `base` to `theirs` to our files; return the result and the conflicts.

    At a conflict, ours is kept.
    """
    merged, conflicts = {}, []
    for name in sorted({*ours, *theirs}):
        old, own, other = base.get(name), ours.get(name), theirs.get(name)
        content = other if own == old else own
        if old not in (own, other) and own != other:
            content, found = _merge_file(name, old, own, other)
            conflicts += found
        if content is not None:
            merged[name] = content
    return merged, conflicts


def _merge_file(name: str, *sides: bytes | None) -> tuple[bytes | None, list[Conflict]]:
    whole = sides[1], [Conflict(Origin(name), Path(name).name)]
    if not name.lower().endswith(_TEXTS):
        return whole
    try:
        # Git on Windows changes every line end, which decoding undoes.
        base, ours, theirs = (None if data is None else decode(data, name) for data in sides)
    except Refusal:
        return whole
    if base in (ours, theirs) or ours == theirs:
        return sides[2 if ours == base else 1], []
    if ours is None or theirs is None:
        return whole
    if name.lower().endswith(".toml"):
        with suppress(ValueError):
            text, keys = merge_keys(base or "", ours, theirs)
            lines = (line_of(base or "", key.split(".")) for key in keys)
            return text.encode(), [
                Conflict(Origin(name, line), key) for key, line in zip(keys, lines, strict=True)
            ]
    if base is None:
        return whole
    old = base.split("\n")
    merged, places = merge_lines(old, ours.split("\n"), theirs.split("\n"))
    return "\n".join(merged).encode(), [
        Conflict(Origin(name, at + 1), last_heading(old[: at + 1]) or Path(name).name)
        for at in places
    ]


def last_heading(lines: list[str]) -> str:
    """The title of the last Markdown heading among `lines`; "" if there is none."""
    headings = (line for line in reversed(lines) if line.startswith("#"))
    return next(headings, "").lstrip("#").partition("{")[0].strip()


def read_tree(workspace: Workspace, provider_id: str) -> dict[str, bytes]:
    """Read every source file that can affect the provider's documents, by its workspace path."""
    names = {workspace.name(path): path for path in workspace.source_files(provider_id)}
    return {
        name: read_bytes(workspace.inside(path, Origin(name)), name) for name, path in names.items()
    }


@contextmanager
def temporary_workspace(tree: Tree) -> Iterator[Workspace]:
    """Yield a temporary workspace with these files."""
    with TemporaryDirectory(prefix="aszf-") as folder:
        workspace = Workspace(Path(folder).resolve())
        for name, content in tree.items():
            path = workspace.inside(workspace.root / name, Origin(name))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        yield workspace


def scratch_copy(
    workspace: Workspace, provider_ids: Iterable[str]
) -> AbstractContextManager[Workspace]:
    """Open a temporary copy of these providers' sources, to try changes in."""
    trees = (read_tree(workspace, provider_id) for provider_id in provider_ids)
    return temporary_workspace({name: content for tree in trees for name, content in tree.items()})
