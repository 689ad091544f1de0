"""Bringing the tool's clause library into a workspace that began with an older one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Literal

from click import unstyle

from aszf.workflows.library_status import all_sources, library_base, old_tool_message
from aszf.workflows.scaffold import write_schemas
from aszf.workflows.updating import write_sources
from builder.files.atomic import write_file, write_folder
from builder.files.text import decode
from builder.findings import Finding, Origin, Refusal, refusal, warning
from builder.library.base import (
    BASE_FILE,
    UNFINISHED_FILE,
    LibraryBase,
    digest,
    shipped_library,
)
from builder.merge.library import LibraryConflict, LibraryMerge, merge_library, same_content
from builder.merge.paragraphs import changed_ids
from builder.merge.trees import Tree, temporary_workspace
from builder.messages import _
from builder.model import Document
from builder.resolve import resolve_terms
from builder.syntax import parse
from builder.syntax.items import Container, walk_items
from builder.workspace import Workspace
from notify.diff import compare
from notify.redline.summary.labels import place
from notify.redline.summary.terminal import terminal_summary


@dataclass(frozen=True, slots=True)
class LibraryFile:
    file: str
    action: Literal["added", "replaced", "merged", "removed"]
    """What happened to the file. "merged" means that the team's own edits were kept in it."""


@dataclass(frozen=True, slots=True)
class ChangedTerms:
    provider: str
    changes: tuple[str, ...]
    """Where the printed terms differ, such as "12.1. pont (6)"."""
    redline: str
    """The differences in words, as `aszf diff` shows them."""


@dataclass(frozen=True, slots=True, kw_only=True)
class LibraryUpdate:
    uses_library: bool = True
    """False for a workspace that has only imported terms."""
    files: tuple[LibraryFile, ...] = ()
    """The sources that changed, or in a dry run would."""
    conflicts: tuple[LibraryConflict, ...] = ()
    providers: tuple[ChangedTerms, ...] = ()
    findings: tuple[Finding, ...] = ()
    """Warnings of library corrections that a provider misses, since it overrides that text."""
    kept: Path | None = None
    """The folder with backups of the changed files."""
    dry_run: bool = False


def update_library(
    workspace: Workspace, *, dry_run: bool = False, settled: bool = False
) -> LibraryUpdate:
    """Merge the library's changes into the shared sources, as an unreleased change.

    Where the team changed the same paragraph or setting, its text stays, and the conflict is
    returned by every run until that text is the library's or a run is `settled`.
    """
    ours, new = all_sources(workspace), shipped_library()
    base = library_base(workspace, ours)
    if base is None:
        return LibraryUpdate(uses_library=False, dry_run=dry_run)
    if base.is_newer_than(new):
        raise refusal("old-tool", old_tool_message(), Origin(BASE_FILE))
    merge, providers = _checked_merge(base.files, ours, new)
    names = [n for n in sorted({*ours, *merge.files}) if ours.get(n) != merge.files.get(n)]
    if settled and names and merge.conflicts:
        message = _(
            "Run `aszf library update` first, and read its conflicts before you settle them."
        )
        raise refusal("library-update", message)
    update = LibraryUpdate(
        files=tuple(_described(name, base.files, ours, merge.files) for name in names),
        conflicts=() if settled else tuple(merge.conflicts),
        providers=providers,
        findings=tuple(_hidden_changes(base.files, ours, new)),
        dry_run=dry_run,
    )
    if dry_run:
        return update
    taken = (*(one for one in base.taken if one != digest(new)), digest(new))
    renewed = LibraryBase(new if settled else merge.base, taken=taken)
    files = {name: (ours.get(name), merge.files.get(name)) for name in names}
    if BASE_FILE not in ours or renewed.files != base.files:
        files[BASE_FILE] = ours.get(BASE_FILE), renewed.packed()
    before = {name: ours[name] for name in names if name in ours} | {BASE_FILE: base.packed()}
    kept = _keep(workspace, before) if names else None
    _write(workspace, files)
    return replace(update, kept=kept)


