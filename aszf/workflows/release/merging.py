"""Applying the edits between two versions to a third one's sources, and checking the result."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import PurePosixPath

from archive.store import Archive, Release
from builder.checks import check_provider
from builder.findings import NOWHERE, Finding, Origin, Refusal, error
from builder.merge.checking import mismatched_changes, overlapping_changes
from builder.merge.trees import Tree, merge_trees, temporary_workspace
from builder.messages import _
from builder.model import Document
from builder.workspace import is_system_litter

_SOURCES = "data/sources/"
_NAMED = 5


@dataclass(frozen=True, slots=True)
class SourcedTerms:
    """A version's terms, with the sources that they come from."""

    terms: Document
    tree: Tree

    @classmethod
    def of(cls, release: Release) -> "SourcedTerms":
        """Load a release's terms and sources. The terms are the stored ones, not resolved again."""
        terms = release.document()
        tree = {
            name.removeprefix(_SOURCES): release.read(name.removeprefix("data/"))
            for name in release.hashes
            if name.startswith(_SOURCES) and not is_system_litter(name)
        }
        return cls(terms, tree)

    def dated(self, day: date) -> "SourcedTerms":
        return replace(self, terms=replace(self.terms, effective=day))


def carry(
    before: SourcedTerms, after: SourcedTerms, onto: SourcedTerms, *, sums: bool = False
) -> SourcedTerms:
    """Apply the edits that lead from `before` to `after` to `onto`, which keeps its date.

    Refuses with a finding for each place where that cannot be done. With `sums`, a bundle's total
    may change by another amount in `onto` than it did in `after`.
    """
    merged, conflicts = merge_trees(*(_terms_only(one.tree) for one in (before, onto, after)))
    if conflicts:
        raise Refusal(*(shared_place(one.subject, one.origin) for one in conflicts[:_NAMED]))
    made = resolved(with_change_files(merged, after.tree), onto.terms)
    refuse_shared(
        mismatched_changes((before.terms, after.terms), (onto.terms, made.terms), sums=sums)
    )
    return made


def refuse_building_on(
    archive: Archive, before: Document, after: Document, others: Sequence[Release]
) -> None:
    """Refuse if the edits from `before` to `after` touch what one of `others` announced.

    Only releases that share their date are looked at: their changes can cancel out in the text of
    that date, where a merge would not see them.
    """
    dates = [one.effective_from for one in archive.announcements()]
    for other in (one for one in others if dates.count(one.effective_from) > 1):
        announced = archive.bag(other.base).document(), other.document()
        refuse_shared(overlapping_changes((before, after), announced))


def resolved(tree: Tree, like: Document) -> SourcedTerms:
    """Resolve and check the sources `tree`, for the provider and the date of `like`."""
    with temporary_workspace(tree) as workspace:
        terms, findings = check_provider(workspace, like.provider.id)
    if errors := [one for one in findings if one.severity == "error"]:
        message = _("In the version of {day}: {fault}")
        raise Refusal(
            *(
                replace(one, message=message.format(day=like.effective, fault=one.message))
                for one in errors[:_NAMED]
            )
        )
    assert terms
    return SourcedTerms(replace(terms, effective=like.effective, draft=False), tree)


def with_change_files(tree: Tree, other: Tree) -> Tree:
    """Return `tree` with the change files of `other` in place of its own, since they are not
    merged.
    """
    return {
        **_terms_only(tree),
        **{name: content for name, content in other.items() if _is_change_file(name)},
    }


def refuse_shared(names: Iterable[str]) -> None:
    if findings := [shared_place(name) for name in names]:
        raise Refusal(*findings[:_NAMED])


def shared_place(name: str, origin: Origin = NOWHERE) -> Finding:
    message = _('"{name}" is changed by both, and the two changes cannot be kept apart.')
    return error("overlapping-change", message.format(name=name), origin)


def _terms_only(tree: Tree) -> Tree:
    return {name: content for name, content in tree.items() if not _is_change_file(name)}


def _is_change_file(name: str) -> bool:
    return PurePosixPath(name).match("aszf_source/providers/*/changes/*")
