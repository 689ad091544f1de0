"""Reading an importable file as resolved terms, by importing it into a temporary workspace."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from builder.findings import Finding, Origin, Refusal, error
from builder.importers.conversion import Conversion, convert
from builder.importers.references import reference_remarks
from builder.importers.report import reading_warnings
from builder.linking.sources import link_sources
from builder.messages import _
from builder.model import Block, Blocks, Document, Row, Table, transform
from builder.resolve import resolve_terms
from builder.workspace import Workspace

_PROVIDER = "imported"


@dataclass(frozen=True, slots=True)
class ReadFile:
    """The terms read from an importable file, with warnings and facts about the file."""

    document: Document
    warnings: tuple[Finding, ...]
    """Warnings about content that was left out, or could not be read as the file shows it."""
    is_pdf: bool
    prints_title: bool
    """Whether the file prints a title.

    If not, the title is the default one or from its metadata.
    """


def read_document(path: Path) -> Document:
    """Return the terms that importing `path` would give, with references left as plain text.

    Each origin names `path` and the line there: the page of a PDF, the paragraph of a Word file.
    """
    return read_file(path).document


def read_file(path: Path) -> ReadFile:
    """Return the same terms as `read_document`, together with the warnings from reading them."""
    conversion = convert(path, _PROVIDER, {})
    with _scratch_workspace(conversion, _PROVIDER) as workspace:
        document = _resolved(workspace, conversion, path, _PROVIDER)
    body = _relocated(document.body, _locator(conversion, path, _PROVIDER))
    return ReadFile(
        replace(document, body=body, effective=conversion.cover.effective),
        tuple(reading_warnings(conversion, path)),
        conversion.manuscript.unit == "page",
        conversion.cover.title_is_printed,
    )


def link_conversion(
    conversion: Conversion, path: Path, provider_id: str
) -> tuple[Conversion, Document]:
    """Return the conversion with its typed references made live, and the terms that it prints."""
    with _scratch_workspace(conversion, provider_id) as workspace:
        document = _resolved(workspace, conversion, path, provider_id)
        linked = link_sources(workspace, document)
        folder = workspace.name(workspace.provider_folder(provider_id)) + "/"
    files = {name.removeprefix(folder): new for name, (_old, new) in linked.files.items()}
    remarks = reference_remarks(linked.references, _locator(conversion, path, provider_id))
    return replace(
        conversion, files={**conversion.files, **files}, remarks=(*conversion.remarks, *remarks)
    ), document


@contextmanager
def _scratch_workspace(conversion: Conversion, provider_id: str) -> Iterator[Workspace]:
    with tempfile.TemporaryDirectory(prefix="aszf-") as folder:
        workspace = Workspace(Path(folder).resolve())
        write_files(conversion, workspace.provider_folder(provider_id))
        yield workspace


def _resolved(
    workspace: Workspace, conversion: Conversion, path: Path, provider_id: str
) -> Document:
    """Resolve the converted sources. Raises a refusal that places each error in the original."""
    document, findings = resolve_terms(workspace, provider_id)
    locate = _locator(conversion, path, provider_id)
    message = _("This part cannot be imported ({reason}). Simplify it, and import the file again.")
    errors = [
        error(
            "import", message.format(reason=found.message), locate(Origin(found.file, found.line))
        )
        for found in findings
        if found.severity == "error"
    ]
    if errors:
        raise Refusal(*errors)
    return document


def write_files(conversion: Conversion, folder: Path) -> None:
    for name, content in conversion.files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def _locator(conversion: Conversion, path: Path, provider_id: str) -> Callable[[Origin], Origin]:
    """Return a function that maps a line of the generated sources to its place in the original."""
    folder, original = f"aszf_source/providers/{provider_id}", str(path)
    places = {f"{folder}/{name}": chapter.places for name, chapter in conversion.chapters.items()}

    def locate(origin: Origin) -> Origin:
        lines = places.get(origin.file, [])
        return Origin(original, lines[origin.line - 1] if 0 < origin.line <= len(lines) else 0)

    return locate


def _relocated(blocks: Blocks, locate: Callable[[Origin], Origin]) -> Blocks:
    """The blocks with every origin, those of table rows too, mapped through `locate`."""

    def row(old: Row) -> Row:
        return Row(old.cells, origin=locate(old.origin))

    def block(old: Block) -> Block:
        if isinstance(old, Table):
            old = replace(
                old, header=old.header and row(old.header), rows=tuple(map(row, old.rows))
            )
        return replace(old, origin=locate(old.origin))

    return transform(blocks, block)
