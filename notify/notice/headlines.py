"""The bullet points that open the notice and say what changes."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from builder.hungarian.spelling import join_words
from builder.model import Blocks, format_value
from notify.assessment.adverse import adverse_facts
from notify.assessment.amendments import table_key
from notify.assessment.assessed import Amendment
from notify.diff.changes import FeeChange, PlanChange
from notify.notice.facts import fact_sentence, headline_facts
from notify.notice.fee_lines import FeeLine, fee_label
from notify.notice.phrasing import Phrasing, bullet, unpunctuated, with_articles
from notify.notice.places import heading_path, number_of, place
from notify.notice.replacements import figures_differ, replacements
from notify.notice.rows import untold_cells
from notify.notice.text_headlines import text_headline

MOST_HEADLINES = 5
"""A minor change gets a headline only while the opening has fewer lines than this."""

MOST_IMPORTANT_HEADLINES = 12
"""The longer limit on the opening's lines for adverse changes, repeals and changed figures."""

MOST_NAMES = 4
"""How many plans or fees a headline names. Beyond that it speaks of them together."""

_FEE_HEADLINE_KEYS = ("new_fees", "changed_fees", "ended_fees")
# The article "a" or "az", which changes with the word after it: "a 30", "az 50"
_ARTICLE = re.compile(r"\b[Aa]z?\b")


def headlines(
    amendments: Sequence[Amendment], fee_lines: Sequence[FeeLine], say: Phrasing
) -> Blocks:
    """The bullet points that open the notice, one or a few for each amendment.

    Adverse changes and changed figures come first, so that a corrected typo cannot push them out.
    What does not fit is summed up in one line.
    """
    important = {one.id for one in amendments if _is_important(one)}
    ranked = sorted(amendments, key=lambda one: _rank(one, one.id in important))
    fees = {
        fee
        for one in ranked
        if not one.description
        for fee in one.fees
        if _is_in_list_or_table(fee)
    }
    about_fees = list(_fee_headlines([line for line in fee_lines if line.fee in fees], say))
    facts = set(
        headline_facts([fact for one in ranked if not one.description for fact in one.facts])
    )
    rows = Counter(_table(one) for one in ranked if not one.description and _needs_own_line(one))
    lines: dict[str, Amendment] = {}
    told: set[str] = set()
    for amendment in ranked:
        # A parameter changes once, however many clauses print it.
        printed = _only_parameters(amendment)
        if amendment.description or not printed or not printed <= told:
            for line in _headlines(amendment, about_fees, facts, rows[_table(amendment)], say):
                lines.setdefault(line, amendment)
        told |= printed
    shown = [
        line
        for at, (line, one) in enumerate(lines.items())
        if one.description
        or at < (MOST_IMPORTANT_HEADLINES if one.id in important else MOST_HEADLINES)
    ]
    rest = [amendment for line, amendment in lines.items() if line not in shown]
    shown = [*shown, _further_changes_line(rest, say)] if len(rest) > 1 else list(lines)
    shown += _cancelled(amendments, say)
    return tuple(map(bullet, shown or [say("headline.renumbering")]))


def _cancelled(amendments: Sequence[Amendment], say: Phrasing) -> list[str]:
    """The headlines saying that announced fee changes are called off."""
    labels = dict.fromkeys(fee_label(fee, say) for one in amendments for fee in one.cancelled)
    if len(labels) > MOST_NAMES:
        return [say("headline.many_cancelled", count=len(labels))]
    return [say("headline.cancelled", fee=label) for label in labels]


def _further_changes_line(rest: Sequence[Amendment], say: Phrasing) -> str:
    """The line for amendments that did not fit in the opening: their places, or their number."""
    places = dict.fromkeys(
        number_of(change.citation, heading_path(change), say, numbered=True) or place(change, say)
        for amendment in rest
        for change in amendment.changes[:1]
    )
    if len(places) > MOST_IMPORTANT_HEADLINES // 2 or not all(one.changes for one in rest):
        return say("headline.more", count=len(rest))
    return say("headline.further", places="; ".join(places))


def _is_important(amendment: Amendment) -> bool:
    """Whether an amendment is adverse, repeals text, or changes fees, plan data or figures.

    A figure in contact details does not count.
    """
    return bool(amendment.fees or amendment.facts or any(adverse_facts(amendment))) or any(
        (change.kind == "removed" and not change.merged_into)
        or (change.kind != "moved" and figures_differ(change.old_text, change.new_text))
        for change in amendment.changes
        if not _is_contact_data(amendment)
    )


def _rank(amendment: Amendment, is_important: bool) -> tuple[bool, ...]:
    """The sort key of an amendment in the opening: the most important sorts first."""
    return (
        not amendment.may_terminate,
        not any(adverse_facts(amendment)),
        not amendment.description,
        not (amendment.fees or amendment.facts),
        not is_important,
        all(change.kind == "moved" for change in amendment.changes),
        _is_contact_data(amendment),
    )


