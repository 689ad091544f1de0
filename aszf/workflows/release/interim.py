"""A release that takes effect before a pending one.

    in force A ──────────────► pending B = A + b         the working tree is A + b + c
    in force A ──► C = A + c ──► B' = A + b + c          b keeps its date, notice and campaign

Each version from the release's date on gets c, which is the working tree less the last version.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from archive.store import Archive, Release
from aszf import git
from aszf.workflows.release.adopted import with_adopted_prices, with_entered_plans
from aszf.workflows.release.merging import (
    SourcedTerms,
    carry,
    refuse_building_on,
    resolved,
    with_change_files,
)
from builder.findings import Finding, Refusal, error, refusal, warning
from builder.merge.checking import unannounced_changes
from builder.merge.trees import Tree, read_tree
from builder.messages import _
from builder.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Interim:
    """The texts that a release makes: that of its own date, and the pending ones after it."""

    version: SourcedTerms
    later: tuple[SourcedTerms, ...] = ()
    """The pending versions, each with the new changes added. The last equals the working tree."""
    findings: tuple[Finding, ...] = ()


def merged(
    archive: Archive, working: SourcedTerms, base: Release, later: Sequence[Release]
) -> Interim:
    """Work out the interim text by applying the new edits to the version in force, `base`.

    `working` is the working tree with the release's date, and `later` are the pending versions.
    """
    day, last = working.terms.effective, SourcedTerms.of(later[-1])
    assert day
    try:
        versions = [_carried(last, working, SourcedTerms.of(one)) for one in (base, *later[:-1])]
        pending = [one for one in archive.announcements() if one.effective_from > day]
        refuse_building_on(archive, last.terms, working.terms, pending)
    except Refusal as refused:
        if refused.findings[0].rule in ("file-changed", "pruned"):
            raise
        message = _(
            "These edits overlap or build on a change that is announced for a later day, so aszf "
            "cannot work out the text of {day} by itself. Release them for {last} or later. Or "
            "prepare the sources as they should stand on {day}, and name them with --sources "
            "FOLDER or --sources REVISION."
        ).format(day=day, last=later[-1].effective_from)
        raise Refusal(*refused.findings, error("overlapping-change", message)) from None
    return Interim(versions[0].dated(day), (*versions[1:], working.dated(later[-1].effective_from)))


def _carried(last: SourcedTerms, working: SourcedTerms, version: SourcedTerms) -> SourcedTerms:
    """Apply the edits from `last` to `working` to `version`.

    A bundle's total may differ between them, since the new notice states it for each date.
    """
    return carry(last, working, with_adopted_prices(version, last), sums=True)


def given(working: SourcedTerms, base: Release, later: Sequence[Release], tree: Tree) -> Interim:
    """Take the interim text from `tree`, the sources that the user named with --sources.

    Refuses if a pending version would then change in a way that no notice announces.
    """
    version = resolved(with_change_files(tree, working.tree), working.terms)
    before, last = SourcedTerms.of(base), SourcedTerms.of(later[-1])
    entered = with_entered_plans(before.terms, last.terms, version.terms, working.terms)
    if entered is not before.terms:
        before = with_adopted_prices(before, last)
    versions, contested = [], []
    for release in later:
        old, new = SourcedTerms.of(release), working.dated(release.effective_from)
        if release is not later[-1]:
            try:
                new = carry(before, version, old)
            except Refusal:
                new = carry(last, working, old)
        faults, shared = unannounced_changes((before.terms, version.terms), (old.terms, new.terms))
        message = _(
            '"{name}" would change on {day} in a way that no notice announces. The working tree '
            "must hold the pending changes and the new ones, and --sources only the new ones."
        )
        if faults:
            texts = (message.format(name=name, day=release.effective_from) for name in faults)
            raise Refusal(*(error("unannounced-change", text) for text in texts))
        versions.append(new)
        contested += shared
    message = _(
        "A pending change also concerns {names}. Its notice quotes the text or the price from "
        "before this release, so read it again, and add what subscribers need to the description."
    )
    names = ", ".join(f'"{name}"' for name in dict.fromkeys(contested))
    findings = [warning("overlapping-change", message.format(names=names))] if names else []
    return Interim(version, tuple(versions), tuple(findings))


def named_sources(workspace: Workspace, provider_id: str, name: Path | str) -> Tree:
    """Read the sources that --sources names: a folder, or else a git revision."""
    for path in (Path(name), workspace.root / name):
        with suppress(OSError, ValueError):
            root = path.resolve().parent if path.resolve().name == "aszf_source" else path.resolve()
            if (root / "aszf_source").is_dir():
                return _tree(Workspace(root), provider_id)
    if commit := git.find_commit(workspace, str(name)):
        with git.sources_at(workspace, commit) as copy:
            return _tree(copy, provider_id)
    message = _('"{name}" is neither a folder with aszf_source in it nor a git revision.')
    raise refusal("unknown-version", message.format(name=name))


def _tree(workspace: Workspace, provider_id: str) -> Tree:
    return read_tree(workspace, workspace.only_provider(provider_id))
