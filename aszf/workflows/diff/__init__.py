"""`aszf diff`: two versions come in, and their changes and redlines go out.

`sides` loads each version from a release, a git revision, a folder or a file. `notify.diff`
compares them, and `consequences` adds what each change means for subscribers.
"""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from aszf.workflows.diff.consequences import consequences
from aszf.workflows.diff.sides import (
    ArchiveSide,
    FileSide,
    LoadedVersion,
    Side,
    SourcesSide,
    find_side,
)
from builder.files.outputs import KEPT, RECORD, OutputFolder
from builder.findings import Finding, Refusal, refusal, suggestion
from builder.library.wording import load_phrases
from builder.messages import _
from builder.workspace import Workspace
from notify.assessment.report import AssessedChange
from notify.diff import Comparison, compare
from notify.diff.files import compare_imported
from notify.redline import redline

REDLINE_FORMATS = ("pdf", "docx", "html")


@dataclass(frozen=True, slots=True)
class ProviderDiff:
    provider: str
    """The provider's id; empty where two files were compared."""
    old: str
    new: str
    """The name of the new side for people, such as "the working tree". `old` names the other."""
    comparison: Comparison
    """The differences. Its `changes`, `fees`, `plans` and `parameters` are public; its trees are
    not.
    """
    assessment: tuple[AssessedChange, ...]
    redlines: tuple[Path, ...] = ()


@dataclass(frozen=True, slots=True)
class Diff:
    providers: tuple[ProviderDiff, ...]
    findings: tuple[Finding, ...]
    """Warnings: providers not compared, an old revision's errors, and a file's unread parts."""


def diff(
    workspace: Workspace | Path | str | None = None,
    provider: str | None = None,
    *,
    old: Path | str | date | None = None,
    new: Path | str | date | None = None,
    output: Path | str | None = None,
) -> Diff:
    """Compare two versions: by default, the latest release and the working tree.

    A side is a day (the release in force on it), a git revision, a workspace's folder or an
    importable file. Folders and files need no `workspace`. With `output`, the redlines are written
    into that folder, or into a sub-folder for each provider where no `provider` was chosen.
    """
    folder = workspace.root if isinstance(workspace, Workspace) else Path(workspace or ".")

    def home() -> Workspace:
        return Workspace.open(folder)

    with ExitStack() as stack:
        before = (
            ArchiveSide(home(), None)
            if old is None
            else find_side(old, folder, home, stack, is_old=True)
        )
        after = (
            SourcesSide(home(), _("the working tree"))
            if new is None
            else find_side(new, folder, home, stack, is_old=False)
        )
        found: list[ProviderDiff] = []
        warnings: list[Finding] = []
        for ids in _provider_pairs(before, after, provider):
            first, second = before.version(ids[0]), after.version(ids[1])
            if isinstance(first, LoadedVersion) and isinstance(second, LoadedVersion):
                comparison = _compare(first, second)
                assessed, faults = consequences(comparison, ids[1], before, after)
                found.append(ProviderDiff(ids[1], first.name, second.name, comparison, assessed))
                warnings += [*first.findings, *second.findings, *faults]
            else:
                warnings += (side for side in (first, second) if isinstance(side, Finding))
        warnings = list(dict.fromkeys(warnings))
        if not found and (provider or any(each.rule == "no-release" for each in warnings)):
            raise Refusal(*(replace(each, severity="error") for each in warnings))
        if output:
            looks = next(
                (s.workspace for s in (after, before) if isinstance(s, SourcesSide | ArchiveSide)),
                None,
            )
            written = list(_with_redlines(found, looks, Path(output), in_folders=provider is None))
            found = [each for each, _kept in written]
            warnings += (finding for _each, kept in written for finding in kept)
    return Diff(tuple(found), tuple(warnings))


def _provider_pairs(old: Side, new: Side, chosen: str | None) -> list[tuple[str, str]]:
    files = sum(isinstance(side, FileSide) for side in (old, new))
    if files == 2:
        return [("", "")]
    before, after = old.providers(), new.providers()
    known = sorted({*before, *after})
    if chosen is not None:
        if chosen not in known:
            message = _('There is no provider "{id}". Choose from: {known}.')
            message = message.format(id=chosen, known=", ".join(known) or "-")
            raise refusal("unknown-provider", message + suggestion(chosen, known))
        return [(chosen, chosen)]
    if not known:
        message = _("This workspace has no provider. Add one with `aszf provider add ID`.")
        raise refusal("unknown-provider", message)
    if files and len(known) > 1:
        message = _("A file is compared with one provider. Add -p with one of: {known}.")
        raise refusal("unknown-provider", message.format(known=", ".join(known)))
    if len(before) == len(after) == 1:
        return [(before[0], after[0])]
    return [(name, name) for name in known]


def _compare(old: LoadedVersion, new: LoadedVersion) -> Comparison:
    if old.read_from == new.read_from == "sources":
        return compare(old.document, new.document)
    return compare_imported(old.document, new.document, (old.read_from, new.read_from))


def _with_redlines(
    found: list[ProviderDiff], workspace: Workspace | None, output: Path, *, in_folders: bool
) -> Iterator[tuple[ProviderDiff, list[Finding]]]:
    from builder.render import render
    from builder.render.look import load_look

    # All are rendered before any is written, so a refusal leaves no mix of old and new files.
    contents: list[dict[str, bytes]] = []
    for each in found:
        document = redline(
            each.comparison, phrases=load_phrases("redline", workspace, each.provider)
        )
        look = load_look(workspace, document.provider)
        contents.append(
            {f"redline.{kind}": render(document, look, kind) for kind in REDLINE_FORMATS}
        )
    for each, files in zip(found, contents, strict=True):
        folder = output / each.provider if in_folders else output
        kept = OutputFolder(folder, folder / KEPT, folder / RECORD).write(files)
        yield replace(each, redlines=tuple(folder / name for name in files)), kept
