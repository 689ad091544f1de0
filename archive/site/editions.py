"""What the site publishes of a version."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from archive.retention import Version
from archive.store import Release
from builder.files.names import summary_file
from builder.model import Document

_PUBLIC = re.compile(r"data/((aszf|notice|redline)\.(pdf|html|docx)|summaries/[^/]+\.pdf)")
"""The files of a bag that the site publishes: not the sources, NMHH documents or data files."""


@dataclass(frozen=True, slots=True)
class SummaryLink:
    """A plan's contract summary as the site lists it; `file` is its PDF in the version's folder."""

    plan: str
    description: str
    file: str
    closed: bool


@dataclass(frozen=True, slots=True)
class Edition:
    """One version as the site publishes it: its dates, its state and its public files."""

    folder: str
    first: date
    last: date | None
    state: str
    public_until: date | None
    recorded: datetime
    files: dict[str, bytes]
    """The contents of the public files, by their name in the version's folder on the site."""
    hashes: dict[str, str]
    summaries: tuple[SummaryLink, ...]
    supplements: tuple[str, ...] = ()
    """The names of further notices for the same date, without an extension: "supplement-1"."""
    earlier: tuple[str, ...] = ()
    """The names of the texts that this version replaced on or after its first day: "earlier-1"."""


def public_files(release: Release) -> dict[str, str]:
    """The hash of each file that the site serves, by its name in the version's folder."""
    matches = ((_PUBLIC.fullmatch(name), digest) for name, digest in release.hashes.items())
    return {match[1]: digest for match, digest in matches if match}


def replaced_in_force(version: Release, releases: Sequence[Release]) -> list[Release]:
    """The bags of the same date that were already in force when `version` replaced them.

    The oldest comes first.
    """
    day = version.effective_from
    same_day = {one.path.name: one for one in releases if one.effective_from == day}
    earlier = same_day.get(version.base) if version.released_on >= day else None
    return [*replaced_in_force(earlier, releases), earlier] if earlier else []


def _served(version: Release, releases: Sequence[Release]) -> Iterator[tuple[str, Release, str]]:
    """For each public file of a version: its name on the site, its bag, and its name in the bag."""
    for name in public_files(version):
        if not name.startswith("notice."):
            yield name, version, name
    kept = [one for one in releases if not (one.withdrawn or one.pruned)]
    notified = (one for one in kept if one.effective_from == version.effective_from)
    for count, release in enumerate(one for one in notified if one.has("notice.pdf")):
        for name in (name for name in public_files(release) if name.startswith("notice.")):
            yield name.replace("notice", f"supplement-{count}") if count else name, release, name
    for count, release in enumerate(replaced_in_force(version, kept), 1):
        yield f"earlier-{count}.pdf", release, "aszf.pdf"


def edition(
    release: Release, version: Version, document: Document | None, releases: Sequence[Release]
) -> Edition:
    """Collect what the site publishes of one version.

    `releases` must be all the bags on record, since others can hold notices for the same date.
    """
    served = list(_served(release, releases))
    names = {name: bag.hashes[f"data/{stored}"] for name, bag, stored in served}
    pdfs = [name.removesuffix(".pdf") for name in names if name.endswith(".pdf")]
    plans = document.prices.plans if document else {}
    summaries = (
        SummaryLink(plan.name, plan.description, file, plan.closed)
        for plan_id, plan in plans.items()
        # The first release named every summary by the bare id.
        for file in {summary_file(plan_id), f"summaries/{plan_id}.pdf"} & names.keys()
    )
    return Edition(
        folder=release.effective_from.isoformat(),
        first=release.effective_from,
        last=release.effective_to,
        state=version.state,
        public_until=version.public_until,
        recorded=release.recorded,
        files={name: bag.read(stored) for name, bag, stored in served},
        hashes=names,
        summaries=tuple(summaries),
        supplements=tuple(name for name in pdfs if name.startswith("supplement-")),
        earlier=tuple(name for name in pdfs if name.startswith("earlier-")),
    )
