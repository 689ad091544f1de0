"""Applies the sources' conditions and loops, then nests the remaining items into clauses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from builder.files import limits
from builder.findings import Finding, Origin, error, refusal
from builder.messages import _
from builder.model import ClauseKind, Scope
from builder.resolve.evaluation import (
    UnknownName,
    evaluate,
    holds,
    required_plans,
    required_services,
)
from builder.resolve.parameters import Values
from builder.syntax import ranks
from builder.syntax.containers import OVERRIDES
from builder.syntax.expressions import Expression, parse_condition
from builder.syntax.items import (
    Container,
    Item,
    Items,
    NumberedItem,
    SourceHeading,
    SourceParagraph,
)


@dataclass(eq=False)
class DraftBlock:
    """A source item in one provider's outline, while its children, id and number are worked out."""

    item: Item
    values: Values
    """The parameters that the item can use, with the variables of the loops around it."""
    scope: Scope | None
    """The services or plans that the enclosing conditions limit the item to; None if no limit."""
    attributes: dict[str, str]
    children: list[DraftBlock] = field(default_factory=list)
    annex: bool = False
    id: str = ""
    number: str = ""

    @property
    def kind(self) -> ClauseKind | None:
        if isinstance(self.item, SourceHeading):
            return "annex" if self.annex else "section"
        if isinstance(self.item, NumberedItem):
            return "paragraph" if self.item.marker.isdigit() else "point"
        return None

    @property
    def rank(self) -> int:
        """The item's nesting rank: a clause holds the following items of greater rank."""
        if isinstance(self.item, SourceHeading):
            return self.item.level
        if isinstance(self.item, NumberedItem):
            return ranks.marker_rank(self.item.marker)
        bulleted = isinstance(self.item, SourceParagraph) and self.item.bullet
        return ranks.BULLET if bulleted else ranks.TEXT


@dataclass
class Nesting:
    """Builds an outline by putting each draft, in reading order, into the clause that holds it."""

    roots: list[DraftBlock] = field(default_factory=list)
    open: list[DraftBlock] = field(default_factory=list)
    """The clauses that the next draft may go into, the outermost first."""

    def add(self, draft: DraftBlock, *, kept: bool = True) -> DraftBlock | None:
        """Put `draft` into the innermost open clause that can hold it, and return that clause.

        Returns None at the top level. A draft that is not `kept` is left out, with all that goes
        into it.
        """
        while self.open and (self.open[-1].rank >= draft.rank or self._resumes_list(draft.item)):
            self.open.pop()
        parent = self.open[-1] if self.open else None
        if kept:
            (parent.children if parent else self.roots).append(draft)
        if draft.kind:
            self.open.append(draft)
        return parent

    def _resumes_list(self, item: Item) -> bool:
        """Whether `item` is a bullet that continues the bulleted list above the open points.

        Where a bullet introduced the points a), b), …, the next bullet that is no deeper ends them.
        """
        if (
            not isinstance(item, SourceParagraph)
            or not item.bullet
            or self.open[-1].kind != "point"
        ):
            return False
        holder = next((up.children for up in reversed(self.open) if up.kind != "point"), self.roots)
        before = next((one.item for one in reversed(holder) if one.kind != "point"), None)
        return isinstance(before, SourceParagraph) and before.bullet >= item.bullet


def walk_drafts(drafts: Iterable[DraftBlock]) -> Iterator[DraftBlock]:
    for draft in drafts:
        yield draft
        yield from walk_drafts(draft.children)


def value_fault(fault: ValueError, origin: Origin) -> Finding:
    """The finding for an error that was raised in evaluating a condition or a placeholder."""
    rule = "unknown-parameter" if isinstance(fault, UnknownName) else "parameter"
    return error(rule, str(fault), origin)


class Outliner:
    """Turns parsed items into one provider's outline, adding any faults to `findings`."""

    def __init__(self, findings: list[Finding]) -> None:
        self.findings = findings
        self.repeats = 0

    def outline(self, items: Items, values: Values, scope: Scope | None = None) -> list[DraftBlock]:
        """Apply the conditions and loops in `items`, nest the rest, and return the top drafts."""
        nesting = Nesting()
        for draft in self.expand(items, values, scope):
            # A clause whose `when=` is false is still opened, so that its text is dropped too.
            nesting.add(draft, kept=self._kept(draft))
            if isinstance(draft.item, Container):
                draft.children = self._inside(draft, draft.item)
        return nesting.roots

    def expand(self, items: Items, values: Values, scope: Scope | None) -> Iterator[DraftBlock]:
        """Yield a flat series of drafts, with `::: when` decided and `::: for` written out."""
        for item in items:
            if isinstance(item, Container) and item.expression:
                try:
                    yield from self._unfold(item, item.expression, values, scope)
                except ValueError as fault:
                    self.findings.append(value_fault(fault, item.origin))
            elif not isinstance(item, Container) or item.name:
                yield DraftBlock(item, values, scope, dict(getattr(item, "attributes", {})))

    def _unfold(
        self, block: Container, expression: Expression, values: Values, scope: Scope | None
    ) -> Iterator[DraftBlock]:
        if block.name == "when" and holds(expression, values):
            yield from self.expand(block.items, values, _implied(expression, values) or scope)
        elif block.name == "when":
            yield from self.expand(block.otherwise, values, scope)
        else:
            entries = evaluate(expression, values)
            if not isinstance(entries, Mapping | list | tuple):
                raise ValueError(_("`::: for` needs a list. Name a parameter written like [1, 2]."))
            for entry in entries.values() if isinstance(entries, Mapping) else entries:
                self.repeats += 1
                if self.repeats > limits.TABLE_ROWS:
                    message = _("Loops repeat more than {limit} times. Use a table instead.")
                    raise refusal("limit", message.format(limit=limits.TABLE_ROWS), block.origin)
                yield from self.expand(block.items, {**values, block.argument: entry}, scope)

    def _kept(self, draft: DraftBlock) -> bool:
        if "when" not in draft.attributes:
            return True
        try:
            condition = parse_condition(draft.attributes["when"])
            draft.scope = _implied(condition, draft.values) or draft.scope
            return holds(condition, draft.values)
        except ValueError as fault:
            self.findings.append(value_fault(fault, draft.item.origin))
            return True

    def _inside(self, draft: DraftBlock, block: Container) -> list[DraftBlock]:
        if block.name in OVERRIDES:
            message = _("`::: {name}` works only in a provider's overrides folder. Move it there.")
            self.findings.append(error("override", message.format(name=block.name), block.origin))
            return []
        return self.outline(block.items, draft.values)


def _implied(condition: Expression, values: Values) -> Scope | None:
    return Scope(required_services(condition), required_plans(condition, values)) or None
