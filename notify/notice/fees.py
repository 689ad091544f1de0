"""Words each fee's old value, new value and difference (Eszr. 13. § (1) e)), also as tables."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from builder.hungarian.numbers import format_money, format_number
from builder.hungarian.suffixes import money_with
from builder.model import Block, Inlines, LineBreak, Percent, format_value
from notify.notice.fee_lines import AmountChange, FeeLine
from notify.notice.phrasing import BOLD, Phrasing, capitalised, styled


def fee_sentence(line: FeeLine, say: Phrasing) -> str:
    """The Hungarian sentence that says how one fee changes, with its old and new amount."""
    amounts, name = line.amounts[0], capitalised(line.name)
    old, new = _old_and_new(amounts, line, say)
    if line.fee.kind == "vat":
        return say("cost.vat", fee=line.label, old=old, new=new)
    if amounts.cells:
        return say("cost.replaced", fee=name, old=old, new=new)
    if amounts.old is None or amounts.new is None:
        key = "introduced" if amounts.old is None else "withdrawn"
    elif amounts.difference:
        key = "rises" if amounts.difference > 0 else "falls"
    elif any(part.amounts[0].difference for part in line.parts):
        key = "regrouped"
    else:
        was, now = _old_and_new(line.amounts[-1], line, say)
        key = "cost.same" if line.vat_changes else "cost.other_side"
        return say(key, fee=name, old=old, other_old=was, other_new=now)
    by = money_with(abs(amounts.difference), "val")
    return say(f"cost.{key}", fee=name, old=old, new=new, by=by)


def general_rise(lines: Sequence[FeeLine], say: Phrasing) -> str:
    """One sentence on how much many plans' monthly prices rise; "" unless they all rise."""
    basis = "net" if all(line.amounts[0].basis == "net" for line in lines) else "gross"
    rises = [one.difference for line in lines for one in line.amounts if one.basis == basis]
    if min(rises) <= 0:
        return ""
    least, most = (money_with(rise, "val") for rise in (min(rises), max(rises)))
    key = "cost.all_rise_alike" if least == most else "cost.all_rise"
    least, most = (say(f"basis.{basis}", amount=words) for words in (least, most))
    return say(key, count=len(lines), least=least, most=most)


def _old_and_new(amounts: AmountChange, line: FeeLine, say: Phrasing) -> list[str]:
    """The old and the new amount, each marked as net or gross."""
    if amounts.cells:
        return [
            say("word.quoted", words=cell) if amount is None else _with_basis(amounts, cell, say)
            for amount, cell in zip((amounts.old, amounts.new), amounts.cells, strict=True)
        ]
    return [
        say("fee.none") if amount is None else _with_basis(amounts, _value(amount, line, say), say)
        for amount in (amounts.old, amounts.new)
    ]


def _with_basis(amounts: AmountChange, words: str, say: Phrasing) -> str:
    """An amount with "nettó" or "bruttó" before it, where that is known."""
    return say(f"basis.{amounts.basis}", amount=words) if amounts.basis else words


def fee_tables(lines: Sequence[FeeLine], say: Phrasing) -> tuple[Block, ...]:
    """The notice's tables of changed fees, one for each section of the terms that prints some."""
    places: dict[str, list[FeeLine]] = {}
    for line in lines:
        places.setdefault(line.place, []).append(line)
    tables = []
    for place, group in places.items():
        rows = []
        for line in group:
            is_discount = line.fee.kind == "discount"
            label = say("fee.as_discount", label=line.label) if is_discount else line.label
            rows.append(_row(label, line, say))
            rows += [_row(say("fee.part", service=part.label), part, say) for part in line.parts]
        tables.append(say.table("header.fees", rows, amounts=3, caption=place))
    return tuple(tables)


def _row(label: str, line: FeeLine, say: Phrasing) -> list[Inlines]:
    """A row of a fee table: label, old amount, new amount and difference.

    Where both gross and net are known, the second stands in brackets under the first.
    """
    # The unit is not repeated in the brackets.
    bare = replace(line, fee=replace(line.fee, unit=""))
    figures = (_figures(one, bare if at else line, say) for at, one in enumerate(line.amounts))
    columns = zip(*figures, strict=True)
    cells = [styled(label)]
    for at, (first, *others) in enumerate(columns):
        cell = styled(f"{BOLD}{first}{BOLD}" if at else first)
        for other in others:
            if other != first:
                cell += (LineBreak(), *styled(f"({other})"))
        cells.append(cell)
    return cells


def _figures(amounts: AmountChange, line: FeeLine, say: Phrasing) -> list[str]:
    """The texts of a fee's three cells: the old amount, the new amount and the difference."""
    sides = _old_and_new(amounts, line, say)
    if amounts.cells:
        return [*sides, say("fee.none")]
    if amounts.new is None and line.fee.kind == "typed":
        return [*sides, say("fee.ended")]
    if amounts.difference == 0:
        return [*sides, say("fee.unchanged" if amounts.old == amounts.new else "fee.none")]
    sign = "+" if amounts.difference > 0 else ""
    if line.fee.kind == "vat":
        return [*sides, say("fee.points", number=sign + format_number(amounts.difference))]
    difference = sign + _value(amounts.difference, line, say)
    return [
        *sides,
        difference if amounts is line.amounts[0] else _with_basis(amounts, difference, say),
    ]


def _value(amount: Decimal, line: FeeLine, say: Phrasing) -> str:
    if line.fee.kind == "vat":
        return format_value(Percent(amount))
    money = format_money(amount)
    return say("fee.per_unit", amount=money, unit=line.fee.unit) if line.fee.unit else money
