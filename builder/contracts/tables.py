"""The generated tables of a contract. Without an order they are blank, to fill in by hand."""

from collections.abc import Collection, Iterable, Mapping

from builder.contracts.offer import Cost, Offer
from builder.contracts.order import BIRTH, Order
from builder.contracts.rules import declarations_for, service_fields
from builder.hungarian.suffixes import date_with
from builder.library.wording import Phrases
from builder.model import (
    Blocks,
    Inlines,
    LineBreak,
    Money,
    Row,
    Styled,
    Table,
    Value,
    format_value,
    parameter,
    text,
)
from builder.settings.prices import FREE, Price

SUBSCRIBER = (
    *("name", "address", *BIRTH, "id_document", "address_card", "company_number", "tax_number"),
    *("place_of_stay", "billing_address", "bank_account", "email", "phone"),
)
"""The fields of an order that the table about the subscriber shows."""


def particulars(order: Order | None, services: Collection[str]) -> tuple[str, ...]:
    """The fields of the table about the service: its address, number, start and payment.

    A blank form asks only for what the services have; what an order gives is always printed.
    """
    own = ("service_address", "phone_number") if order else service_fields(services)
    return (*own, "start", "payment")


def fields_table(fields: Iterable[str], order: Order | None, phrases: Phrases) -> Blocks:
    """A table of labels and values, without the fields that the order leaves empty."""
    given: Mapping[str, Value | None] = {field: getattr(order, field, "") for field in fields}
    rows = tuple(
        Row((text(phrases(f"field.{field}")), text(format_value(value or ""))))
        for field, value in given.items()
        if value or not order
    )
    return (Table(("left", "left"), None, rows, style="fields"),) if rows else ()


def declarations_table(order: Order | None, services: Collection[str], phrases: Phrases) -> Blocks:
    """A table of the declarations that apply, each with its answer or "igen / nem"."""

    def answer(field: str) -> Inlines:
        given = getattr(order, field, None)
        return text(phrases("yes_or_no")) if given is None else _bold(format_value(given))

    rows = tuple(
        Row((text(phrases(f"declaration.{field}")), answer(field)))
        for field in declarations_for(order, services)
    )
    return (Table(("left", "center"), _header(phrases, "declaration", "answer"), rows),)


def costs_table(offer: Offer | None, phrases: Phrases, names: Phrases) -> Blocks:
    """The table of the minimum total cost, for each service and summed (Eszr. 25. § (1)).

    `phrases` are the contract's, and `names` holds the names of the services.
    """
    header = _header(phrases, "item", "each", "times", "net", "gross")
    rows: list[Row] = []
    if offer is None or offer.term is None:
        # A line break gives each row the height that handwriting needs.
        rows = [Row(((LineBreak(),),) * 5)] * 5
        rows.append(Row((_bold(phrases("cost.total")), (), (), (), ())))
    else:
        by_service: dict[str, list[Cost]] = {}
        for cost in offer.costs():
            by_service.setdefault(cost.service, []).append(cost)
        for service, costs in by_service.items():
            name = names(f"service.{service}").capitalize()
            rows += [_cost_row(cost, name, phrases) for cost in costs]
            if len(by_service) > 1:
                subtotal = sum((cost.total for cost in costs), FREE)
                rows.append(_sum_row(phrases("cost.subtotal", service=name), subtotal))
        rows.append(_sum_row(phrases("cost.total"), offer.minimum_total()))
    return (Table(("left", "right", "right", "right", "right"), header, tuple(rows)),)


def _cost_row(cost: Cost, service: str, phrases: Phrases) -> Row:
    words = phrases(f"cost.{cost.charge}", name=cost.name, service=service)
    label = text(
        phrases("cost.since", item=words, since=date_with(cost.since, "tól"))
        if cost.since
        else words
    )
    figures: tuple[Value, ...] = (
        *(Money(cost.each.gross), cost.times),
        *(Money(cost.total.net), Money(cost.total.gross)),
    )
    return Row((label, *((parameter("cost", figure),) for figure in figures)))


def _sum_row(label: str, price: Price) -> Row:
    net, gross = (_bold(format_value(Money(amount))) for amount in (price.net, price.gross))
    return Row((_bold(label), (), (), net, gross))


def _header(phrases: Phrases, *columns: str) -> Row:
    return Row(tuple(text(phrases(f"column.{column}")) for column in columns))


def _bold(words: str) -> Inlines:
    return (Styled("strong", text(words)),)
