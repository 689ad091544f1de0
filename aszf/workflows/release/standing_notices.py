"""Checking that the notices of pending releases stay true when their versions are rewritten.

An interim release, a withdrawal and a reinstatement all rewrite the later versions.
"""

from collections.abc import Iterator, Mapping, Sequence

from archive.store import Archive, Release
from aszf.workflows.release.adopted import terms_before
from aszf.workflows.release.merging import SourcedTerms
from builder.findings import Finding, error, warning
from builder.messages import _
from builder.model import Document
from notify.assessment.amendments import group_into_amendments
from notify.assessment.assessed import RENUMBERING
from notify.delivery.notices import NoticeIndex, load_index
from notify.diff import Comparison, compare
from notify.diff.price_list import succession_changes
from notify.diff.redirected import redirected_in


def review_notices(
    archive: Archive,
    announcements: Sequence[Release],
    previous: Document | None,
    versions: Sequence[SourcedTerms],
    cause: Comparison,
) -> Iterator[Finding]:
    """Yield a finding where rewriting the pending `versions` makes an earlier notice wrong.

    `previous` is the text before the first of `versions`. `cause` holds the changes that are being
    added to them or taken out.
    """
    for version in versions:
        terms = version.terms
        own = [one for one in announcements if one.effective_from == terms.effective]
        if previous and own:
            now, then = compare(previous, terms), [announced(archive, one) for one in own]
            standing = [one for one in archive.versions() if one.effective_from == terms.effective]
            made = [compare(one.document(), terms) for one in standing]
            yield from _redirected([now, *made], [cause, *then])
        if previous and any(_index(one) for one in own):
            yield from _renumbered(then, now)
            concerned = set().union(*map(_concerned, then))
            existing = then[0].old.prices
            for plan in sorted(
                (_concerned(now) - concerned) & {*existing.plans, *existing.options}
            ):
                yield _untold(existing.name_of(plan), terms)
            for release, told in zip(own, then, strict=True):
                yield from _other_successors(release, told, now, alone=len(own) == 1)
        previous = terms


def announced(archive: Archive, release: Release) -> Comparison:
    """Return the changes that an archived release announced."""
    return compare(terms_before(archive, release), release.document())


def moved_into_pending(
    successors: Mapping[str, str], terms: Document, pending: Sequence[Release]
) -> Iterator[Finding]:
    """Refuse moving subscribers to a plan with a pending change of which they were not told."""
    for release in pending:
        index = _index(release)
        variants = {plan: variant for plan, _name, variant in index.plans} if index else {}
        for plan, successor in successors.items():
            if variants.get(successor) and variants.get(plan) != variants[successor]:
                yield _untold(terms.prices.plans[plan].name, release.document())


def _index(release: Release) -> NoticeIndex | None:
    index = load_index(release.read, str(release.path)) if release.has("notices.json") else None
    return index if index and index.required else None


def _concerned(comparison: Comparison) -> set[str]:
    return {
        plan
        for one in group_into_amendments(comparison)
        if one.id != RENUMBERING
        for plan in one.plans
    }


def _other_successors(
    release: Release, then: Comparison, now: Comparison, *, alone: bool
) -> Iterator[Finding]:
    """Refuse where a removed plan's successor would differ from what its subscribers were told."""
    index = _index(release)
    for plan, successor in index.successors.items() if index else ():
        lists = now.old.prices, now.new.prices
        told = list(succession_changes(then.old.prices, then.new.prices, plan, successor))
        # A supplementary notice may have changed the successor since.
        if alone and (
            plan not in lists[0].plans
            or successor not in lists[1].plans
            or list(succession_changes(*lists, plan, successor)) != told
        ):
            yield _untold(then.old.prices.plans[plan].name, now.new)


def _untold(plan: str, terms: Document) -> Finding:
    message = _(
        'The change of {day} would then alter "{plan}" in a way that its notice did not tell '
        "those subscribers. Make this change for {day} or later, or withdraw that release first."
    )
    return error("untold-subscribers", message.format(day=terms.effective, plan=plan))


def _redirected(made: Sequence[Comparison], judged: Sequence[Comparison]) -> Iterator[Finding]:
    """Refuse a typed reference that would lead to different clauses before and after a date."""
    message = _(
        'The typed reference "{words}" would lead to another clause before {day} than from that '
        "day. Write it as a live reference, like [@id], or give the changes one date."
    )
    for words in sorted(_typed_redirections(made) - _typed_redirections(judged)):
        yield error("redirected-reference", message.format(words=words, day=made[0].new.effective))


def _typed_redirections(comparisons: Sequence[Comparison]) -> set[str]:
    pairs = ((change, one) for one in comparisons for change in one.changes)
    return {found.words for pair in pairs for found, _origin in redirected_in(*pair) if found.typed}


def _renumbered(then: Sequence[Comparison], now: Comparison) -> Iterator[Finding]:
    """Warn where a pending notice cites clause numbers that have changed since it was written."""
    current = _citations(now)
    cited = (pair for one in then for pair in _citations(one).items())
    moved = [f"{old} → {current[key]}" for key, old in cited if current.get(key, old) != old]
    if moved:
        message = _(
            "The notice for {day} stands as it was written, but clauses that it cites now have "
            "other numbers ({numbers}). The redline on the site has the new ones."
        )
        numbers = ", ".join(list(dict.fromkeys(moved))[:5])
        yield warning("renumbered-notice", message.format(day=now.new.effective, numbers=numbers))


def _citations(comparison: Comparison) -> dict[tuple[str, ...], str]:
    return {
        (one.kind, *filter(str.isalpha, f"{one.old_text} {one.new_text}".split())): one.citation
        for one in comparison.changes
        if one.kind != "renumbered"
    }
