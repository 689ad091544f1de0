"""Rewriting the pending versions without one release's changes, or with them again."""

from archive.store import Archive, Release
from archive.store.naming import name_of
from aszf.workflows.release.adopted import terms_before, with_adopted_prices
from aszf.workflows.release.merging import SourcedTerms, carry, refuse_building_on
from aszf.workflows.statements import consolidated_with
from builder.findings import Refusal, error
from builder.messages import _


def versions_without(archive: Archive, release: Release) -> list[SourcedTerms]:
    """Return the versions that other releases still need, with this release's changes taken out."""
    if release.added:
        return []
    day = release.effective_from
    dates = {one.effective_from for one in archive.announcements() if one != release}
    versions = [one for one in archive.versions() if one.effective_from in dates]
    versions = [one for one in versions if one.effective_from >= day]
    if not versions:
        return []
    made, base = _sides(archive, release)
    sums = _gave_later_totals(archive, release) or not _following(archive, release)
    try:
        refuse_building_on(archive, base.terms, made.terms, _following(archive, release))
        return [carry(made, base, SourcedTerms.of(one), sums=sums) for one in versions]
    except Refusal as refused:
        names = [name_of(one, archive.releases()) for one in reversed(_following(archive, release))]
        message = _(
            "Another release builds on that of {day}, so aszf cannot take its changes out of the "
            "later text. Withdraw the others first, from the last ({names}), and reinstate those "
            "that can stand alone. Or leave it, and release a correction."
        ).format(day=day, names=", ".join(names))
        raise Refusal(*refused.findings, error("later-release", message)) from None


def versions_with(archive: Archive, release: Release) -> list[SourcedTerms]:
    """Return the versions from a withdrawn release's date on, with its changes put back.

    The version of its own date is left out where the release's own bag can serve again.
    """
    day, in_force = release.effective_from, archive.in_force(release.effective_from)
    later = [one for one in archive.versions() if one.effective_from > day]
    # Its own bag is still right if it follows the same text, and holds that redline.
    unchanged = in_force is None or in_force.path.name == release.base
    versions = later if unchanged or in_force is None else [in_force, *later]
    if release.baseline or not versions:
        return []
    made, base = _sides(archive, release)
    sums = _gave_later_totals(archive, release)
    try:
        refuse_building_on(archive, base.terms, made.terms, _following(archive, release))
        return [
            carry(
                base,
                made,
                with_adopted_prices(SourcedTerms.of(one), base).dated(max(day, one.effective_from)),
                sums=sums,
            )
            for one in versions
        ]
    except Refusal as refused:
        message = _(
            "The releases that stand now overlap that of {day}, or lack what it built on. "
            "Withdraw or reinstate those first, or announce its changes again with `aszf release`."
        )
        raise Refusal(*refused.findings, error("later-release", message.format(day=day))) from None


def _following(archive: Archive, release: Release) -> list[Release]:
    place = (release.effective_from, release.entry)
    return [one for one in archive.announcements() if (one.effective_from, one.entry) > place]


def _gave_later_totals(archive: Archive, release: Release) -> bool:
    """Whether the release was made after every release that takes effect after it.

    Their notices then state bundle totals without its changes, and its own notice restated them.
    """
    following = _following(archive, release)
    return bool(following) and all(one.entry < release.entry for one in following)


def _sides(archive: Archive, release: Release) -> tuple[SourcedTerms, SourcedTerms]:
    """Return the release's terms and those that it changed, both with the same prices adopted."""
    made, base = SourcedTerms.of(release), SourcedTerms.of(archive.bag(release.base))
    if later := consolidated_with(archive, release):
        if terms_before(archive, release).prices != base.terms.prices:
            base = with_adopted_prices(base, SourcedTerms.of(archive.bag(later[-1].base)))
    elif _following(archive, release):
        # Taking back the first release after `prices adopt` must leave the plans to the others.
        base = with_adopted_prices(base, made)
    return made, base
