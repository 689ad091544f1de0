"""`Release`: the state of one bag (a stored folder of released files) of the archive.

The state is the result of replaying the ledger's events. A bag can be an *announcement*, a
*version* or both. An announcement is a set of changes with its date, notice and campaign; it is
valid until it is withdrawn. A version is the full text of the terms from a day on; it is valid
until another bag replaces it as the text of that day.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from archive.store.ledger import ReleaseStep, sha256
from builder.findings import Origin, refusal
from builder.messages import _
from builder.workspace import Workspace

if TYPE_CHECKING:
    from builder.model import Document
    from builder.settings.provider import Provider


@dataclass(frozen=True, slots=True)
class Hold:
    """A legal hold: it forbids deleting archived versions, as during a dispute."""

    bag: str
    """The name of the held bag; "" where the hold covers every version, later ones included."""
    reason: str
    since: date


@dataclass(frozen=True, slots=True)
class RecordedStep:
    """A record of something that was done about a release outside the tool, with its day.

    The release was published or filed, or subscribers were told of its withdrawal.
    """

    step: ReleaseStep
    day: date
    reference: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Release:
    """One bag of the archive: its dates, its state in the ledger, and access to its files.

    The bag is a version of the terms, an announcement of changes, or both.
    """

    provider: str
    path: Path
    """The bag's folder. Its name is unique, even where a withdrawn release had the same date."""
    effective_from: date
    effective_to: date | None
    """The last day in force; None while no later version follows, and for a withdrawn release.

    A replaced bag has the last day of the version that replaced it, and is kept equally long.
    """
    stated_to: date | None
    """The last day in force as the ledger states it; None if only the next version implies it."""
    released_on: date
    """The day that counted as today when the release was checked against the legal deadlines."""
    recorded: datetime
    """The clock time at which the ledger entry was written, whatever `--today` said."""
    baseline: bool
    """Whether this is the provider's first release, which needed no notice."""
    added: bool
    """Whether this is a PDF from before this tool, added without a stored document or sources."""
    commit: str
    """The git commit of the sources that were released; "" if none was recorded."""
    hashes: Mapping[str, str] = field(repr=False, hash=False)
    """The SHA-256 of each released file, by its path in the bag."""
    withdrawn_on: date | None = None
    pruned_on: date | None = None
    holds: tuple[Hold, ...] = ()
    consolidated: bool = False
    """Whether this bag only holds a text with the changes of other bags, and announces nothing."""
    replaced: bool = False
    """Whether a later bag took over as the text of this date. Its announcement stays valid."""
    number: int = 0
    """Which announcement this is for its date, from 1, counting withdrawn ones; else 0."""
    entry: int = 0
    """The position in the ledger, from 1, of the entry that stored this bag."""
    base: str = ""
    """The name of the bag whose version this release changed; "" if there was none."""
    after: date | None = None
    """The effective date of the latest version on record when this release was made.

    The release's change files name that date.
    """
    steps: tuple[RecordedStep, ...] = ()

    @property
    def is_version(self) -> bool:
        """Whether this bag is the text in force from its date: neither withdrawn nor replaced."""
        return not (self.withdrawn or self.replaced)

    @property
    def is_announcement(self) -> bool:
        """Whether `aszf release` made this bag, which is so unless it is added or consolidated.

        It stays true after a withdrawal.
        """
        return not (self.added or self.consolidated)

    def step(self, step: ReleaseStep) -> RecordedStep | None:
        return next((one for one in self.steps if one.step == step), None)

    @property
    def withdrawn(self) -> bool:
        return self.withdrawn_on is not None

    @property
    def pruned(self) -> bool:
        return self.pruned_on is not None

    def applies_on(self, day: date) -> bool:
        return self.is_version and self.effective_from <= day <= (self.effective_to or date.max)

    def has(self, name: str) -> bool:
        """Whether the file `name` was among the files released in the bag's data/ folder."""
        return f"data/{name}" in self.hashes

    def require_files(self) -> None:
        """Refuse if the bag's files were pruned."""
        if self.pruned:
            message = _(
                "The version of {day} was pruned on {pruned}, and the ledger keeps only its "
                "hashes. Look for its files in git's history or a backup."
            ).format(day=self.effective_from, pruned=self.pruned_on)
            raise refusal("pruned", message, Origin(str(self.path)))

    def file(self, name: str) -> Path:
        self.require_files()
        return self.path / "data" / name

    def read(self, name: str) -> bytes:
        """Read the file `name` in the bag's data/ folder, refusing one that was altered."""
        path = self.file(name)
        if not self.has(name):
            message = _('The version of {day} holds no "{name}". Choose another version.')
            message = message.format(day=self.effective_from, name=name)
            raise refusal("not-archived", message, Origin(str(self.path)))
        content = path.read_bytes() if path.is_file() else None
        if content is None or sha256(content) != self.hashes[f"data/{name}"]:
            message = _(
                "This file is missing or differs from what was released. Run `aszf archive "
                "verify`, then restore it from git or a backup."
            )
            raise refusal("file-changed", message, Origin(str(path)))
        return content

    def document(self) -> "Document":
        """Load the released terms as a document tree."""
        from builder.model.stored import load_document

        self._require_text()
        return load_document(self.read("document.json"), str(self.file("document.json")))

    def settings(self) -> "Provider":
        """Load the provider's settings as they were released. It is far quicker than `document`."""
        from builder.model.stored import load_provider_settings

        self._require_text()
        return load_provider_settings(self.read("document.json"), str(self.file("document.json")))

    def sources(self) -> Workspace:
        """The bag's copy of the sources that it was built from, as a workspace for reading only."""
        self._require_text()
        return Workspace(self.file("sources"))

    def _require_text(self) -> None:
        if self.added:
            message = _(
                "The version of {day} was added as a PDF, without its clauses or sources. "
                "Use the file itself: {path}"
            ).format(day=self.effective_from, path=self.file("aszf.pdf"))
            raise refusal("not-archived", message)
