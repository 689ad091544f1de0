"""The extract of changes and the cover letter that go to the NMHH (Eszr. 10. § (2), (3))."""

from dataclasses import replace
from datetime import date

from builder.library.wording import load_phrases
from builder.model import Document, Inlines, text
from builder.resolve import compose
from builder.workspace import Workspace
from notify.assessment.assessed import RENUMBERING, Amendment, Assessment
from notify.assessment.audience import Audience
from notify.assessment.variants import GENERAL, AssessedVariant
from notify.notice.letter import notice_parts, shared_values
from notify.notice.phrasing import Phrasing, unpunctuated
from notify.notice.places import place
from notify.notice.plan_names import distinct_names
from notify.redline import redline


def write_pack(workspace: Workspace, assessment: Assessment, today: date) -> dict[str, Document]:
    """The extract of changes and the cover letter for the NMHH, by file name.

    The consolidated text that is filed with them is the released one, and is not made here.
    """
    comparison = assessment.comparison
    terms = comparison.new
    say = Phrasing.load(workspace, terms.provider.id)
    everything = AssessedVariant(GENERAL, (), assessment.amendments)
    audience = Audience.of(comparison.old, terms)
    audience = replace(audience, names={**audience.names, **distinct_names(comparison, say)})
    changed = [change for change in comparison.changes if change.kind != "renumbered"]
    marked = redline(comparison, changed, load_phrases("redline", workspace, terms.provider.id))
    rows = [_overview_row(amendment, audience, say) for amendment in assessment.amendments]
    slots = notice_parts(comparison, everything, say) | {
        "overview": (say.table("header.overview", rows),),
        "redline": marked.body if changed else (),
    }
    values = {
        **shared_values(terms, slots),
        "dated": today,
        "previous": comparison.old.effective or "",
        "new_service": assessment.kind != "change",
        "new_contracts": assessment.kind == "new-contracts",
        "may_terminate": everything.may_terminate,
    }
    extract = compose(workspace, terms, "nmhh-extract", "report", values, slots)
    return {
        "extract": replace(extract, assets={**marked.assets, **extract.assets}),
        "cover-letter": compose(workspace, terms, "nmhh-letter", "notice", values, slots),
    }


def _overview_row(amendment: Amendment, audience: Audience, say: Phrasing) -> list[Inlines]:
    """An amendment's row in the extract's overview: where, what, who is affected, consequence."""
    if amendment.id == RENUMBERING:
        where, what = say("overview.several"), say("overview.renumbered")
    elif amendment.changes:
        change = amendment.changes[0]
        where, what = place(change, say), say(f"overview.{change.kind}")
        if change.row and amendment.title:
            where = say("place.row", place=where, row=unpunctuated(amendment.title))
    else:
        where, what = say("place.plan_data"), say("overview.modified")
    if not amendment.binds:
        who = say("overview.nobody")
    elif amendment.plans and not (audience.names and audience.names.keys() <= {*amendment.plans}):
        who = ", ".join(dict.fromkeys(map(audience.name_of, amendment.plans)))
    elif len(amendment.services) < len(audience.services) and amendment.services:
        who = ", ".join(say(f"service.{service}") for service in amendment.services)
    else:
        who = say("overview.all")
    consequence = say(f"consequence.{amendment.consequence}")
    return [text(where), text(amendment.description or what), text(who), text(consequence)]
