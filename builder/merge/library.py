"""Merging a newer library into a workspace's sources. It reads and writes no file."""

import re
import tomllib
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from builder.files.text import decode
from builder.findings import Refusal
from builder.merge.keys import merge_keys
from builder.merge.paragraphs import merge_paragraphs
from builder.merge.trees import Tree, merge_trees
from builder.messages import _
from builder.settings.toml import line_of

_COMMENT = re.compile(r"""(?:[^#"']|"[^"]*"|'[^']*')*(#.*)""")


@dataclass(frozen=True, slots=True)
class LibraryConflict:
    """A library change that was not applied because it conflicts with the team's own edit."""

    file: str
    line: int
    reason: str
    old: str = ""
    """The library's earlier text, where the conflict is not over a whole file."""
    new: str = ""


@dataclass(slots=True)
class LibraryMerge:
    """The result of merging a newer library into a workspace's sources."""

    files: dict[str, bytes]
    """The content of every source file after the merge, by its path."""
    base: dict[str, bytes]
    """The base for the next update: the new library, but with the old text at each conflict.

    So a conflict is reported again until it is settled.
    """
    conflicts: list[LibraryConflict] = field(default_factory=list)


def merge_library(base: Tree, ours: Tree, new: Tree, held: Collection[str] = ()) -> LibraryMerge:
    """Apply the library's changes from `base` to `new` to our files, except to those in `held`."""
    merge = LibraryMerge(dict(ours), dict(new))
    skipped = _skipped_folders(base, ours, new)
    for name in sorted({*base, *new}):
        old, own, other = base.get(name), ours.get(name), new.get(name)
        if _folder(name) in skipped or same_content(old, other) or same_content(own, other):
            continue
        if own is None and old and _folder(name) == "wording":
            continue  # The tool's own file is used in its place.
        if name in held:
            content, next_base = own, old
        elif same_content(own, old):
            content, next_base = other, other
        else:
            content, next_base, conflicts = _merge_file(name, old, own, other)
            next_base = next_base if conflicts else other
            merge.conflicts += conflicts
        if own and content and b"\r\n" in own and name.endswith((".md", ".toml")):
            content = content.replace(b"\r\n", b"\n").replace(b"\n", b"\r\n")
        _put(merge.files, name, own if same_content(own, content) else content)
        _put(merge.base, name, next_base)
    return merge


def same_content(one: bytes | None, other: bytes | None) -> bool:
    """Whether two files are equal apart from line ends, encoding and white space at the end.

    Editors and git on Windows change those, which is no edit. None stands for a missing file.
    """
    if one == other or one is None or other is None:
        return one == other
    try:
        return decode(one, "").rstrip() == decode(other, "").rstrip()
    except Refusal:
        return False


def _folder(name: str) -> str:
    """The source folder of a file, such as "clauses" or "providers/minta-net".

    For aszf.toml, which is in no such folder, it is the file's own name.
    """
    parts = PurePosixPath(name).parts[1:]
    return "/".join(parts[:2] if parts[:1] == ("providers",) else parts[:1])


def _skipped_folders(base: Tree, ours: Tree, new: Tree) -> set[str]:
    """The folders that an update skips: deleted ones, and every provider but an unedited sample.

    A sample that was edited may be a real provider, which must not receive fictional data.
    """
    skipped = {*map(_folder, base)} - {*map(_folder, ours)}
    for name in {*base, *ours, *new}:
        if _folder(name).startswith("providers/") and _folder(name) not in skipped:
            own = ours.get(name)
            is_known = any(_folder(one) == _folder(name) for one in base)
            if not is_known or not any(same_content(own, one.get(name)) for one in (base, new)):
                skipped.add(_folder(name))
    return skipped


def _put(files: dict[str, bytes], name: str, content: bytes | None) -> None:
    if content is None:
        files.pop(name, None)
    else:
        files[name] = content


def _merge_file(
    name: str, old: bytes | None, own: bytes | None, other: bytes | None
) -> tuple[bytes | None, bytes | None, list[LibraryConflict]]:
    """Merge a file that both sides changed; return its content, its next base and its conflicts."""
    if old is not None and own is not None and other is not None:
        with suppress(Refusal, ValueError):
            texts = [decode(content, name) for content in (old, own, other)]
            if name.endswith(".md"):
                return _merge_clauses(name, *texts)
            if name.endswith(".toml"):
                return _merge_settings(name, *texts)
            merged, conflicts = merge_trees({name: old}, {name: own}, {name: other})
            if not conflicts:
                return merged[name], other, []
    if own is None:
        reason = _("The library changed this file, which you deleted or renamed.")
    elif other is None:
        reason = _("The library no longer has this file, which you edited.")
    else:
        reason = _("You and the library both changed this file, and the two cannot be merged.")
    return own, old, [LibraryConflict(name, 0, reason)]


def _merge_clauses(
    name: str, old: str, own: str, other: str
) -> tuple[bytes, bytes, list[LibraryConflict]]:
    merged = merge_paragraphs(old, own, other)
    conflicts = [
        LibraryConflict(
            name, one.line, _both_changed_message(one.subject or name), one.old, one.theirs
        )
        for one in merged.clashes
    ]
    return merged.text.encode(), merged.base.encode(), conflicts


def _merge_settings(
    name: str, old: str, own: str, other: str
) -> tuple[bytes, bytes, list[LibraryConflict]]:
    text, keys = merge_keys(old, own, other, their_comments=True)
    text = _with_own_comments(text, old, own)
    # The next base is the merged text with the team's own changes undone.
    next_base, _differing = merge_keys(own, old, text)

    def setting(source: str, key: str) -> str:
        line = source.split("\n")[line_of(source, key.split(".")) - 1]
        return line if key.rpartition(".")[2] in line else ""

    conflicts = [
        LibraryConflict(
            name,
            line_of(text, key.split(".")),
            _both_changed_message(key),
            setting(old, key),
            setting(other, key),
        )
        for key in keys
    ]
    return text.encode(), next_base.encode(), conflicts


def _with_own_comments(merged: str, old: str, own: str) -> str:
    """The merged TOML, with any of the team's comments that it lost put back above their keys."""
    lines, waiting = merged.split("\n"), []
    for line in [*own.split("\n"), "="]:
        comment = _COMMENT.fullmatch(line)
        if comment and comment[1] not in old and comment[1] not in merged:
            waiting.append(comment[1])
        if waiting and "=" in line.partition("#")[0]:
            key = line.partition("=")[0].strip()
            places = (at for at, one in enumerate(lines) if one.partition("=")[0].strip() == key)
            at = next(places, len(lines) - 1) if key else len(lines) - 1
            lines[at:at], waiting = waiting, []
    text = "\n".join(lines)
    with suppress(ValueError):
        if tomllib.loads(text) == tomllib.loads(merged):
            return text
    return merged


def _both_changed_message(subject: str) -> str:
    return _('You and the library both changed "{name}".').format(name=subject)
