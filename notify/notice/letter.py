"""Puts the notice together: fills wording/notice.md with the generated parts for one variant."""

import re
from dataclasses import replace

from builder.model import Blocks, Document, Inline, Link, Parameter, transform_text
from builder.resolve import WordingTemplate
from builder.resolve.parameters import Values
from builder.workspace import Workspace
from notify.assessment.assessed import RENUMBERING
from notify.assessment.audience import Audience
from notify.assessment.variants import GENERAL, AssessedVariant
from notify.diff.changes import Comparison
from notify.notice.cost import cost
from notify.notice.facts import fact_sentence
from notify.notice.fee_lines import fee_lines
from notify.notice.fees import fee_tables
from notify.notice.headlines import headlines
from notify.notice.phrasing import Phrasing, bullet, with_articles
from notify.notice.pictures import with_pictures_named
from notify.notice.plan_names import distinct_names, with_distinct_names
from notify.notice.provisions import provisions
from notify.notice.reasons import exemptions, grounds
from notify.notice.renumbering import renumbering
from notify.notice.successors import plans_side_by_side


def write_notice(
    workspace: Workspace, comparison: Comparison, variant: AssessedVariant
) -> Document:
    return ChangeNoticeWriter(workspace, comparison).write(variant)


class ChangeNoticeWriter:
    """Writes the notice of a change for each variant, loading the wording only once.

    `comparison.new` must have its effective date set.
    """

    def __init__(self, workspace: Workspace, comparison: Comparison) -> None:
        self._comparison, terms = comparison, comparison.new
        self._say = Phrasing.load(workspace, terms.provider.id)
        self._wording = WordingTemplate(workspace, terms, "notice", "notice")
        self._audience = Audience.of(comparison.old, terms)
        self._names = {**self._audience.names, **distinct_names(comparison, self._say)}

    def write(self, variant: AssessedVariant) -> Document:
        terms, audience, names = self._comparison.new, self._audience, self._names
        slots = notice_parts(self._comparison, variant, self._say)
        is_general = variant.name == GENERAL
        plans = () if is_general else variant.plans
        options = [] if is_general or plans else [audience.options[key] for key in variant.options]
        # Without plan data, the tool cannot know that a provider sells no bundles.
        held = [audience.plan_services[plan] for plan in plans or audience.names]
        values = {
            **shared_values(terms, slots),
            "plan_names": with_articles(names[plan] for plan in plans) if plans else "",
            "option_names": with_articles(options) if options else "",
            "may_terminate": variant.may_terminate,
            "bundles": not held or any(len(services) > 1 for services in held),
            "numbers": not {"phone", "mobile"}.isdisjoint(
                frozenset().union(*held) if plans else audience.services
            ),
        }
        notice = self._wording.fill(values, slots)
        return replace(notice, body=transform_text(notice.body, _linked))


def _linked(node: Inline) -> Inline:
    """The node as a link if it is the `terms_url` parameter with a web address; else unchanged.

    The wording file cannot make a link out of a parameter itself.
    """
    if not isinstance(node, Parameter) or node.name != "terms_url":
        return node
    url = f"https://{node.text}" if node.text.startswith("www.") else node.text
    return Link(url, (node,)) if re.fullmatch(r"https?://\S+", url) else node


def notice_parts(
    comparison: Comparison, variant: AssessedVariant, say: Phrasing
) -> dict[str, Blocks]:
    """The generated parts of a variant's notice, by the name of their slot in the wording."""
    names = distinct_names(comparison, say)
    amendments = [
        with_distinct_names(with_pictures_named(one, comparison, say), names)
        for one in variant.amendments
        if one.id != RENUMBERING
    ]
    renumbered = [one.changes for one in variant.amendments if one.id == RENUMBERING]
    fees = [fee for one in amendments for fee in one.fees]
    # The general notice also goes to those whose plan is not known.
    lines = fee_lines(fees, comparison, say, () if variant.name == GENERAL else variant.plans)
    data = dict.fromkeys(fact for one in amendments for fact in one.facts)
    # A successor plan's speeds and allowances are in the table that compares the two plans.
    facts = dict.fromkeys(
        fact_sentence(fact, say)
        for fact in data
        if not (fact.successor and fact.fact in ("download", "upload", "allowance"))
    )
    moves = (plans_side_by_side(fact, comparison, say) for fact in data if fact.fact == "successor")
    return {
        "headlines": headlines(amendments, lines, say),
        "cost": cost(lines, amendments, say),
        "fees": fee_tables(lines, say),
        "facts": (*map(bullet, facts), *moves),
        "provisions": provisions(amendments, say, {line.place for line in lines}),
        "renumbering": renumbering(renumbered[0], comparison, say) if renumbered else (),
        "grounds": grounds(amendments, say),
        "exemptions": () if variant.may_terminate else exemptions(variant.amendments, say),
    }


def shared_values(terms: Document, slots: dict[str, Blocks]) -> Values:
    """The wording values common to the notice and the NMHH documents.

    They are the effective date, the terms' address, the provider's contacts, and `has_NAME`, which
    says whether the slot NAME has content.
    """
    assert terms.effective
    company, desk = terms.provider.company, terms.provider.contacts.customer_service
    contacts = (
        desk.address or company.postal_address or company.address,
        desk.email or company.email,
        desk.phone or company.phone,
    )
    return {
        "effective": terms.effective,
        "terms_url": company.terms_url or company.website,
        "contacts_line": "; ".join(filter(None, contacts)),
        **{f"has_{name}": bool(blocks) for name, blocks in slots.items()},
    }
