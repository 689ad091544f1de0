"""One bag of the archive, as the ledger's events add up to it.

A bag can be an *announcement*, a *version* or both. An announcement is a set of changes with its
date, notice and campaign; it stands until it is withdrawn. A version is the consolidated text from
a day on; it stands until another bag replaces it as the text of that day.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from archive.store.ledger import Step, sha256
from builder.findings import Origin, refusal
from builder.messages import _
from builder.workspace import Workspace

if TYPE_CHECKING:
    from builder.model import Document
    from builder.settings.provider import Provider


@dataclass(frozen=True, slots=True)
class Hold:
    """A bar on deletion, during a dispute."""

    bag: str
    """Empty where it covers every version, later ones included."""
    reason: str
    since: date


@dataclass(frozen=True, slots=True)
class RecordedStep:
    """That a release was published or filed, or that subscribers were told of its withdrawal."""

    step: Step
    day: date
    reference: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Release:
    provider: str
    path: Path
    """The bag. Its name is unique, even where a withdrawn release's date was used again."""
    effective_from: date
    effective_to: date | None
    """The last day in force; None while nothing follows it, and for a withdrawn release.

    A replaced bag has that of the version which replaced it, and is kept as long.
    """
    stated_to: date | None
    """The last day where the ledger states it, instead of the next version implying it."""
    released_on: date
    """The day that the rules were judged on."""
    recorded: datetime
    """The real time."""
    baseline: bool
    added: bool
    """A PDF from before this tool, without a stored document or sources."""
    commit: str
    hashes: Mapping[str, str] = field(repr=False, hash=False)
    withdrawn_on: date | None = None
    pruned_on: date | None = None
    holds: tuple[Hold, ...] = ()
    consolidated: bool = False
    """A version only: it holds what other bags announced."""
    replaced: bool = False
    """It is no longer the text of its date. What it announced still stands."""
    number: int = 0
    """Its place among the announcements ever made for its date, from 1."""
    entry: int = 0
    """The position of its ledger entry."""
    base: str = ""
    """The bag of the version that it changed."""
    after: date | None = None
    """The date of the last version when it was made, which its change files name."""
    steps: tuple[RecordedStep, ...] = ()

    @property
    def is_version(self) -> bool:
        """Whether it is the text in force from its date."""
        return not (self.withdrawn or self.replaced)

    @property
    def is_announcement(self) -> bool:
        """Whether `release` made it. It may have been withdrawn since."""
        return not (self.added or self.consolidated)

    def step(self, step: Step) -> RecordedStep | None:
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
        """Whether it was released with `name` under data/."""
        return f"data/{name}" in self.hashes

    def require_files(self) -> None:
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
        """The bytes of data/`name`, which must be the ones that were released."""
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
        """The resolved terms, as released."""
        from builder.model.stored import load_document

        self._require_text()
        return load_document(self.read("document.json"), str(self.file("document.json")))

    def settings(self) -> "Provider":
        """The provider's settings, as released. It is far quicker than `document`."""
        from builder.model.stored import load_provider_settings

        self._require_text()
        return load_provider_settings(self.read("document.json"), str(self.file("document.json")))

    def sources(self) -> Workspace:
        """The sources that it was built from, to read and never to write."""
        self._require_text()
        return Workspace(self.file("sources"))

    def _require_text(self) -> None:
        if self.added:
            message = _(
                "The version of {day} was added as a PDF, without its clauses or sources. "
                "Use the file itself: {path}"
            ).format(day=self.effective_from, path=self.file("aszf.pdf"))
            raise refusal("not-archived", message)
