"""Builds the immutable document tree from an outline of drafts."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import assert_never, cast

from builder.findings import Finding, Refusal, error, refusal, suggestion
from builder.hungarian.spelling import slug
from builder.library.wording import Phrases
from builder.messages import _
from builder.model import (
    EVERYONE,
    Block,
    Blocks,
    Box,
    Clause,
    ClauseKind,
    PageBreak,
    Paragraph,
    Row,
    Scope,
    Table,
    TableStyle,
    plain,
    text,
)
from builder.resolve.audience import scope_of, split_attribute
from builder.resolve.citations import CitationPath, CitationTarget, path_to, standalone_numbers
from builder.resolve.ids import assign_ids
from builder.resolve.images import ImageLoader
from builder.resolve.numbering import Numberer
from builder.resolve.outline import DraftBlock
from builder.resolve.plan_tables import GENERATED, PLAN_RATES, plan_table, rate_tables
from builder.resolve.running_text import TextResolver
from builder.settings.prices import PriceList
from builder.syntax.items import (
    Container,
    NumberedItem,
    PipeRow,
    PipeTable,
    SourceHeading,
    SourceParagraph,
)
from builder.workspace import Workspace


@dataclass
class TreeBuilder:
    """Builds one document's body from its outline, adding every fault to `findings`."""

    workspace: Workspace
    provider_id: str
    prices: PriceList
    phrases: Phrases
    findings: list[Finding]
    targets: dict[str, CitationTarget] = field(default_factory=dict)
    left_out: Collection[str] = ()
    slots: Mapping[str, Blocks] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.images = ImageLoader(self.workspace, self.provider_id)
        self.text = TextResolver(self.targets, self.left_out, self.images, self.findings)
        self.paths: dict[DraftBlock, CitationPath] = {}

    def build(self, roots: list[DraftBlock]) -> Blocks:
        assign_ids(roots, self.findings)
        Numberer(self.phrases, self.findings).number(roots)
        self._register_targets(roots, (), standalone_numbers(roots))
        return self._blocks(roots, EVERYONE, ())

    def _register_targets(
        self, drafts: list[DraftBlock], outer: CitationPath, standalone: Collection[str]
    ) -> None:
        """Work out each clause's citation, and register the clause as a target for references."""
        # A heading's own faults are reported when it is built, once every target is known.
        quiet = replace(self.text, findings=[])
        for draft in drafts:
            path = outer
            if draft.kind:
                spans = draft.item.spans if isinstance(draft.item, SourceHeading) else ()
                title = plain(quiet.resolve(spans, draft.values), scripts=False)
                path = self.paths[draft] = path_to(draft, title, outer, self.phrases, standalone)
                if "id" in draft.attributes or draft.id not in self.targets:
                    self.targets[draft.id] = CitationTarget(path, draft.number, title)
            self._register_targets(draft.children, path, standalone)

    def _blocks(self, drafts: list[DraftBlock], outer: Scope, place: CitationPath) -> Blocks:
        blocks: list[Block] = []
        for draft in drafts:
            scope = scope_of(draft, outer, self.prices, self.findings)
            try:
                blocks.extend(self._block(draft, scope, self.paths.get(draft, place)))
            except Refusal as refused:
                self.findings.extend(refused.findings)
        return tuple(blocks)

    def _block(self, draft: DraftBlock, scope: Scope, place: CitationPath) -> Iterator[Block]:
        item = draft.item
        match item:
            case SourceHeading() | NumberedItem():
                yield self._clause(draft, item, scope, place)
            case SourceParagraph():
                content = self.text.resolve(item.spans, draft.values, place)
                yield Paragraph(content, item.bullet, origin=item.origin, scope=scope)
            case PipeTable():
                yield self._pipe_table(draft, item, scope, place)
            case Container(name="box"):
                if body := self._blocks(draft.children, scope, place):
                    yield Box(body, origin=item.origin, scope=scope)
            case Container(name="table"):
                if item.argument == PLAN_RATES:
                    yield from self._rate_tables(draft, item, scope, place)
                else:
                    yield from self._table(draft, item, scope, place)
            case Container(name="slot" | "pagebreak") if item.items:
                raise _lost_text_refusal(item)
            case Container(name="slot"):
                if item.argument not in self.slots:
                    message = _('There is no slot "{name}" here. Use one of: {known}.')
                    message = message.format(name=item.argument, known=", ".join(self.slots) or "-")
                    raise refusal("wording", message, item.origin)
                yield from self.slots[item.argument]
            case Container(name="pagebreak"):
                yield PageBreak(origin=item.origin, scope=scope)
            case Container():
                pass  # An override outside its folder, which the outliner has reported.
            case _:
                assert_never(item)

    def _clause(
        self,
        draft: DraftBlock,
        item: SourceHeading | NumberedItem,
        scope: Scope,
        place: CitationPath,
    ) -> Clause:
        content = self.text.resolve(item.spans, draft.values, place)
        body = self._blocks(draft.children, scope, place)
        if isinstance(item, NumberedItem) and content:
            content, body = (), (Paragraph(content, origin=item.origin, scope=scope), *body)
        if not content and not draft.number:
            message = _("This clause has neither a heading nor a number. Give it one of them.")
            self.findings.append(error("syntax", message, item.origin))
        return Clause(
            id=draft.id,
            kind=cast(ClauseKind, draft.kind),
            number=draft.number,
            heading=content,
            body=body,
            citation=CitationTarget(place, "", "").cite(),
            named="id" in draft.attributes,
            pinned="number" in draft.attributes or "ordinal" in draft.attributes,
            covers=split_attribute(draft.attributes.get("covers", "")),
            origin=item.origin,
            scope=scope,
        )

    def _pipe_table(
        self, draft: DraftBlock, item: PipeTable, scope: Scope, place: CitationPath
    ) -> Table:
        def row(typed: PipeRow) -> Row:
            cells = tuple(self.text.resolve(cell, draft.values, place) for cell in typed.cells)
            return Row(cells, origin=typed.origin, scope=scope)

        header = row(item.header) if any(item.header.cells) else None
        return Table(
            item.align, header, tuple(map(row, item.rows)), origin=item.origin, scope=scope
        )

    def _table(
        self, draft: DraftBlock, block: Container, scope: Scope, place: CitationPath
    ) -> Iterator[Table]:
        if block.argument:
            table = self._named_table(block)
        else:
            inside = self._blocks(draft.children, scope, place)
            if len(inside) != 1 or not isinstance(inside[0], Table):
                message = _("`::: table` needs a table's name, or one pipe table inside it.")
                raise refusal("table", message, block.origin)
            table = inside[0]
        if not scope.plans:
            scope = Scope(plans=rate_tables(self.prices).get(block.argument, ())) or scope

        def placed(row: Row) -> Row:
            origin = row.origin if row.origin.file else block.origin
            return replace(row, scope=row.scope or scope, origin=origin)

        if table.rows or not block.argument:
            yield replace(
                table,
                header=table.header and placed(table.header),
                rows=tuple(map(placed, table.rows)),
                id=draft.id,
                caption=text(block.attributes.get("caption", "")),
                style=cast(TableStyle, block.attributes.get("style", "grid")),
                origin=block.origin,
                scope=scope,
            )

    def _rate_tables(
        self, draft: DraftBlock, block: Container, scope: Scope, place: CitationPath
    ) -> Iterator[Table]:
        """Yield the plans' own tables of call prices. A table that plans share is yielded once."""
        for name, plans in rate_tables(self.prices).items():
            names = ", ".join(map(self.prices.name_of, plans))
            caption = text(self.phrases("own_rates", plans=names))
            for table in self._table(draft, replace(block, argument=name), scope, place):
                yield replace(table, id=f"{PLAN_RATES}-{slug(name)}", caption=caption)

    def _named_table(self, block: Container) -> Table:
        name = block.argument
        if block.items:
            raise _lost_text_refusal(block)
        if name in GENERATED:
            return plan_table(name, self.prices, self.phrases)
        own = self.workspace.provider_folder(self.provider_id)
        folders = (own / "tables", self.workspace.source / "tables")
        for folder in folders:
            paths = (folder / f"{name}{extension}" for extension in ("", ".csv", ".xlsx"))
            inside = (self.workspace.inside(path, block.origin, self.provider_id) for path in paths)
            found = [path for path in inside if path.is_file()]
            if len(found) > 1:
                message = _('The table "{name}" is there both as CSV and as XLSX. Remove one.')
                raise refusal("table", message.format(name=name), block.origin)
            if found:
                # The readers of spreadsheets are slow to import, and many terms have none.
                from builder.resolve.sheet_tables import sheet_table

                return sheet_table(found[0], self.workspace.name(found[0]), block, self.findings)
        known = [*GENERATED, *(path.stem for folder in folders for path in folder.glob("*.*"))]
        message = _('There is no table "{name}". Add {name}.csv or {name}.xlsx to {folder}.')
        message = message.format(name=name, folder=self.workspace.name(folders[0]))
        raise refusal("table", message + suggestion(name, known), block.origin)


def _lost_text_refusal(block: Container) -> Refusal:
    message = _("The text inside this `::: {name}` would be lost. Close it with `:::` first.")
    return refusal("syntax", message.format(name=block.name), block.origin)
