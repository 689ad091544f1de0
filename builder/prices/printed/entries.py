"""The data read from a document's prices: entries for plans and fees, and their figures."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from builder.findings import NOWHERE, Origin
from builder.model import Inlines, Paragraph, Parameter, Row, walk_inlines
from builder.prices.printed.labels import (
    PlanAudience,
    PriceLabel,
    is_name,
    name_key,
    read_label,
    title_name,
)
from builder.settings.provider import Service
from builder.text.cells import PriceBasis

PRICE_LIST_PREFIXES = ("plans.", "fees.", "options.")
"""The prefixes of the names of the parameters that come from plans.toml."""

FigureKind = Literal["monthly", "yearly", "one_off", "speed", ""]
"""How often an amount is paid, or "speed". It is "" if the document does not say how often."""


@dataclass(frozen=True, slots=True, eq=False)
class PrintedSpan:
    """Where a figure or a name is printed: a range of characters in a table cell or a paragraph.

    `start` and `end` are offsets in the `FlatText` of that cell or paragraph.
    """

    holder: Row | Paragraph
    cell: int
    start: int
    end: int
    text: str
    parameter: str | None = None
    """The name of the parameter that prints this text; None if it is typed."""

    @property
    def is_listed(self) -> bool:
        """Whether the text is printed by a parameter from plans.toml."""
        return (self.parameter or "").startswith(PRICE_LIST_PREFIXES)

    @property
    def content(self) -> Inlines:
        holder = self.holder
        return holder.cells[self.cell] if isinstance(holder, Row) else holder.content


@dataclass(frozen=True, slots=True, eq=False)
class PriceFigure:
    """One printed amount in forints or speed in Mbit/s, with what its labels say about it."""

    kind: FigureKind
    value: Decimal
    place: PrintedSpan
    """Where it is printed: all of "5 953 Ft" in that standard form, else the number alone."""
    side: PriceBasis = ""
    """Whether the amount is "net" or "gross"; "" if the document does not say."""
    side_from: Origin = NOWHERE
    """The location of the sentence that says net or gross, if the cell and its labels do not."""
    service: Service | None = None
    """The service whose share of a monthly price this is, if its label names one."""
    total: bool = False
    fee: str = ""
    """The name of the plan's fee that this is the amount of; "" for the entry's own price."""
    unit: str = ""
    speed: tuple[str, str] = ("", "")
    """A speed's direction and kind, like ("download", "maximum"); "" for a part not stated."""
    conditional: bool = False
    """Whether this is not the list price, but a promotional, fixed-term, earlier or similar one."""
    is_vat: bool = False
    """Whether this is the amount of VAT in a price. Not being a price, it is `conditional` too."""
    term: int = 0
    """The fixed term in months, if that is the price's only condition; else 0."""
    per_year: bool = False
    """Whether the amount is `conditional` only because it is yearly.

    A fee may be yearly, but a plan's list price may not.
    """

    def qualified(self) -> "PriceFigure":
        """A copy marked as conditional, on more than just a fixed term or yearly payment."""
        return replace(self, conditional=True, term=0, per_year=False)


@dataclass(frozen=True, slots=True)
class PriceContext:
    """The headings above a table or a sentence, and what they and nearby text say of its prices."""

    titles: tuple[str, ...] = ()
    """The headings, title lines and sub-heading rows above the prices, outermost first."""
    conditional: bool = False
    """Whether the prices here are promotional, fixed-term or otherwise not list prices."""
    closed: bool = False
    """Whether a sentence beside the table says that its plans cannot be ordered any more."""

    def under(self, *titles: str) -> "PriceContext":
        return replace(self, titles=(*self.titles, *filter(None, titles)))

    @property
    def labels(self) -> list[PriceLabel]:
        """Each title read as a `PriceLabel`, the innermost first."""
        return [read_label(title) for title in reversed(self.titles)]

    @property
    def audience(self) -> PlanAudience:
        return next((label.audience for label in self.labels if label.audience), "")

    @property
    def side(self) -> PriceBasis:
        return next((label.basis for label in self.labels if label.basis), "")

    @property
    def services(self) -> tuple[Service, ...]:
        return next((label.services for label in self.labels if label.services), ())

    @property
    def family(self) -> tuple[str, ...]:
        """The comparison keys of the product names, like "ZipDSL", in the titles.

        The outermost title, that of the chapter or annex, is not counted.
        """
        return tuple(name_key(title_name(title)) for title in self.titles[1:] if is_name(title))


@dataclass(slots=True, eq=False)
class PriceEntry:
    """A plan or fee with its figures, as one place of a document prints it.

    That place is a table's row or column, the lines under a plan's heading, or a sentence.
    """

    name: str
    context: PriceContext
    origin: Origin
    is_plan: bool
    audience: PlanAudience = ""
    closed: bool = False
    in_sentence: bool = False
    """Whether the entry comes from running text, which is too loose to adopt a plan or fee from."""
    figures: list[PriceFigure] = field(default_factory=list)
    names: list[PrintedSpan] = field(default_factory=list)
    """The places where a cell holds just the name of this plan or fee."""

    @property
    def list_prices(self) -> list[PriceFigure]:
        """The entry's own regular amounts, without its speeds, fees and conditional prices."""
        own = (one for one in self.figures if one.kind != "speed" and not one.fee)
        return [one for one in own if not one.conditional]

    @property
    def services(self) -> tuple[Service, ...]:
        """The entry's services, from its prices' labels, or else its name, or else its titles."""
        labelled = tuple(dict.fromkeys(one.service for one in self.list_prices if one.service))
        return labelled or read_label(self.name).services or self.context.services

    def is_namesake_of(self, other: "PriceEntry") -> bool:
        """Whether two entries of the same name are different plans or fees.

        They are if they differ in audience, service, product heading, or in being closed.
        """
        ours, theirs = self.context, other.context
        if self.audience and other.audience and self.audience != other.audience:
            return True
        if len(ours.services) == len(theirs.services) == 1 and ours.services != theirs.services:
            return True
        if self.in_sentence or other.in_sentence or ours.titles[:1] != theirs.titles[:1]:
            return self.closed != other.closed and not (self.in_sentence or other.in_sentence)
        return (
            self.closed != other.closed
            or (self.audience == "business") != (other.audience == "business")
            or any(one != two for one, two in zip(ours.family, theirs.family, strict=False))
        )


def listed_parameters(content: Inlines) -> Iterator[Parameter]:
    """The parameters in `content` that come from plans.toml."""
    for node in walk_inlines(content):
        if isinstance(node, Parameter) and node.name.startswith(PRICE_LIST_PREFIXES):
            yield node
