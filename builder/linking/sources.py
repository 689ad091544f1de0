"""Making a provider's typed references live, and checking that the sources still print the same."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

from builder.findings import Origin, Refusal
from builder.linking.edits import LinkEdit, LinkEditor, UnwritableLink
from builder.linking.links import PlannedLink, links
from builder.merge.trees import scratch_copy
from builder.model import Clause, Document, clauses, walk_paths
from builder.resolve import resolve_terms
from builder.text.prose import Prose, read_prose
from builder.text.targets import LookedUpReference, cited_in
from builder.workspace import Workspace

LinkOutcome = Literal["linked", "no-target", "uncertain", "redirected", "unwritable"]
_Attempt = tuple[PlannedLink, tuple[LinkEdit, ...]]


@dataclass(frozen=True, slots=True)
class LinkedReference:
    """One clause number cited in a typed reference, and whether it could be made a live link."""

    outcome: LinkOutcome
    file: str
    line: int
    """The line of `file` on which the reference's paragraph or table row starts."""
    number: str
    text: str
    """The reference as printed, with a few words around it."""
    target: str
    """The citation of the clause that the reference most likely means; "" if there is none."""


@dataclass(frozen=True, slots=True)
class LinkedSources:
    """The result of linking: the outcome for each cited number, and the files that change."""

    references: tuple[LinkedReference, ...]
    files: dict[str, tuple[bytes, bytes]]
    """The old and the new content of each file that changes."""


def link_sources(
    workspace: Workspace, terms: Document, redirected: Collection[Origin] = ()
) -> LinkedSources:
    """Work out the sources with their typed references made live. Nothing is written.

    `terms` are what the sources resolve to. The paragraphs at `redirected` are left alone, since
    their references have lost their targets.
    """
    prose = read_prose(terms.body)
    cited = list(cited_in(terms.body, prose))
    editor = LinkEditor(workspace, prose, {clause.id for clause in clauses(terms.body)})
    attempts: list[_Attempt] = []
    free = (one for one in cited if one.passage.holder.origin not in redirected)
    for _words, numbers in groupby(free, lambda one: one.reference.words):
        for link in links(list(numbers), prose):
            try:
                attempts.append((link, editor.edits(link)))
            except UnwritableLink:
                continue
    verified = _verified(workspace, terms, prose, editor, attempts) if attempts else []
    made = defaultdict(list)
    for link, _edits in verified:
        made[link.words].append(range(link.start, link.end))

    def outcome(one: LookedUpReference) -> LinkOutcome:
        if any(one.reference.label[0] in span for span in made[one.reference.words]):
            return "linked"
        if one.passage.holder.origin in redirected:
            return "redirected"
        if one.found.certain:
            return "unwritable"
        return "uncertain" if one.found.clauses else "no-target"

    files = _edited(editor, verified)
    return LinkedSources(
        tuple(_reported(one, outcome(one), prose) for one in cited),
        {name: (editor.source(name).stored, content) for name, content in files.items()},
    )


def _reported(cited: LookedUpReference, outcome: LinkOutcome, prose: Prose) -> LinkedReference:
    reference, origin, target = cited.reference, cited.passage.holder.origin, cited.found.likeliest
    return LinkedReference(
        outcome=outcome,
        file=origin.file,
        line=origin.line,
        number=prose.text[reference.start : reference.end],
        text=prose.quote(*reference.words, words_before=3, words_after=1),
        target=target.citation if target else "",
    )


def _edited(editor: LinkEditor, attempts: Iterable[_Attempt]) -> dict[str, bytes]:
    files = {}
    edits = sorted({edit for _link, edits in attempts for edit in edits}, reverse=True)
    for name, own in groupby(edits, lambda edit: edit.file):
        text = editor.source(name).text
        for edit in own:
            text = text[: edit.start] + edit.text + text[edit.end :]
        files[name] = editor.source(name).encoded(text)
    return files


def _verified(
    workspace: Workspace,
    terms: Document,
    prose: Prose,
    editor: LinkEditor,
    attempts: Sequence[_Attempt],
) -> list[_Attempt]:
    """Those attempted links that change nothing in any provider's printed terms.

    They are tried on a scratch copy of the sources.
    """
    own = terms.provider.id
    folder = workspace.name(workspace.provider_folder(own)) + "/"
    names = {edit.file for _link, edits in attempts for edit in edits}
    ids = [own] if all(name.startswith(folder) for name in names) else workspace.provider_ids()
    before = {one: _provider_snapshot(workspace, one) for one in ids if one != own}
    if None in before.values():
        # A provider whose sources have errors may print any shared line.
        attempts = [one for one in attempts if all(e.file.startswith(folder) for e in one[1])]
        before = {}
    before[own] = _snapshot(terms, prose)
    kept: list[_Attempt] = []
    with scratch_copy(workspace, before) as scratch:

        def attempt(some: Sequence[_Attempt]) -> None:
            """Keep `some` if the terms print the same with them; otherwise try each half."""
            files = _edited(editor, [*kept, *some])
            for name in names:
                (scratch.root / name).write_bytes(files.get(name, editor.source(name).stored))
            if all(_provider_snapshot(scratch, one) == printed for one, printed in before.items()):
                kept.extend(some)
            elif len(some) > 1:
                attempt(some[: len(some) // 2])
                attempt(some[len(some) // 2 :])

        attempt(attempts)
    return kept


def _provider_snapshot(workspace: Workspace, provider_id: str) -> object:
    """A comparable snapshot of what a provider's terms print; None if its sources have an error."""
    try:
        terms, findings = resolve_terms(workspace, provider_id)
    except Refusal:
        return None
    if any(finding.severity == "error" for finding in findings):
        return None
    return _snapshot(terms, read_prose(terms.body))


def _snapshot(terms: Document, prose: Prose) -> object:
    """A comparable snapshot of the terms: all text, and each block's depth, audience and number."""
    return prose.text, [
        (type(block), len(path), block.scope, isinstance(block, Clause) and block.citation)
        for block, path in walk_paths(terms.body)
    ]
