"""What a provider's sources print, where each unit is typed, and who else prints it."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from builder.files.text import read_bytes
from builder.findings import Finding, Origin, Refusal
from builder.model import Blocks, Clause, Document, Inlines, Table, clauses, passages, walk
from builder.render.docx import bookmark_name
from builder.render.docx.units import ComparedUnit, comparison_key, units_of
from builder.render.flow import flow
from builder.render.look import Look, load_look
from builder.render.runs import TextRuns
from builder.resolve import load_terms, resolve_terms
from builder.roundtrip.report import Action, CannotCarryOver, WordEdit
from builder.roundtrip.sources.glyphs import Glyph, runs_of, source_glyphs
from builder.syntax.source_text import SourceBlock, SourceCharacter, SourceText
from builder.workspace import Workspace

Resolved = tuple[Document | None, list[Finding]]
"""A provider's terms, or None if they cannot be resolved, with the findings."""


@dataclass(frozen=True, slots=True)
class SourcePassage:
    """The source of one paragraph, heading, cell or footnote: its span in a file and its glyphs."""

    source: SourceText
    block: SourceBlock
    start: int
    end: int
    glyphs: list[Glyph]


def resolved(workspace: Workspace, provider_id: str) -> Resolved:
    """Resolve a provider's terms, returning a refusal's findings instead of raising it."""
    try:
        return resolve_terms(workspace, provider_id)
    except Refusal as refused:
        return None, list(refused.findings)


def printed_units(document: Document, look: Look) -> list[ComparedUnit]:
    return list(units_of(flow(document, look)))


class PrintedTerms:
    """One provider's terms as printed units, with the means to find each unit's source."""

    def __init__(self, workspace: Workspace, provider_id: str) -> None:
        self.workspace, self.provider_id = workspace, provider_id
        self.document = load_terms(workspace, provider_id)
        self.look = load_look(workspace, self.document.provider)
        self.own_folder = workspace.name(workspace.provider_folder(provider_id)) + "/"
        self.clauses = _innermost_clauses(self.document.body)
        """The innermost clause that each source block belongs to, by the block's origin."""
        self.contents: dict[Origin, list[Inlines]] = defaultdict(list)
        for holder, content in passages(self.document.body):
            self.contents[holder.origin].append(content)
        self.units = list(map(self._bookmarked, printed_units(self.document, self.look)))
        self.times = Counter((unit.origin, unit.kind) for unit in self.units)
        self.origins = set(_origins(self.document))
        self._sources: dict[str, SourceText] = {}

    def _bookmarked(self, unit: ComparedUnit) -> ComparedUnit:
        clause = self.clause_opened_by(unit)
        return replace(unit, bookmarks=(bookmark_name(clause.id),)) if clause else unit

    def clause_opened_by(self, unit: ComparedUnit) -> Clause | None:
        """The clause that starts with this unit; None if the unit starts no clause."""
        clause = self.clauses.get(unit.origin)
        return clause if clause and clause.origin == unit.origin else None

    def source(self, name: str) -> SourceText:
        if name not in self._sources:
            self._sources[name] = SourceText(name, read_bytes(self.workspace.root / name, name))
        return self._sources[name]

    @cached_property
    def others(self) -> dict[str, Resolved]:
        """The resolved terms of every other provider of the workspace, by its id."""
        ids = (other for other in self.workspace.provider_ids() if other != self.provider_id)
        return {other: resolved(self.workspace, other) for other in ids}

    @cached_property
    def _printed_by_others(self) -> dict[str, set[Origin] | None]:
        found = self.others.items()
        return {other: set(_origins(terms)) if terms else None for other, (terms, _) in found}

    def refuse_shared(self, *origins: Origin) -> None:
        """Raise `CannotCarryOver` if another provider also prints one of these source lines.

        A provider whose terms cannot be resolved is assumed to print every shared line.
        """
        shared = {origin for origin in origins if not origin.file.startswith(self.own_folder)}
        printing = self._printed_by_others.items() if shared else ()
        if ids := [other for other, lines in printing if lines is None or lines & shared]:
            raise self.shared_error(ids)

    def shared_error(self, ids: list[str]) -> CannotCarryOver:
        return CannotCarryOver(
            "shared", providers=", ".join(ids), folder=f"{self.own_folder}overrides"
        )

    def block(self, origin: Origin) -> tuple[SourceText, SourceBlock]:
        source = self.source(origin.file)
        return source, source.block_at[origin.line - 1]

    def markdown_origin(self, unit: ComparedUnit) -> Origin:
        """The line of Markdown that prints a unit. For a spreadsheet's row, it is `::: table`."""
        in_sheet = not unit.origin.file.lower().endswith(".md")
        return unit.table if in_sheet and isinstance(unit.table, Origin) else unit.origin

    def text_origin(self, unit: ComparedUnit) -> Origin:
        """The source line on which a unit's text starts.

        It is the unit's own origin, except in a section without a heading, whose number and text
        are on different lines.
        """
        clause = self.clause_opened_by(unit)
        if clause and not unit.level and unit.cells[0] and clause.body:
            return clause.body[0].origin
        return unit.origin

    def markdown_text_origin(self, unit: ComparedUnit) -> Origin:
        """The Markdown line on which a unit's text starts; for a spreadsheet row, `::: table`."""
        return self.markdown_origin(unit) if unit.table else self.text_origin(unit)

    def refuse_uneditable(self, unit: ComparedUnit) -> None:
        """Raise `CannotCarryOver` if a unit has no line of Markdown of its own to change.

        Such a unit comes from a spreadsheet, a generated table or a loop.
        """
        if self.markdown_origin(unit) != unit.origin:
            raise CannotCarryOver("spreadsheet", unit.origin)
        if unit.kind == "row" and self.block(unit.origin)[1].kind == "container":
            raise CannotCarryOver("generated-table", Origin(f"{self.own_folder}plans.toml"))
        fences = self.block(unit.origin)[1].inside
        if self.times[unit.origin, unit.kind] > 1 or any(f.name == "for" for f in fences):
            raise CannotCarryOver("repeated")

    def source_passages(self, unit: ComparedUnit) -> list[SourcePassage]:
        """The source of a unit's text: one for each cell of a table row, and otherwise just one."""
        self.refuse_uneditable(unit)
        origin = self.text_origin(unit)
        source, block = self.block(origin)
        contents = self.contents.get(origin) or [()]
        if unit.kind != "row":
            return [self.block_passage(source, block, contents[-1], unit.cells[0])]
        line = origin.line - 1
        chars, cells = source.characters(line, line + 1), dict(block.meta["rows"])[line]
        at, found = int(chars[0].character == "|"), []
        for cell, content, runs in zip(cells, contents, unit.cells, strict=False):
            size = len("".join(cell.split()))
            empty = chars[at - 1].end + (source.text[chars[at - 1].end] == " ")
            found.append(
                _source_passage(source, block, cell, chars[at : at + size], empty, content, runs)
            )
            at += size + 1
        return found

    def block_passage(
        self, source: SourceText, block: SourceBlock, content: Inlines, runs: TextRuns
    ) -> SourcePassage:
        chars, size = (
            source.characters(block.first, block.after),
            len("".join(block.content.split())),
        )
        start = block.meta["level"] if block.kind == "heading" else len(chars) - size
        own = chars[start : start + size]
        return _source_passage(
            source, block, block.content, own, chars[start - 1].end, content, runs
        )

    def report_entry(
        self, action: Action, near: ComparedUnit | None, old: str, new: str
    ) -> WordEdit:
        """Make a report entry, with the clause and the source line of the unit `near`."""
        origin = self.text_origin(near) if near else Origin()
        clause = near and self.clauses.get(near.table if isinstance(near.table, Origin) else origin)
        citation, clause_id = (clause.citation, clause.id) if clause else ("", "")
        return WordEdit(action, citation, clause_id, origin.file, origin.line, old, new)

    @cached_property
    def cited_in_wording(self) -> dict[str, str]:
        """The clause ids that summaries, contracts and notices cite, each with one citing file."""
        paths = self.workspace.source_files(self.provider_id)
        wording = (p for p in paths if p.parent.name == "wording" and p.suffix == ".md")
        return {
            clause_id: name
            for name in map(self.workspace.name, wording)
            for block in self.source(name).blocks
            for clause_id in re.findall(r"\[@ *([\w-]+)", block.content)
            if not any(f'"{clause_id}" in clauses' in fence.line for fence in block.inside)
        }


