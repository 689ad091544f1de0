"""The labels and table cells that the terminal summary and the Markdown summary share."""

from collections import Counter
from dataclasses import replace
from decimal import Decimal

from builder.hungarian.numbers import format_money, format_number
from builder.messages import _
from builder.model import format_value
from builder.prices.names import kind_name, with_term
from notify.diff.changes import (
    Change,
    Comparison,
    Edit,
    FactValue,
    FeeChange,
    Kind,
    PlanChange,
)
from notify.diff.redirected import redirected_in, redirection_text

NOTHING = "–"

_CONTEXT_WORDS = 12


def kinds() -> dict[Kind, str]:
    """The word for each kind of change, in the user's language."""
    return {
        "added": _("added"),
        "removed": _("removed"),
        "modified": _("modified"),
        "moved": _("moved"),
        "renumbered": _("renumbered"),
    }


def tally(comparison: Comparison) -> str:
    """A comparison's changes counted by kind: "1 added, 1 modified, 112 renumbered"."""
    counts = Counter(change.kind for change in comparison.changes)
    found = [f"{counts[kind]} {name}" for kind, name in kinds().items() if counts[kind]]
    if found:
        return ", ".join(found)
    return _("only plans and prices that the terms do not print") if comparison else _("no change")


def place(change: Change) -> str:
    """Where a change lies: "6.1. pont (2)" and the nearest heading, then the table or row."""
    if change.subject == "cover":
        return _("Cover ({field})").format(field=change.id.partition(".")[2])
    own = change.title if change.subject == "clause" else ""
    heading = own or next((above.text for above in reversed(change.headings) if above.text), "")
    # The citation of an unnumbered clause is its heading.
    words = change.citation if heading in change.citation else f"{change.citation} {heading}"
    words = words.strip() or _("Before the first heading")
    if change.subject == "row":
        return _('{place}, row "{label}"').format(place=words, label=_shortened(change.title))
    return _("{place}, table").format(place=words) if change.subject == "table" else words


def remarks(change: Change, comparison: Comparison) -> list[str]:
    """Notes on what a change's marked text does not show.

    They tell of a move, a new number, a redirected reference, a split or a merge.
    """
    found = []
    if change.kind == "moved" and change.old_citation not in ("", change.new_citation):
        found.append(_("Moved from {place}").format(place=change.old_citation))
    if (
        change.kind == "modified"
        and change.subject == "clause"
        and change.old_number not in ("", change.new_number)
    ):
        found.append(_("Its number was {number}").format(number=change.old_number))
    found += dict.fromkeys(redirection_text(one) for one, _at in redirected_in(change, comparison))
    if change.split_from or change.merged_into:
        side = comparison.alignment.old if change.split_from else comparison.alignment.new
        wanted = change.split_from or change.merged_into
        other = next((p.clause.citation for p in side.walk() if p.clause.id == wanted), "")
        message = _("Split from {place}") if change.split_from else _("Merged into {place}")
        found.append(message.format(place=other or _("the text before the first heading")))
    return found


def excerpt(change: Change) -> list[Edit]:
    """A change's edits for display, with long unchanged text cut short; none for a move."""
    if change.kind == "moved":
        return []
    found = list(change.edits)
    if change.subject == "clause" and change.title and found:
        # The place names the heading already.
        first = found[0]
        if first.text.startswith(f"{change.title}\n") or first == Edit("kept", change.title):
            found[0] = Edit(first.action, first.text[len(change.title) + 1 :])
    for index, edit in enumerate(found):
        lines = edit.text.split("\n")
        if edit.action == "kept" and len(edit.text.split()) > 2 * _CONTEXT_WORDS + 3:
            start = lines[0].split(" ")[:_CONTEXT_WORDS] if index else []
            end = lines[-1].split(" ")[-_CONTEXT_WORDS:] if index < len(found) - 1 else []
            joint = "\n…\n" if len(lines) > 1 else " … "
            cut = " ".join(start) + joint + " ".join(end)
            cut = cut if index else cut.lstrip()
            found[index] = Edit("kept", cut if index < len(found) - 1 else cut.rstrip())
    return found


