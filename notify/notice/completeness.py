"""Warns of what the notice should state, but the sources do not provide."""

from collections.abc import Iterator

from builder.findings import Finding, Origin, warning
from builder.messages import _
from builder.model import Document, clauses, passages, plain
from notify.assessment.assessed import Assessment


def omissions(assessment: Assessment) -> Iterator[Finding]:
    """Warnings that the notice lacks a web address or a ground, or is promised but not sent."""
    provider = assessment.comparison.new.provider
    if assessment.kind == "new-contracts":
        yield from _promised_notice_warning(assessment.comparison.old)
    elif not (provider.company.terms_url or provider.company.website):
        message = _(
            "The notice must say where the terms are published (Eszr. 13. § (1) d)), and can only "
            "refer to your home page. Set `website` or `terms_url` under [company]."
        )
        settings = Origin(f"aszf_source/providers/{provider.id}/provider.toml")
        yield warning("no-website", message, settings)
    needing = [amendment for amendment in assessment.amendments if amendment.needs_ground]
    if missing := sum(not (amendment.ground or amendment.basis) for amendment in needing):
        message = _(
            "The notice gives NO GROUND for {missing} of {count} changes, but a unilateral change "
            "must rest on one that the terms state (Ptk. 6:104. § (2) d)). Before releasing, "
            "run `aszf change -p {id}` and fill in `ground`. A released notice cannot be changed: "
            "if it has not gone out, first run `aszf archive withdraw`, and release again. If it "
            "has, do not withdraw it, but give the ground in a notice of your own."
        )
        message = message.format(missing=missing, count=len(needing), id=provider.id)
        yield warning("no-ground", message)


def _promised_notice_warning(terms: Document) -> Iterator[Finding]:
    """A warning if the terms promise a notice of every change except a new service.

    The first clause library says so, although the law needs none for new contracts only.
    """
    held = tuple(clause for clause in clauses(terms.body) if clause.id == "uj-szolgaltatas")
    if any("egyedül akkor" in plain(content) for _holder, content in passages(held)):
        message = _(
            "The law needs no notice of this release, but your terms promise one for everything "
            "except a new service ({clause}). Have a lawyer confirm that it concerns no "
            "subscriber, and correct that clause."
        )
        yield warning("promised-notice", message.format(clause=held[0].citation))