def _checked_merge(
    base: Tree, ours: Tree, new: Tree
) -> tuple[LibraryMerge, tuple[ChangedTerms, ...]]:
    """Merge the new library, leaving out each file that would cause an error in anybody's terms."""
    merge = merge_library(base, ours, new)
    if merge.files == ours:
        return merge, ()
    before, known = _resolved(ours)
    held: dict[str, Finding] = {}
    while True:
        after, errors = _resolved(merge.files)
        faults = [errors[key] for key in errors if key not in known]
        if not faults:
            break
        changed = {
            one.file: one for one in faults if ours.get(one.file) != merge.files.get(one.file)
        }
        if not changed:
            message = _("Nothing was updated, since the newer library would cause this: {fault}")
            raise Refusal(*(replace(f, message=message.format(fault=f.message)) for f in faults))
        held |= changed
        merge = merge_library(base, ours, new, held)
    reason = _("The library's changes of this file would cause an error, so none was made: {fault}")
    merge.conflicts += (
        LibraryConflict(name, 0, reason.format(fault=fault.message)) for name, fault in held.items()
    )
    return merge, tuple(_changed_terms(before, after))


def _resolved(tree: Tree) -> tuple[dict[str, Document], dict[tuple[str, str, str], Finding]]:
    """The terms of each provider that has no error, and the errors of the others.

    Refuses where settings cannot be read, since nothing would then show that a merge is sound.
    """
    documents = {}
    errors: dict[tuple[str, str, str], Finding] = {}
    with temporary_workspace(tree) as copy:
        for settings in sorted(copy.source.glob("providers/*/provider.toml")):
            provider_id = settings.parent.name
            terms, findings = resolve_terms(copy, provider_id)
            found = [one for one in findings if one.severity == "error"]
            errors |= {(provider_id, one.file, one.message): one for one in found}
            if not found:
                documents[provider_id] = terms
    return documents, errors


def _changed_terms(
    before: dict[str, Document], after: dict[str, Document]
) -> Iterator[ChangedTerms]:
    for provider_id in (one for one in after if one in before):
        comparison = compare(before[provider_id], after[provider_id])
        places = dict.fromkeys(place(one) for one in comparison.changes if one.kind != "renumbered")
        redline = unstyle(terminal_summary(provider_id, comparison))
        yield ChangedTerms(provider_id, tuple(places), redline)


def _described(name: str, base: Tree, ours: Tree, merged: Tree) -> LibraryFile:
    if name not in ours or name not in merged:
        return LibraryFile(name, "added" if name in merged else "removed")
    return LibraryFile(name, "replaced" if same_content(ours[name], base.get(name)) else "merged")


def _hidden_changes(base: Tree, ours: Tree, new: Tree) -> Iterator[Finding]:
    """Warn where a provider's own file or override replaces text that the library has changed."""
    changed = [name for name in base if name in new and not same_content(base[name], new[name])]
    ids = {
        clause_id
        for name in changed
        if name.startswith(("aszf_source/clauses/", "aszf_source/annexes/"))
        for clause_id in changed_ids(decode(base[name], name), decode(new[name], name))
    }
    message = _(
        'The library changed "{name}", but this provider has its own text in that place. See '
        "whether it needs the same change."
    )
    for name in sorted(one for one in ours if one.startswith("aszf_source/providers/")):
        within = "/".join(name.split("/")[3:])
        if f"aszf_source/{within}" in changed and not same_content(
            ours[name], base[f"aszf_source/{within}"] if within.startswith("wording/") else None
        ):
            yield warning("library-overridden", message.format(name=within), Origin(name))
        elif within.startswith("overrides/") and name.endswith(".md"):
            for item in walk_items(parse(decode(ours[name], name), name).items):
                if isinstance(item, Container) and item.name == "replace" and item.argument in ids:
                    text = message.format(name=item.argument)
                    yield warning("library-overridden", text, item.origin)


def _keep(workspace: Workspace, files: Tree) -> Path:
    folders = (workspace.build / "kept" / f"library-{number}" for number in count(1))
    folder = next(one for one in folders if not one.exists())
    return write_folder(folder, {Path(name): content for name, content in files.items()})


def _write(workspace: Workspace, files: dict[str, tuple[bytes | None, bytes | None]]) -> None:
    """Replace the files, under a marker that lets the next run finish a killed one."""
    marker = workspace.root / UNFINISHED_FILE
    was_cut_off = marker.exists()
    if files:
        write_file(marker, b"")
        try:
            write_sources(workspace, files)
        except Refusal:
            if not was_cut_off:
                marker.unlink()
            raise
    marker.unlink(missing_ok=True)
    if files and (workspace.root / "schemas").is_dir():
        write_schemas(workspace)
