"""The notice of a withdrawal, and the letter about it to the NMHH."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from archive.store import Archive, Release
from aszf.workflows.release import archived_assessment
from aszf.workflows.release.copies import write_withdrawal
from aszf.workflows.release.corrections import fee_bullets, notice_line_key
from aszf.workflows.timeline import release_timeline
from builder.files.system_errors import system_reason
from builder.findings import Finding, warning
from builder.messages import _
from builder.render import render
from builder.render.look import load_look
from builder.resolve import compose
from notify.assessment.variants import GENERAL, AssessedVariant, variants
from notify.diff import Comparison
from notify.notice.letter import notice_parts, shared_values
from notify.notice.phrasing import Phrasing


def withdrawal_papers(
    archive: Archive,
    release: Release,
    today: date,
    told: bool,
    enclosed: dict[str, bytes],
    remaining: Comparison | None,
) -> dict[str, bytes]:
    """The notice for subscribers, if the release had one, and the letter to the NMHH.

    `remaining` is what the other releases of its date still change.
    """
    assessment = archived_assessment(archive, release) if release.has("notices.json") else None
    if assessment is None:
        return {}
    # Who writes, and how to reach them, is what applies today.
    in_force = archive.in_force(today)
    sender = in_force if in_force and not in_force.added else archive.bag(release.base)
    terms = replace(sender.document(), effective=release.effective_from)
    sources = sender.sources()
    general = next(iter(variants(assessment)), AssessedVariant(GENERAL, (), assessment.amendments))
    say = Phrasing.load(sources, release.provider)
    parts = notice_parts(assessment.comparison, general, say)
    own_fees = {notice_line_key(fee) for fee in assessment.comparison.fees}
    fees = [fee for fee in remaining.fees if notice_line_key(fee) in own_fees] if remaining else []
    slots = {
        "headlines": parts["headlines"],
        "restored": fee_bullets(fees, remaining, say) if remaining else (),
    }
    filed, required = release.step("filed"), release_timeline(release).notify_by is not None
    others = [one for one in archive.announcements() if one.path != release.path]
    values = {
        **shared_values(terms, slots),
        "announced": release.released_on,
        "dated": today,
        "others": any(one.effective_from > today for one in others),
        "same_day": any(
            one.effective_from == release.effective_from and release_timeline(one).notify_by
            for one in others
        ),
        "reference": filed.reference if filed else "",
        "notified": told,
        "consolidated": bool(enclosed),
    }
    papers: dict[str, tuple[str, tuple[str, ...]]] = {
        "nmhh/cover-letter": ("nmhh-withdrawal", ("pdf", "docx"))
    }
    if required:
        papers["notice"] = ("withdrawal", ("pdf", "docx", "html", "txt"))
    own = archive.workspace.provider_folder(release.provider).is_dir()
    look, files = load_look(sources, terms.provider), dict(enclosed)
    for stem, (wording, forms) in papers.items():
        paper = compose(
            archive.workspace if own else sources, terms, wording, "notice", values, slots
        )
        files |= {f"{stem}.{form}": render(paper, look, form) for form in forms}
    return files


def write_papers(
    archive: Archive, release: Release, files: dict[str, bytes]
) -> tuple[Path | None, list[Finding]]:
    """Write the papers under build/. A failure is a warning, since the step is already recorded."""
    try:
        return write_withdrawal(archive.workspace, release, files)
    except OSError as fault:
        message = _(
            "This is recorded, but the withdrawal's papers under build/ could not be written or "
            "removed ({reason}). To get them, reinstate the release and withdraw it again."
        )
        return None, [warning("no-working-copy", message.format(reason=system_reason(fault)))]
