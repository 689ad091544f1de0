"""Works out which plans a table's rows and columns concern, from the parameters that they print."""

from dataclasses import replace

from builder.model import (
    Block,
    Blocks,
    Clause,
    Document,
    Inlines,
    Row,
    Scope,
    Table,
    Value,
    either,
    passages,
    plain,
    transform,
)
from builder.prices.items import items_by_parameter
from builder.prices.printed.entries import listed_parameters
from builder.prices.printed.matching import plans_named_by
from builder.settings.prices import PriceList


def printed_values(document: Document) -> dict[str, Value]:
    """The value of each price-list parameter that the document prints, by parameter name."""
    nodes = (
        node for _at, content in passages(document.body) for node in listed_parameters(content)
    )
    return {node.name: node.value for node in nodes}


class ParameterScopes:
    """Tells which plans or services each parameter of a price list concerns."""

    def __init__(self, prices: PriceList) -> None:
        self.prices = prices
        self.items = items_by_parameter(prices)
        self._sharing: dict[str, list[str]] = {}
        for plan_id, plan in prices.plans.items():
            self._sharing.setdefault(plan.speeds_of or plan_id, []).append(plan_id)

    def of(self, name: str) -> Scope | None:
        """The scope of the parameter with this name; None if it is not from the price list."""
        if name in self.items:
            return self.items[name][0].scope
        match name.split("."):
            case ["plans", plan, "download" | "upload", *_rest] if plan in self.prices.plans:
                sharing = self._sharing[self.prices.plans[plan].speeds_of or plan]
                return Scope(plans=tuple(sorted(sharing)))
            case ["plans", plan, *_rest] if plan in self.prices.plans:
                return Scope(plans=(plan,))
            case ["options", key, *_rest] if key in self.prices.options:
                return Scope(plans=(key,))
            case ["fees", key, *_rest] if key in self.prices.fees:
                return self.of(f"fees.{key}")
        return None

    def of_values(self, *cells: Inlines) -> Scope | None:
        """The combined scope of the price-list figures in the cells; None if they print none.

        A plan's name does not count, since it may be an exception: "az Alap kivételével".
        """
        printed = (node for cell in cells for node in listed_parameters(cell))
        owners = (self.of(node.name) for node in printed if not isinstance(node.value, str))
        scopes = [scope for scope in owners if scope is not None]
        return either(*scopes) if scopes else None

    def of_columns(self, table: Table) -> list[Scope | None]:
        """The scope of each column of a table that sets plans side by side; [] for other tables.

        A column with no scope, or with several, has None.
        """
        owners = [[self.of_values(cell) for cell in row.cells] for row in table.rows]
        if not any(len({scope for scope in row if scope and scope.plans}) > 1 for row in owners):
            return []
        columns = [
            {scope for scope in column if scope is not None} for column in zip(*owners, strict=True)
        ]
        if sum(len(scopes) == 1 for scopes in columns) < 2:
            return []
        return [scopes.pop() if len(scopes) == 1 else None for scopes in columns]


def with_row_scopes(body: Blocks, owners: ParameterScopes) -> Blocks:
    """The body, with each typed table row scoped to the plans whose figures it prints.

    A row that prints none is scoped to the plans that its clause's heading names, if any.
    """

    def by_values(row: Row) -> Row:
        scope = None if row.key else owners.of_values(*row.cells)
        return replace(row, scope=scope) if scope else row

    def narrowed(block: Block) -> Block:
        if isinstance(block, Table):
            return replace(block, rows=tuple(map(by_values, block.rows)))
        if not isinstance(block, Clause) or not block.heading or block.scope.plans:
            return block
        if plans := plans_named_by(plain(block.heading), owners.prices):
            scope = Scope(plans=tuple(sorted(plans)))
            return replace(
                block, body=transform(block.body, lambda one: _with_table_scope(one, scope))
            )
        return block

    return transform(body, narrowed) if owners.items else body


def _with_table_scope(block: Block, scope: Scope) -> Block:
    """The block with `scope` set on it and its rows, if it is a table not yet scoped to plans."""
    if not isinstance(block, Table) or block.scope.plans:
        return block
    rows = (row if row.scope.plans else replace(row, scope=scope) for row in block.rows)
    return replace(block, scope=scope, rows=tuple(rows))
