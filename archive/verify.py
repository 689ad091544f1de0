"""Comparing every byte of a provider's archive with the ledger."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from archive.backdating import clock_warnings
from archive.seal import Sealer, can_seal, check_seal, is_sealed
from archive.store import Release
from archive.store.bag import composed
from archive.store.ledger import BAG_NAME, Ledger, sha256
from archive.store.replay import replay
from archive.store.storage import GIT_FILES, LEDGER, ArchiveStorage
from archive.store.validity import gaps
from builder.files.outputs import file_hash
from builder.findings import Finding, error, warning
from builder.messages import _
from builder.workspace import is_system_litter


@dataclass(frozen=True, slots=True)
class Audit:
    """What `verify` checked in one provider's archive: counts, last hash and certificates."""

    provider: str
    head: str | None
    """The hash of the ledger's last entry. Keep a copy of it elsewhere."""
    entries: int
    versions: int
    files: int
    seals: int
    sealers: tuple[Sealer, ...]


def verify(storage: ArchiveStorage) -> tuple[Audit, list[Finding], Ledger]:
    """Check every file and seal of a provider's archive against its ledger.

    Returns what was checked, the problems found, and the ledger. It needs no lock: if a writer
    changes the ledger meanwhile, it checks again.
    """
    while True:
        ledger = storage.read_ledger()
        audit, findings = _audit(storage, ledger)
        if storage.read_ledger().content == ledger.content:
            return audit, findings, ledger


def _audit(storage: ArchiveStorage, ledger: Ledger) -> tuple[Audit, list[Finding]]:
    findings = list(ledger.findings)
    rules = {finding.rule for finding in findings}
    if rules & {"newer-format", "ledger-conflict"}:
        return Audit(storage.provider_id, None, 0, 0, 0, 0, ()), findings
    releases = replay(ledger.events, storage.folder)
    findings += _check_folder(storage, ledger)
    # An unreadable entry may be the one that records a bag, or its pruning.
    unreadable = bool(rules & {"ledger-changed", "missing-file"})
    if not unreadable:
        findings += storage.unrecorded(ledger)
    kept = [release for release in releases if not release.pruned]
    sealers: list[Sealer] = []
    for release in kept:
        if release.path.is_dir():
            faults = list(check_bag(storage, release))
            findings += faults or _check_seals(storage, release, sealers)
        elif not unreadable:
            message = _("The release of {day} is missing. Restore it from git or a backup.")
            text = message.format(day=release.effective_from)
            findings.append(error("missing-release", text, storage.origin(release.path.name)))
    findings += _leftovers(storage, ledger, releases)
    if not rules:
        findings += [*gaps(releases), *clock_warnings(storage.provider_id, ledger.events, releases)]
    audit = Audit(
        provider=storage.provider_id,
        head=ledger.head,
        entries=len(ledger.events),
        versions=len(kept),
        files=sum(len(release.hashes) for release in kept),
        seals=len(sealers),
        sealers=tuple(dict.fromkeys(sealers)),
    )
    return audit, findings


def _check_folder(storage: ArchiveStorage, ledger: Ledger) -> Iterator[Finding]:
    """An error for each missing, extra or changed file beside the bags and the ledger."""
    present = {
        path.name: path
        for path in storage.folder.glob("*")
        if path.name != LEDGER and not BAG_NAME.fullmatch(path.name)
    }
    expected = {
        name: sha256(content)
        for name, content in GIT_FILES.items()
        if ledger.content or name in present
    }
    return _compare(storage, "", expected, present)


def check_bag(storage: ArchiveStorage, release: Release) -> Iterator[Finding]:
    """An error for each file of a release's bag that is missing, extra or changed.

    The ledger's hashes cover the manifests too, so those cannot be edited to match.
    """
    present = {}
    for folder, folders, files in os.walk(release.path):
        links = (name for name in folders if Path(folder, name).is_symlink())
        for path in (Path(folder, name) for name in (*files, *links)):
            present[composed(path.relative_to(release.path).as_posix())] = path
    return _compare(storage, f"{release.path.name}/", release.hashes, present)


def _compare(
    storage: ArchiveStorage, prefix: str, expected: Mapping[str, str], present: Mapping[str, Path]
) -> Iterator[Finding]:
    """An error for each difference between the `expected` hashes and the `present` files."""
    for name in sorted({*expected, *present}):
        # Version 0.1.0 archived a desktop.ini among the sources, which git then left out.
        if is_system_litter(name):
            continue
        origin = storage.origin(prefix + name)
        if name not in present:
            message = _("This file is missing. Restore it from git or a backup.")
            yield error("missing-file", message, origin)
        elif name not in expected:
            message = _("This was never archived. Move it out of the archive.")
            yield error("extra-file", message, origin)
        elif _hash(present[name]) != expected[name]:
            message = _("This file was changed or cannot be read. Restore it from git or a backup.")
            yield error("file-changed", message, origin)


def _hash(path: Path) -> str | None:
    try:
        return None if path.is_symlink() else file_hash(path)
    except OSError:
        return None


def _check_seals(
    storage: ArchiveStorage, release: Release, sealers: list[Sealer]
) -> Iterator[Finding]:
    """Check the seals of the PDFs that this tool made, adding each certificate to `sealers`."""
    for name in () if release.added else release.hashes:
        if not name.endswith(".pdf") or name.startswith("data/sources/"):
            continue
        try:
            pdf = (release.path / name).read_bytes()
        except FileNotFoundError:  # Pruned just now, so the ledger will be read again.
            return
        if not is_sealed(pdf):
            continue
        if not can_seal():
            message = _("The seals were not checked. Install aszf with its seal extra.")
            yield warning("seal", message, storage.origin(release.path.name))
            return
        if sealer := check_seal(pdf):
            sealers.append(sealer)
        else:
            message = _("The seal does not match this file. Restore it from git or a backup.")
            yield error("seal", message, storage.origin(f"{release.path.name}/{name}"))


def _leftovers(
    storage: ArchiveStorage, ledger: Ledger, releases: list[Release]
) -> Iterator[Finding]:
    """A warning for each bag folder that an interrupted command left behind."""
    bags = [release.path.name for release in releases if release.pruned]
    for bag in (*bags, *storage.leftovers(ledger)):
        if (storage.folder / bag).exists():
            message = _(
                "An unfinished command left this folder, which is no part of the archive. Run "
                "that command again before you commit."
            )
            yield warning("unfinished", message, storage.origin(bag))