def _source_passage(
    source: SourceText,
    block: SourceBlock,
    text: str,
    chars: list[SourceCharacter],
    empty: int,
    content: Inlines,
    runs: TextRuns,
) -> SourcePassage:
    """Split the Markdown `text` into glyphs; raise `CannotCarryOver` unless they print `runs`.

    `chars` locates the text in the file. `empty` is the offset to use if the text is empty.
    """
    if "".join(mark.character for mark in chars) != "".join(text.split()):
        raise CannotCarryOver("unplaced")
    glyphs = source_glyphs(text.strip(), chars, source.text, content, runs)
    if comparison_key(runs_of(glyphs)) != comparison_key(runs):
        raise CannotCarryOver("unplaced")
    return SourcePassage(
        source, block, *((chars[0].start, chars[-1].end) if chars else (empty, empty)), glyphs
    )


def _innermost_clauses(blocks: Blocks) -> dict[Origin, Clause]:
    """The innermost clause around each block, by the block's origin.

    A line that a loop prints several times belongs to the clause in which it prints first.
    """
    # An inner clause comes after the outer one, and so takes its own blocks from it.
    holders = {id(block): clause for clause in clauses(blocks) for block in walk((clause,))}
    found: dict[Origin, Clause] = {}
    for block in walk(blocks):
        if id(block) in holders:
            found.setdefault(block.origin, holders[id(block)])
    return found


def _origins(document: Document) -> Iterator[Origin]:
    for block in walk(document.body):
        yield block.origin
        if isinstance(block, Table):
            yield from (row.origin for row in block.all_rows)
