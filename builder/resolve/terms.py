"""Reads a provider's clauses, annexes and overrides, and resolves them into its general terms."""

from pathlib import Path

from builder.files.text import read_source
from builder.findings import Finding, Origin, Refusal, error, refuse_errors, warning
from builder.library.base import unfinished_update
from builder.library.wording import load_phrases
from builder.messages import _
from builder.model import Document
from builder.resolve.outline import Outliner
from builder.resolve.overrides import apply_overrides
from builder.resolve.parameters import Values, provider_values
from builder.resolve.tree import TreeBuilder
from builder.settings.load import load_settings
from builder.syntax import parse
from builder.syntax.items import Items, NumberedItem, SourceHeading, walk_items
from builder.workspace import Workspace

_OTHER_TEXTS = ("", ".txt", ".markdown", ".doc", ".docx", ".odt", ".rtf")


def load_terms(workspace: Workspace, provider_id: str) -> Document:
    """Return the provider's terms as a draft, or refuse with every error in the sources."""
    document, findings = resolve_terms(workspace, provider_id)
    refuse_errors(findings)
    return document


def resolve_terms(
    workspace: Workspace, provider_id: str, *, offers: Values | None = None
) -> tuple[Document, list[Finding]]:
    """Resolve a provider's terms as far as possible, and return them with all errors and warnings.

    `offers` replaces the `offers.…` conditions that the price list gives.
    """
    provider, prices = load_settings(workspace, provider_id)
    own = workspace.provider_folder(provider_id)
    owners = [workspace.source, own] if provider.document.library else [own]
    findings = unfinished_update(workspace)
    chapters = _read_folders(workspace, [owner / "clauses" for owner in owners], findings)
    annexes = _read_folders(workspace, [owner / "annexes" for owner in owners], findings)
    overrides = _read_folders(workspace, [own / "overrides"], findings)

    values = {**provider_values(provider, prices), **({"offers": offers} if offers else {})}
    outliner = Outliner(findings)
    roots = outliner.outline(chapters, values)
    for draft in outliner.outline(annexes, values):
        draft.annex = isinstance(draft.item, SourceHeading)
        roots.append(draft)
    apply_overrides(roots, overrides, values, outliner)

    typed = (
        item
        for item in walk_items(chapters + annexes)
        if isinstance(item, SourceHeading | NumberedItem)
    )
    phrases = load_phrases("clauses", workspace, provider_id)
    ids = {item.attributes.get("id", "") for item in typed}
    builder = TreeBuilder(workspace, provider_id, prices, phrases, findings, left_out=ids)
    body = builder.build(roots)
    if not body and not findings:
        message = _("The terms are empty. Write clauses in aszf_source/clauses, or import them.")
        findings.append(error("empty", message, Origin(workspace.name(own / "provider.toml"), 1)))
    document = Document(
        kind="terms",
        title=provider.document.title
        or load_phrases("document", workspace, provider_id)("terms_title"),
        subtitle=provider.document.subtitle,
        provider=provider,
        prices=prices,
        body=body,
        assets=builder.images.assets,
    )
    return document, sorted(dict.fromkeys(findings), key=lambda found: (found.file, found.line))


def _read_folders(workspace: Workspace, folders: list[Path], findings: list[Finding]) -> Items:
    """Parse the Markdown files in `folders`, in the order of their names, and join their items.

    A file in a later folder replaces the file of the same name in an earlier one.
    """
    paths = {}
    for folder, path in ((each, path) for each in folders for path in each.rglob("*")):
        if workspace.is_litter(path):
            continue
        if path.suffix.lower() == ".md":
            paths[path.relative_to(folder).as_posix()] = path
        elif path.suffix.lower() in _OTHER_TEXTS and path.is_file():
            message = _(
                "This file is left out of the terms, since its name does not end in .md. Save it "
                "as Markdown, or move it out of this folder."
            )
            findings.append(warning("unread-file", message, Origin(workspace.name(path), 1)))
    items: Items = ()
    for key in sorted(paths):
        name = workspace.name(paths[key])
        try:
            parsed = parse(read_source(workspace.inside(paths[key], Origin(name)), name), name)
        except Refusal as refused:
            findings.extend(refused.findings)
            continue
        findings.extend(parsed.findings)
        items += parsed.items
    return items
