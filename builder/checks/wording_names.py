"""Finds the parameters, references and slots that a wording file uses but that do not exist."""

import re
from collections.abc import Iterator, Set
from dataclasses import dataclass

from builder.findings import Origin, suggestion
from builder.messages import _
from builder.model import Document
from builder.resolve.citations import targets_in
from builder.resolve.evaluation import UnknownName, evaluate, holds
from builder.resolve.parameters import Values, provider_values
from builder.syntax import parse
from builder.syntax.expressions import Expression, Operation, ParameterName
from builder.syntax.items import (
    Citation,
    Container,
    Emphasised,
    Item,
    Items,
    PipeTable,
    Placeholder,
    SourceFootnote,
    SourceLink,
    Spans,
    walk_items,
)

Problem = tuple[str, Origin]


def unknown_names(items: Items, shipped: str, terms: Document) -> Iterator[Problem]:
    """A message and place for each unknown parameter, clause id or slot in a wording file.

    `items` is the parsed file. `shipped` is the text of the tool's own version, which uses or lists
    every name that such a file may use.
    """
    original = list(walk_items(parse(shipped, "").items))
    note = set(re.findall(r"\w+", shipped.partition("-->")[0] if "-->" in shipped else ""))
    used = {path for item in original for path, _origin in _paths(item)}
    slots = {i.argument for i in original if isinstance(i, Container) and i.name == "slot"}
    targets = tuple(targets_in(terms.body))
    own_ids = {getattr(item, "attributes", {}).get("id", "") for item in walk_items(items)}
    known = _KnownNames(
        {**provider_values(terms.provider, terms.prices), "clauses": targets},
        note | {path.partition(".")[0] for path in used},
        note | slots,
        {*targets, *own_ids},
    )
    return known.problems(items, set())


@dataclass(frozen=True, slots=True)
class _KnownNames:
    """The parameters, slots and clause ids that a wording file may use."""

    values: Values
    """The parameters whose values are known from the provider's settings."""
    others: Set[str]
    """Names that may be used, though their values come only with a plan, an order or a change."""
    slots: Set[str]
    targets: Set[str]

    def problems(self, items: Items, variables: set[str]) -> Iterator[Problem]:
        for item in items:
            for path, origin in _paths(item):
                if problem := self._name_problem(path, variables):
                    yield problem, origin
            for span in _leaves(item):
                if isinstance(span, Citation) and span.target not in self.targets:
                    message = _('No clause has the id "{id}". Correct the reference.')
                    hint = suggestion(span.target, self.targets)
                    yield message.format(id=span.target) + hint, span.origin
            if isinstance(item, Container):
                if item.name == "slot" and item.argument not in self.slots:
                    message = _('This file has no slot "{name}". Correct its name or remove it.')
                    hint = suggestion(item.argument, self.slots)
                    yield message.format(name=item.argument) + hint, item.origin
                inner = variables | {item.argument} if item.name == "for" else variables
                yield from self.problems(self._printed(item), inner)

    def _name_problem(self, path: str, variables: set[str]) -> str:
        """The message for a parameter `path` that does not exist; "" if it does or may."""
        root = path.partition(".")[0]
        if root in variables or (root in self.others and root not in self.values):
            return ""
        try:
            evaluate(ParameterName(path), dict.fromkeys(self.others) | dict(self.values))
        except UnknownName as unknown:
            return str(unknown)
        except ValueError:
            pass
        return ""

    def _printed(self, block: Container) -> Items:
        """The items of a block that may be printed: both branches, unless settings decide one."""
        if block.name == "when" and block.expression:
            parts = _conjuncts(block.expression)
            verdicts = [self._verdict(part) for part in parts]
            if False in verdicts or all(verdicts):
                return block.items if all(verdicts) else block.otherwise
        return block.items + block.otherwise

    def _verdict(self, condition: Expression) -> bool | None:
        """Whether a condition holds for the provider; None if the settings cannot tell."""
        try:
            return holds(condition, self.values)
        except ValueError:
            return None


def _conjuncts(condition: Expression) -> tuple[Expression, ...]:
    """The operands of an "and" condition; any other condition alone."""
    is_and = isinstance(condition, Operation) and condition.operator == "and"
    return condition.operands if is_and and isinstance(condition, Operation) else (condition,)


def _paths(item: Item) -> Iterator[tuple[str, Origin]]:
    """The dotted name and place of each parameter that an item prints or tests."""
    if isinstance(item, Container) and item.expression:
        # What follows "and" may rely on what stands before it.
        yield from ((path, item.origin) for path in _names(_conjuncts(item.expression)[0]))
    for span in _leaves(item):
        if isinstance(span, Placeholder):
            yield from ((path, span.origin) for path in _names(span.expression.subject))


def _names(expression: Expression) -> Iterator[str]:
    if isinstance(expression, ParameterName):
        yield expression.path
    elif isinstance(expression, Operation):
        for operand in expression.operands:
            yield from _names(operand)


def _leaves(item: Item) -> Iterator[Placeholder | Citation]:
    """The placeholders and references in an item's own text, table cells included."""
    if isinstance(item, PipeTable):
        for row in (item.header, *item.rows):
            for cell in row.cells:
                yield from _in_spans(cell)
    elif not isinstance(item, Container):
        yield from _in_spans(item.spans)


def _in_spans(spans: Spans) -> Iterator[Placeholder | Citation]:
    for span in spans:
        if isinstance(span, Placeholder | Citation):
            yield span
        elif isinstance(span, Emphasised | SourceLink | SourceFootnote):
            if isinstance(span, SourceLink) and isinstance(span.target, Placeholder):
                yield span.target
            yield from _in_spans(span.spans)