def _only_parameters(amendment: Amendment) -> set[str]:
    """The names of an amendment's changed parameters, if nothing else in it changed; else empty."""
    if amendment.fees or amendment.facts or len(amendment.changes) != 1:
        return set()
    change = amendment.changes[0]
    if change.subject == "cover":
        return {change.id.replace("cover.", "provider.")}
    old, new = change.old_text, change.new_text
    for parameter in amendment.parameters:
        old = old.replace(format_value(parameter.old), format_value(parameter.new))
    same = _ARTICLE.sub("a", old) == _ARTICLE.sub("a", new)
    return {parameter.name for parameter in amendment.parameters} if same else set()


def _is_contact_data(amendment: Amendment) -> bool:
    names = _only_parameters(amendment)
    return bool(names) and all(name.startswith(("provider.", "contacts.")) for name in names)


def _is_in_list_or_table(fee: FeeChange) -> bool:
    """Whether a fee comes from plans.toml or a table, and not from running text."""
    return fee.source != "text"


def _headlines(
    amendment: Amendment,
    about_fees: Sequence[str],
    facts: Collection[PlanChange],
    rows: int,
    say: Phrasing,
) -> Iterator[str]:
    """The opening's lines for one amendment: its description, or else generated sentences.

    `about_fees` are the lines on all fees together, and `facts` the plan changes to mention. `rows`
    counts the rows of the amendment's table that would each need a line.
    """
    if amendment.description:
        yield amendment.description
        return
    yield from (fact_sentence(fact, say) for fact in amendment.facts if fact.fact == "successor")
    listed = [fee for fee in amendment.fees if _is_in_list_or_table(fee)]
    for fee in listed:
        if fee.kind == "plan" and None in (fee.old, fee.new):
            key = "headline.service_lost" if fee.new is None else "headline.service_gained"
            yield say(key, plan=fee.plan_name, service=say(f"service.{fee.service}"))
    if listed:
        yield from about_fees
    yield from (
        fact_sentence(fact, say) for fact in headline_facts(amendment.facts) if fact in facts
    )
    if _needs_own_line(amendment):
        yield text_headline(amendment, say, rows)


def _table(amendment: Amendment) -> str:
    return next((table_key(change) for change in amendment.changes[:1] if change.row), "")


def _needs_own_line(amendment: Amendment) -> bool:
    """Whether an amendment changes text in a way that the lines on fees and plans do not cover."""
    has_data = (
        amendment.facts or amendment.cancelled or any(map(_is_in_list_or_table, amendment.fees))
    )
    return bool(amendment.changes) and not (has_data and _is_only_data(amendment))


def _is_only_data(amendment: Amendment) -> bool:
    """Whether an amendment's text changes only in its values, with no rewording around them."""
    change = amendment.changes[0]
    if change.row and change.kind == "modified":
        return all(cell.new == change.title for cell in untold_cells(change, amendment))
    found = replacements(change.edits)
    is_brief = len(found) == 1 and found[0].is_brief
    return change.subject in ("row", "table") or change.listed or is_brief


def _fee_headlines(lines: Sequence[FeeLine], say: Phrasing) -> Iterator[str]:
    """A few lines of the opening that name the changed fees, all amendments taken together."""
    if rates := [say(f"service.{line.fee.service}") for line in lines if line.fee.kind == "vat"]:
        yield say("headline.vat", services=", ".join(dict.fromkeys(rates)))
        # The VAT headline covers the fees of which only the net amount changes.
        lines = [line for line in lines if line.fee.kind != "vat" and not _moves_net_only(line)]
    monthly = [line for line in lines if line.fee.kind in ("plan", "term_price")]
    plans = list(dict.fromkeys(line.fee.plan_name for line in monthly if not line.fee.successor))
    if len(plans) > MOST_NAMES:
        yield say("headline.many_monthly", count=len(plans))
    elif plans:
        yield say("headline.monthly", plans=with_articles(plans))
    others = [line for line in lines if line not in monthly]
    keys = dict.fromkeys(map(_fee_headline_key, others))
    # Fees must leave room for the other changes.
    if len(others) > (MOST_NAMES if len(keys) == 1 else 2):
        yield say("headline.fees")
        return
    for key in sorted(keys, key=_FEE_HEADLINE_KEYS.index):
        own = [line for line in others if _fee_headline_key(line) == key]
        if key == "changed_fees":
            names = join_words(list(dict.fromkeys(line.name for line in own)))
            yield say("headline.changed_fees", fees=names)
        else:
            labels = (unpunctuated(line.fee.label) or line.label for line in own)
            yield say(f"headline.{key}", names=say.quoted(labels))


def _moves_net_only(line: FeeLine) -> bool:
    """Whether a fee's gross amount stays the same, so that only its net amount changes."""
    gross = (one.difference for one in line.amounts if one.basis == "gross")
    return not (line.fee.difference or any(gross))


def _fee_headline_key(line: FeeLine) -> str:
    """The phrase key for what happens to a fee: "new_fees", "changed_fees" or "ended_fees"."""
    fee = line.fee
    if line.amounts[0].cells or None not in (fee.old, fee.new):
        return "changed_fees"
    return "new_fees" if fee.old is None else "ended_fees"