def renumbering(comparison: Comparison) -> list[str]:
    """Lines that sum up renumbering: "old → new" numbers, and a count of updated references.

    Only the outermost renumbered clauses are listed, since their sub-clauses follow them.
    """
    changes = [change for change in comparison.changes if change.kind == "renumbered"]
    own = [change for change in changes if change.subject == "clause"]
    own = [change for change in own if change.old_number != change.new_number]
    shifted = {
        change.id
        for change in comparison.changes
        if change.subject == "clause" and change.old_number != change.new_number
    }
    numbers = [
        f"{change.old_citation} → {change.new_citation}"
        for change in own
        if not any(above.id in shifted for above in change.headings)
    ]
    found = ["; ".join(numbers)] if numbers else []
    if citing := sum(change.old_text != change.new_text for change in changes):
        found.append(
            _("Texts whose references follow the new numbers: {count}").format(count=citing)
        )
    return found


def fee_rows(comparison: Comparison) -> list[tuple[str, str, str, str]]:
    """A row for each changed fee: its name, old amount, new amount and difference.

    A plan that shares its name with another is called by its id.
    """
    names = Counter(plan.name for plan in comparison.new.prices.plans.values())
    return [
        fee_cells(replace(fee, plan_name=fee.plan, label="" if fee.kind == "plan" else fee.label))
        if names[fee.plan_name] > 1
        else fee_cells(fee)
        for fee in comparison.fees
    ]


def fee_cells(fee: FeeChange) -> tuple[str, str, str, str]:
    """A changed fee's name, old amount, new amount and difference, as text."""
    basis = {"net": _("net"), "gross": _("gross"), "": ""}[fee.basis]
    label = _("VAT") if fee.kind == "vat" else _shortened(fee.label)
    names = [fee.plan_name, label, fee.service if fee.kind in ("plan", "vat") else ""]
    if fee.term:
        names.append(with_term(fee.service, fee.term))
    if fee.kind in ("device_discount", "down_payment"):
        names.append(kind_name(fee.kind))
    if fee.kind == "discount":
        names.append(_("discount"))
    if fee.reworded:
        names.append(_("in reworded text"))
    what = ", ".join(dict.fromkeys(filter(None, [*names, fee.column or basis])))

    def amount(value: Decimal | None) -> str:
        if value is None:
            return NOTHING
        return f"{format_number(value)}%" if fee.kind == "vat" else format_money(value)

    old, new, difference = fee.old, fee.new, fee.difference
    if old == new and fee.net_difference:
        # A new VAT rate under the same gross price.
        old, new, difference = fee.old_net, fee.new_net, fee.net_difference
        what = f"{what.removesuffix(basis)}{_('net')}"
    return what, amount(old), amount(new), ("+" if difference > 0 else "") + amount(difference)


def plan_cells(change: PlanChange) -> tuple[str, str, str]:
    """The name in plans.toml of changed plan data, and its old and new value, as text."""
    old, new = change.old, change.new
    if change.fact == "channels" and isinstance(old, tuple) and isinstance(new, tuple):
        removed, added = (
            ", ".join(str(n) for n in a if n not in b) for a, b in ((old, new), (new, old))
        )
        if removed or added:
            return change.name, removed or NOTHING, added or NOTHING
    name = change.name.removesuffix(".name") if change.fact == "plan" else change.name
    return name, _value(old, change.unit), _value(new, change.unit)


def parameter_cells(comparison: Comparison) -> list[tuple[str, str, str, str]]:
    """A row for each changed parameter: its name, old and new value, and where it is printed.

    Plans, fees and VAT rates are left out, since the summary lists them separately.
    """
    return [
        (each.name, _value(each.old), _value(each.new), "; ".join(filter(None, each.citations)))
        for each in comparison.parameters
        if not each.name.startswith(("plans.", "fees.", "vat."))
    ]


def _value(value: FactValue, unit: str = "") -> str:
    if isinstance(value, tuple):
        return ", ".join(map(str, value)) or NOTHING
    return NOTHING if value is None or value == "" else f"{format_value(value)} {unit}".strip()


def _shortened(label: str) -> str:
    words = label.split()
    return label if len(words) <= _CONTEXT_WORDS else " ".join(words[:_CONTEXT_WORDS]) + " …"
