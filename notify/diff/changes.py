"""The results of comparing two versions: changes of text, fees, plans and parameters."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from builder.model import EVERYONE, Clause, ClauseKind, Document, Row, Scope, Table, Value
from builder.prices.items import PriceKind
from builder.text.cells import PriceBasis
from notify.diff.alignment import Alignment, Place

Kind = Literal["added", "removed", "modified", "moved", "renumbered"]
Subject = Literal["clause", "preamble", "table", "row", "cover"]
FeeKind = Literal[PriceKind, "term_price", "vat", "typed"]
Fact = Literal[
    "plan",
    "successor",
    "closed",
    "name",
    "description",
    "audience",
    "terms",
    "download",
    "upload",
    "allowance",
    "channels",
    "fee",
    "discount",
    "device",
    "option",
    "area",
    "billing_unit_seconds",
    "rate_table",
]
"""Which property of a plan or add-on a `PlanChange` is about."""
FactValue = Value | tuple[int, ...] | tuple[str, ...] | None


@dataclass(frozen=True, slots=True)
class Heading:
    """The number and heading of a clause around a change. A paragraph like "(2)" has no `text`."""

    id: str
    kind: ClauseKind
    number: str
    text: str


@dataclass(frozen=True, slots=True)
class Edit:
    """A run of words that the word-level diff found kept, deleted or inserted.

    The kept and deleted runs spell the old text; the kept and inserted runs spell the new.
    """

    action: Literal["kept", "deleted", "inserted"]
    text: str


@dataclass(frozen=True, slots=True)
class Cell:
    """The old and new text of one cell of a changed row; "" where a version lacks the cell."""

    column: str
    """The column's header; "" in a table without one."""
    old: str
    new: str
    changed: bool
    scope: Scope = EVERYONE
    """Whom the cell concerns. Where plans stand in columns, that is fewer than the row does."""
    listed: bool = False
    """Whether only plans.toml values changed in the cell; the fee and plan changes list them."""


@dataclass(frozen=True, slots=True)
class RowChange:
    """The details of a changed table row: its label, its cells and its table."""

    label: str
    """What a reader knows the row by, such as "Alap 100" or "Ausztria, mobil"."""
    cells: tuple[Cell, ...]
    """One cell for every column, changed or not."""
    table: Table = field(repr=False)
    """The table in the new version. A generated one has its generator's name as `id`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Change:
    """One difference in the published text.

    | subject  | the texts hold                                            | `old`, `new`      |
    |----------|-----------------------------------------------------------|-------------------|
    | clause   | added, removed, moved: all of it; else its heading and    | Clause            |
    |          | own paragraphs, without its sub-clauses and tables        |                   |
    | preamble | the paragraphs before the first heading                   | None              |
    | table    | added, removed, moved: all of it; else caption and header | Table             |
    | row      | its cells, with " | " between them                        | Row               |
    | cover    | one field; `id` is "cover.title", "cover.name", ...       | None              |

    A clause that was both moved and reworded is two changes. In the texts, paragraphs are lines,
    a link's target follows its words as <url>, and footnotes and images stand in [brackets].
    """

    kind: Kind
    subject: Subject
    id: str
    """The clause's id, the new one if there is one. A table or row has that of its clause."""
    old_id: str = ""
    """The clause's id in the old version; "" where that version lacks the clause."""
    key: str = ""
    """Names the change uniquely in its comparison: `id` or "id/table/row"; a move adds "/moved"."""
    old_number: str | None = None
    """The clause's number as printed; None where the clause is missing from that version."""
    new_number: str | None = None
    old_citation: str = ""
    new_citation: str = ""
    title: str = ""
    """The clause's own heading, the table's caption or the row's label."""
    headings: tuple[Heading, ...] = ()
    """The clauses around the change, outermost first. For a table or row, the last holds it."""
    old_text: str = ""
    new_text: str = ""
    edits: tuple[Edit, ...] = ()
    scope: Scope = EVERYONE
    """The subscribers whom the old or the new text concerns."""
    old: Clause | Table | Row | None = field(default=None, repr=False)
    new: Clause | Table | Row | None = field(default=None, repr=False)
    row: RowChange | None = None
    split_from: str = ""
    """For an added clause that was split off: the id of the old clause that held its text."""
    merged_into: str = ""
    """For a removed clause that was merged: the id of the new clause that holds its text."""
    listed: bool = False
    """Whether only values printed from plans.toml changed in the clause's own paragraphs."""
    place: Place | None = field(default=None, repr=False, compare=False)
    """Where the change lies in the alignment of the two versions, for the redline."""

    @property
    def citation(self) -> str:
        """The citation of the changed clause in the new version, or in the old if it is removed."""
        return self.old_citation if self.kind == "removed" else self.new_citation


