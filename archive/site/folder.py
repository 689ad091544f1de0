"""Writes the site's files to a folder, which a web server may be serving meanwhile."""

import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from pathlib import Path

from archive.site.editions import public_files
from archive.store import Archive
from builder.files.atomic import write_file
from builder.files.outputs import KEPT, RECORD, OutputFolder, file_hash
from builder.findings import Finding
from builder.law import deadlines

_LIVE_MARKER = ".real-day"
"""The marker file of a folder whose site was built without `--today`, and so may be live."""


def publish(
    archive: Archive,
    folder: Path,
    files: Mapping[str, bytes],
    rehearsal: bool,
    really_public: Sequence[date],
) -> list[Finding]:
    """Write the site's files, and delete those that earlier runs wrote and it does not need.

    A `rehearsal` is a run with `--today`. In a folder that may be live, it deletes no version whose
    date is in `really_public`.
    """
    kept = archive.workspace.build / archive.provider_id / KEPT / "site"
    output = OutputFolder(folder, kept, folder / RECORD)
    unrecorded = not output.recorded()
    built_for = _built_for(folder) if unrecorded else None
    if not (folder / _LIVE_MARKER).exists() and (not rehearsal or _was_real(folder, built_for)):
        write_file(folder / _LIVE_MARKER, "")
    protected: tuple[str, ...] = ()
    if (folder / _LIVE_MARKER).exists() and rehearsal:
        protected = ("aszf.", *(f"{day}/" for day in really_public))
    return output.write(
        files,
        earlier=_own_unrecorded_files(archive, folder, built_for is not None) if unrecorded else (),
        stays=lambda name: name.startswith(protected),
    )


def _built_for(folder: Path) -> date | None:
    """The day for which the site in `folder` was built; None if the folder holds no site."""
    try:
        return date.fromisoformat(json.loads((folder / "versions.json").read_bytes())["as_of"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _was_real(folder: Path, built_for: date | None) -> bool:
    """Whether the site in `folder` was written on the very day that it was built for."""
    if built_for is None:
        return False
    written = (folder / "versions.json").stat().st_mtime
    return datetime.fromtimestamp(written, deadlines.BUDAPEST).date() == built_for


def _own_unrecorded_files(
    archive: Archive, folder: Path, has_site: bool
) -> Iterator[tuple[str, str]]:
    """The name and hash of each file that this tool wrote in a site folder that has no record.

    Version 0.1.0 kept no record. Documents are recognised by their hashes in the ledger, and pages
    by text that they contain, such as the hash of their PDF.
    """
    marks = [(name, 'href="site.css"') for name in ("index.html", "history.html") if has_site]
    if has_site:
        marks.append(("offers.json", '"as_of": '))
    for release in archive.releases():
        hashes = public_files(release)
        for name, digest in hashes.items():
            for place in (f"{release.effective_from}/{name}", name):
                if file_hash(folder / place) == digest:
                    yield place, digest
        page = f"{release.effective_from}/index.html"
        if "aszf.pdf" in hashes:
            marks.append((page, hashes["aszf.pdf"]))
        if has_site:
            marks.append((page, '../site.css"'))
        marks.append(
            (f"{release.effective_from}/text.html", 'class="history" href="../history.html')
        )
    names = [name for name, mark in marks if _holds(folder / name, mark)]
    if has_site:
        logos = (path.name for path in folder.glob("logo.*"))
        names += (name for name in logos if _holds(folder / "index.html", f'"{name}"'))
        names += ("versions.json", "feed.xml")
    yield from ((name, file_hash(folder / name)) for name in names)


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and text.encode() in path.read_bytes()
