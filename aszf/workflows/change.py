"""Scaffolding the change file of a provider's next release."""

from dataclasses import dataclass, replace
from datetime import date
from itertools import count
from pathlib import Path

from archive.store import Archive, Release
from aszf.workflows.statements import statements_since
from builder.files.atomic import write_file
from builder.files.text import read_text
from builder.findings import Finding, Origin, refusal
from builder.messages import _
from builder.model import Document
from builder.resolve import load_terms
from builder.settings.toml import parse_toml
from builder.workspace import Workspace
from notify.assessment import scaffold
from notify.assessment.assess import assess
from notify.assessment.assessed import Assessment
from notify.assessment.change_file import Claim, change_files, changes_folder
from notify.assessment.report import AssessedChange, report
from notify.assessment.upgrade import corrected_readings
from notify.diff import Comparison, compare


@dataclass(frozen=True, slots=True)
class Scaffolded:
    """The result of `scaffold_changes`: the change file, and the changes that it lists."""

    provider: str
    path: Path
    changes: tuple[AssessedChange, ...]
    findings: tuple[Finding, ...]
    """Faults of the change file: outdated entries, and claims that the changes contradict."""


def scaffold_changes(
    workspace: Workspace, provider: str | None = None, *, claim: Claim | None = None
) -> Scaffolded:
    """Write or update the change file, with an entry for each change since the latest release.

    Entries in which anything was typed stay as they are. `claim` goes into all the others.
    """
    provider_id = workspace.only_provider(provider)
    previous = predecessor(Archive(workspace, provider_id))
    if previous is None:
        message = _(
            "There is no release to compare with, and the first one needs no change file. Run "
            "`aszf release -p {id} --effective DATE`."
        )
        raise refusal("no-release", message.format(id=provider_id))
    assessment = assess_since(workspace, previous, load_terms(workspace, provider_id))
    if not assessment.amendments:
        raise refusal("no-change", nothing_changed(previous))
    files = statements_since(workspace, previous).files
    path = files[0] if files else _unused_path(workspace, previous)
    name = workspace.name(path)
    if files:
        kept = scaffold.without_empty_entries(read_text(path, name))
    else:
        kept = scaffold.opening(previous.effective_from, assessment.comparison.old)
    sources = [kept, *(read_text(other, workspace.name(other)) for other in files[1:])]
    present = {entry_id for source in sources for entry_id in _ids(source, name)}
    source = kept + scaffold.entries(assessment.amendments, present, claim)
    _ids(source, name)  # What is written must be readable again.
    write_file(path, source)
    assessment = _assess(workspace, previous, assessment.comparison)
    return Scaffolded(provider_id, path, report(assessment), assessment.findings)


def predecessor(archive: Archive) -> Release | None:
    """Return the version that the next release is compared with; None if it is only a PDF."""
    standing = archive.versions()
    return standing[-1] if standing and not standing[-1].added else None


def assess_since(workspace: Workspace, previous: Release, terms: Document) -> Assessment:
    return _assess(workspace, previous, compare(previous.document(), terms))


def _assess(workspace: Workspace, previous: Release, comparison: Comparison) -> Assessment:
    assessment = assess(comparison, statements_since(workspace, previous))
    corrected = corrected_readings(comparison, previous.sources())
    return replace(assessment, findings=(*corrected, *assessment.findings))


def nothing_changed(previous: Release) -> str:
    message = _("Nothing has changed since the release of {day}. Edit the sources first.")
    return message.format(day=previous.effective_from)


def _ids(source: str, name: str) -> list[str]:
    return [str(entry["id"]).strip() for entry in parse_toml(source, name).get("change", ())]


def _unused_path(workspace: Workspace, previous: Release) -> Path:
    after: date = previous.effective_from
    folder = changes_folder(workspace, previous.provider)
    used = {
        name for name, stated in change_files(workspace, previous.provider) if stated.after == after
    }
    names = (f"after-{after}{f'_{number}' if number > 1 else ''}.toml" for number in count(1))
    path = next(folder / name for name in names if name not in used)
    if path.exists():
        message = _("This file is about another release. Write `after = {after}`, or rename it.")
        raise refusal(
            "stray-change-file", message.format(after=after), Origin(workspace.name(path))
        )
    return workspace.inside(path, Origin(workspace.name(path)))