@dataclass(frozen=True, slots=True, kw_only=True)
class FeeChange:
    """One amount that changed, appeared (`old` is None) or went (`new` is None).

    The prices of a plan, clause or table that is new or gone as a whole are not listed.
    """

    source: Literal["plans", "table", "text"]
    """Where the amount stands: plans.toml, a typed or imported table, or running text."""
    kind: FeeKind
    """The kind of price, such as a monthly or a one-off fee.

    "plan" is a plan's monthly price for one service; "typed" is any amount outside plans.toml.
    """
    label: str
    """What the amount is for: a name from plans.toml, its row's label, or the words before it."""
    old: Decimal | None
    new: Decimal | None
    """With `old`, the amount in forints, gross if from plans.toml; for "vat", the percentage."""
    basis: PriceBasis = ""
    """Whether `old` and `new` are net or gross; "" where the text does not tell."""
    old_net: Decimal | None = None
    new_net: Decimal | None = None
    """With `old_net`, the net amount, known only for plans.toml.

    A typed table's net column is a change of its own.
    """
    unit: str = ""
    """The unit that the amount is charged per, such as "perc"."""
    name: str = ""
    """The amount's parameter name, such as "plans.alap.monthly.internet" or "terms.kotber"."""
    plan: str = ""
    plan_name: str = ""
    service: str = ""
    column: str = ""
    citation: str = ""
    headings: tuple[Heading, ...] = ()
    """The annex and sections around the first text change that prints the amount."""
    scope: Scope = EVERYONE
    changes: tuple[str, ...] = ()
    """The keys of the text changes that print the amount; none if the terms do not print it."""
    successor: str = ""
    """The plan to which `plan`'s subscribers move, where `new` is that plan's amount."""
    reworded: bool = False
    """Whether the words around the amount changed too, so `old` and `new` may price two things.

    Notices and claims then go by the text itself.
    """
    term: int = 0
    """For "term_price": the fixed term, in months, whose monthly price it is."""

    @property
    def difference(self) -> Decimal:
        return (self.new or Decimal(0)) - (self.old or Decimal(0))

    @property
    def net_difference(self) -> Decimal | None:
        if self.old_net is None and self.new_net is None:
            return None
        return (self.new_net or Decimal(0)) - (self.old_net or Decimal(0))


@dataclass(frozen=True, slots=True, kw_only=True)
class PlanChange:
    """A change in plans.toml other than an amount. None is "absent from that version".

    | fact              | `detail`                                   | `old`, `new`              |
    |-------------------|--------------------------------------------|---------------------------|
    | plan              |                                            | its name, or None         |
    | successor         | (only in an assessment)                    | the two plans' names      |
    | closed            |                                            | bool                      |
    | name, description |                                            | str                       |
    | terms, channels,  |                                            | tuple of months, of names |
    | area              |                                            |                           |
    | download, upload  | minimum, normal, maximum, advertised       | Decimal, in `unit`        |
    | allowance         | amount (also when added or removed); name, | Decimal, in `unit`, or    |
    |                   | service                                    | text if the unit changed  |
    | fee, discount,    | the field: name, kind, months, term,       | the field's value         |
    | device, option    | required, ...; "": one gone, a free device | its name, or None         |

    An add-on's changes have no `plan`; its id is in `name` and in `scope.plans`.
    """

    fact: Fact
    detail: str = ""
    plan: str = ""
    """The plan's id; "" for an add-on, or for a fee that is common to all plans."""
    plan_name: str = ""
    label: str = ""
    """The name of the allowance, fee, discount or device."""
    old: FactValue
    new: FactValue
    unit: str = ""
    name: str = ""
    """The changed value's parameter name, such as "plans.alap.download.maximum"."""
    scope: Scope = EVERYONE
    changes: tuple[str, ...] = ()
    """The keys of the changes that print this parameter."""
    successor: str = ""
    """The plan to which `plan`'s subscribers move, where `new` is that plan's value."""


@dataclass(frozen=True, slots=True)
class ParameterChange:
    """A parameter that the text prints with another value than before, and where it does so."""

    name: str
    old: Value
    new: Value
    clauses: tuple[str, ...]
    """The ids of the changed clauses that print the new value."""
    citations: tuple[str, ...]
    changes: tuple[str, ...]
    """The keys of the text changes that print the parameter."""


@dataclass(frozen=True, slots=True)
class Comparison:
    """Two versions of a document and all their differences. It is falsy when there are none."""

    old: Document = field(repr=False)
    new: Document = field(repr=False)
    changes: tuple[Change, ...]
    """The changes of text in reading order, those of the cover first."""
    fees: tuple[FeeChange, ...]
    plans: tuple[PlanChange, ...]
    parameters: tuple[ParameterChange, ...]
    alignment: Alignment = field(repr=False, compare=False)
    """Which part of the old version became which part of the new one, for the redline."""

    def __bool__(self) -> bool:
        return bool(self.changes or self.fees or self.plans)
