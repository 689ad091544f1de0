"""Sentences about a plan's speeds, allowances, channels and other data."""

from collections.abc import Sequence
from decimal import Decimal

from builder.hungarian.numbers import format_number
from builder.hungarian.spelling import join_words
from builder.model import format_value
from notify.assessment.adverse import is_worse, lost_and_gained
from notify.diff.changes import FactValue, PlanChange
from notify.notice.phrasing import Phrasing


def headline_facts(facts: Sequence[PlanChange]) -> list[PlanChange]:
    """The plan changes to mention in the notice's opening, the most important first.

    Of a plan's four download speeds, or upload speeds, only one is kept: a lowered one, if any.
    """
    chosen: dict[object, PlanChange] = {}
    for fact in sorted(
        facts,
        key=lambda fact: (
            fact.fact != "successor",
            not is_worse(fact),
            fact.detail != "advertised",
            fact.detail != "maximum",
        ),
    ):
        is_speed = fact.fact in ("download", "upload")
        chosen.setdefault((fact.plan, fact.fact) if is_speed else fact, fact)
    return list(chosen.values())


def fact_sentence(fact: PlanChange, say: Phrasing) -> str:
    """The Hungarian sentence that tells subscribers of one change of plan data."""
    plan, old, new = fact.plan_name, _shown(fact, fact.old, say), _shown(fact, fact.new, say)
    match fact.fact:
        case "plan":
            return say("plan.added" if fact.old is None else "plan.removed", plan=plan)
        case "successor":
            return say("plan.succeeded", plan=plan, successor=str(fact.new))
        case "closed":
            return say("plan.closed" if fact.new else "plan.reopened", plan=plan)
        case "name":
            return say("plan.renamed", old=old, new=new)
        case "device" if not fact.detail:
            return say(
                "device.added" if fact.old is None else "device.removed", plan=plan, name=fact.label
            )
        case "option" if fact.detail in ("", "closed"):
            key = "removed" if not fact.detail else "closed" if fact.new else "reopened"
            return say(f"option.{key}", name=fact.label)
        case "channels":
            lost, gained = lost_and_gained(fact)
            holder = "channels" if plan else "option"
            suffix = "_on_moving" if fact.successor else ""
            sentences = [
                say(
                    f"{holder}.{key}{suffix}",
                    plan=plan or fact.label,
                    channels=join_words(names),
                )
                for key, names in (("lost", lost), ("gained", gained))
                if names
            ]
            return " ".join(sentences) or say(f"{holder}.reordered", plan=plan or fact.label)
    what = _name(fact, say)
    alone = not plan or fact.successor
    what = what[:1].upper() + what[1:] if alone else say("fact.of_plan", plan=plan, what=what)
    if fact.old in (None, "") or fact.new in (None, ""):
        key = "added" if fact.old in (None, "") else "removed"
        # A date brings its own full stop.
        return say(f"fact.{key}", what=what, old=old, new=new.removesuffix("."))
    if isinstance(fact.old, Decimal) and isinstance(fact.new, Decimal):
        by = _shown(fact, abs(fact.new - fact.old), say)
        by = say("fee.points", number=by.removesuffix("%")) if fact.unit == "%" else by
        key = "rises" if fact.new > fact.old else "falls"
        return say(f"fact.{key}", what=what, old=old, new=new, by=by)
    return say("fact.changes", what=what, old=old, new=new)


def _name(fact: PlanChange, say: Phrasing) -> str:
    """The Hungarian name of the plan data that changed: "a maximális letöltési sebesség"."""
    if fact.fact in ("download", "upload"):
        return say(f"fact.{fact.fact}", kind=say(f"speed.{fact.detail}"))
    if fact.fact in (
        "terms",
        "description",
        "audience",
        "area",
        "billing_unit_seconds",
        "rate_table",
    ):
        return say(f"fact.{fact.fact}")
    if f"detail.{fact.detail}" in say.phrases.texts:
        return say(f"detail.{fact.detail}", name=fact.label)
    return say("fact.allowance" if fact.fact == "allowance" else "fact.item", name=fact.label)


def _shown(fact: PlanChange, value: FactValue, say: Phrasing) -> str:
    """An old or new value of plan data as the notice words it, with its unit; "" for None."""
    if value is None:
        return ""
    if fact.fact == "terms" and isinstance(value, tuple):
        return join_words([_months(months, "term", say) for months in value], say("word.or"))
    if fact.fact == "audience":
        return say(f"audience.{value}")
    if fact.fact == "billing_unit_seconds":
        return say("fact.seconds", count=str(value)) if value else say("fact.general_unit")
    if fact.fact == "area" and not value:
        return say("fact.whole_area")
    if isinstance(value, tuple):
        return join_words([str(entry) for entry in value])
    if isinstance(value, Decimal):
        return f"{format_number(value)}{'' if fact.unit == '%' else ' '}{fact.unit}".strip()
    if fact.detail == "discount_term" and isinstance(value, int):
        return _months(value, fact.detail, say)
    if fact.detail in ("months", "term") and isinstance(value, int):
        return _months(value, f"discount_{fact.detail}", say)
    if fact.detail in ("kind", "service", "required", "screen", "period", "locked"):
        return say(f"{fact.detail}.{value}")
    is_wording = isinstance(value, str) and fact.detail != "amount"
    return say("word.quoted", words=value) if is_wording else format_value(value)


def _months(months: int | str, meaning: str, say: Phrasing) -> str:
    """A number of months in Hungarian. `meaning` selects the wording for 0: "határozatlan idő"."""
    return say("months.some", months=months) if months else say(f"months.no_{meaning}")
