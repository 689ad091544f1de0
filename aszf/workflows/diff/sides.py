"""The versions that `diff` can compare: a release, a git revision, a workspace or a file."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Protocol

from archive.store import Archive, Release, archived_providers
from aszf import git
from builder.findings import Finding, Origin, Refusal, refusal, refuse_errors
from builder.hungarian.dates import parse_date
from builder.messages import _
from builder.model import Document
from builder.resolve import resolve_terms
from builder.workspace import Workspace
from notify.diff.files import ReadFrom


@dataclass(frozen=True, slots=True)
class LoadedVersion:
    """One provider's terms as loaded for a comparison, with the name to show for them."""

    name: str
    document: Document
    findings: tuple[Finding, ...] = ()
    read_from: ReadFrom = "sources"


class Side(Protocol):
    """A place that terms can be compared from: a file, a set of sources or the archive."""

    def providers(self) -> list[str]: ...

    def version(self, provider_id: str) -> LoadedVersion | Finding:
        """Load the provider's terms, or return a warning that says why this side has none."""


@dataclass(frozen=True, slots=True)
class FileSide:
    """A Word, PDF or text file as one side of a diff, for whichever provider is compared."""

    path: Path

    def providers(self) -> list[str]:
        return []

    def version(self, provider_id: str) -> LoadedVersion:
        from builder.importers import read_file

        file = read_file(self.path)
        document = file.document if file.prints_title else replace(file.document, title="")
        return LoadedVersion(
            str(self.path), document, file.warnings, "pdf" if file.is_pdf else "file"
        )


@dataclass(frozen=True, slots=True)
class SourcesSide:
    """A workspace's sources as one side of a diff: the working tree, a folder or a git revision."""

    workspace: Workspace
    name: str
    prefix: str = ""
    """What is put before file names in findings, such as "HEAD:", to tell the two sides apart."""
    lenient: bool = False
    """Whether errors in the sources are only warnings, as for a commit that cannot be corrected."""

    def providers(self) -> list[str]:
        found = self.workspace.source.glob("providers/*/provider.toml")
        return sorted(path.parent.name for path in found)

    def version(self, provider_id: str) -> LoadedVersion | Finding:
        if provider_id not in self.providers():
            message = _('"{id}" is not in {side}, so it was not compared.')
            message = message.format(id=provider_id, side=self.name)
            return Finding("not-compared", "warning", "", 0, message)
        try:
            document, findings = resolve_terms(self.workspace, provider_id)
            if not self.lenient:
                refuse_errors(findings)
        except Refusal as refused:
            raise Refusal(*map(self._located, refused.findings)) from None
        errors = (self._located(found) for found in findings if found.severity == "error")
        return LoadedVersion(
            self.name, document, tuple(replace(e, severity="warning") for e in errors)
        )

    def _located(self, finding: Finding) -> Finding:
        return replace(finding, file=self.prefix + finding.file) if finding.file else finding


@dataclass(frozen=True, slots=True)
class ArchiveSide:
    """The archive as one side of a diff."""

    workspace: Workspace
    day: date | None
    """The day whose version is compared; None takes the latest release, in force or pending."""

    def providers(self) -> list[str]:
        # A provider whose sources are gone has nothing to compare its latest release with.
        return archived_providers(self.workspace) if self.day else self.workspace.provider_ids()

    def version(self, provider_id: str) -> LoadedVersion | Finding:
        archive = Archive(self.workspace, provider_id)
        release = archive.in_force(self.day) if self.day else archive.latest()
        if release:
            name = _("release {date}").format(date=release.effective_from)
            return LoadedVersion(name, release.document())
        message = self._missing(provider_id, archive.versions())
        return Finding("no-release", "warning", "", 0, message)

    def _missing(self, provider_id: str, releases: list[Release]) -> str:
        if self.day and releases:
            dates = ", ".join(str(release.effective_from) for release in releases)
            message = _('No version of "{id}" was in force on {day}. Choose from: {dates}.')
            return message.format(id=provider_id, day=self.day, dates=dates)
        return _(
            '"{id}" has no release yet to compare with. Make the first with `aszf release -p {id} '
            "--effective DATE`, or name another version, as in `aszf diff HEAD`."
        ).format(id=provider_id)


def find_side(
    name: str | Path | date,
    folder: Path,
    home: Callable[[], Workspace],
    stack: ExitStack,
    *,
    is_old: bool,
) -> Side:
    """Interpret OLD or NEW of `aszf diff` as a path, else as a date, else as a git revision.

    A revision is copied to a temporary folder, which `stack` removes.
    """
    if isinstance(name, date):
        return ArchiveSide(home(), name)
    for path in (Path(name), folder / name) if str(name) else ():
        # A long revision, such as a search of commit messages, can be no file's name.
        with suppress(OSError, ValueError):
            if path.is_file():
                return FileSide(path)
            root = path.resolve().parent if path.resolve().name == "aszf_source" else path
            if (root / "aszf_source").is_dir():
                return SourcesSide(Workspace(root.resolve()), str(name), f"{root.as_posix()}/")
    hint = ""
    if isinstance(name, str):
        with suppress(ValueError):
            day = parse_date(name)
            return ArchiveSide(home(), day)
        try:
            workspace = home()
        except Refusal:
            workspace = None
        if workspace and (commit := git.find_commit(workspace, name)):
            copy = stack.enter_context(git.sources_at(workspace, commit))
            return SourcesSide(copy, name, f"{name}:", lenient=is_old)
        if workspace and not Path(name).suffix:
            hint = git.missing_history(workspace)
    message = _(
        '"{name}" is not a file, a workspace, a date such as 2027-02-01, or a revision in the '
        "workspace's git repository. Check the spelling."
    )
    raise refusal("unknown-version", message.format(name=name) + hint, Origin())
