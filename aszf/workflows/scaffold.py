"""Starting a workspace, and a provider within it."""

import json
import re
from pathlib import Path
from string import Template

from aszf.workflows.updating import write_sources
from builder.files.atomic import write_file, write_folder
from builder.files.text import decode, one_line, read_bytes
from builder.findings import Origin, refusal
from builder.library.base import BASE_FILE, LibraryBase, shipped_library
from builder.library.questions import statement_questions, with_questions
from builder.messages import _
from builder.settings.fields import SOURCE_FORMAT, check_provider_id
from builder.settings.load import load_library, load_provider
from builder.settings.toml import parse_toml
from builder.workspace import Workspace

SCAFFOLD = Path(__file__).parent.parent / "scaffold"

# Stored without their dots, so that they take no effect where the tool is installed.
_TOOL_FILES = {
    "gitignore": ".gitignore",
    "gitattributes": ".gitattributes",
    "pre-commit-config.yaml": ".pre-commit-config.yaml",
    "workflow.yml": ".github/workflows/aszf.yml",
    "taplo.toml": ".taplo.toml",
}
_MERGED = (".gitignore", ".gitattributes")


def create_workspace(folder: Path | str, *, starter: bool = True) -> Workspace:
    """Make a workspace in `folder`, with or without the starter sources. It overwrites nothing."""
    workspace = Workspace(Path(folder).resolve())
    if starter and workspace.source.exists():
        message = _("This folder is a workspace already. Choose another, or work in this one.")
        raise refusal("workspace-exists", message, Origin(str(folder)))
    schemas = {f"schemas/{path.name}": f"schemas/{path.name}" for path in _schemas()}
    for stored, name in (_TOOL_FILES | schemas).items():
        _add_tool_file(workspace.root / name, (SCAFFOLD / stored).read_bytes())
    if starter:
        library = shipped_library()
        files = library | {BASE_FILE: LibraryBase(library).packed()}
        write_folder(workspace.source, {Path(*Path(n).parts[1:]): files[n] for n in files})
    elif not (workspace.source / "aszf.toml").exists():
        write_file(workspace.source / "aszf.toml", f"format = {SOURCE_FORMAT}\n")
    return workspace


def add_provider(workspace: Workspace, provider: str, *, name: str = "") -> Path:
    """Write commented settings files for a new provider, and return their folder."""
    check_provider_id(provider)
    folder = workspace.provider_folder(provider)
    if folder.exists():
        message = _('The provider "{id}" exists already. Choose another id.').format(id=provider)
        raise refusal("provider-exists", message, Origin(workspace.name(folder)))
    settings = Template((SCAFFOLD / "provider.toml").read_text(encoding="utf-8"))
    quoted = json.dumps(one_line(name) or provider, ensure_ascii=False)
    source = _with_questions(workspace, provider, settings.substitute(name=quoted))
    files = {
        Path("provider.toml"): source.encode(),
        Path("plans.toml"): (SCAFFOLD / "plans.toml").read_bytes(),
    }
    if not (workspace.source / "clauses").is_dir():
        message = _(
            "This workspace has no shared clauses for a new provider to use. Import its terms "
            "with `aszf import`, or start a workspace with `aszf init`."
        )
        raise refusal("no-library", message)
    return write_folder(folder, files)


def add_questions(workspace: Workspace, provider: str | None = None) -> Path:
    """Write into provider.toml the library's questions that it lacks. The terms stay the same."""
    provider_id = workspace.only_provider(provider)
    path = workspace.provider_folder(provider_id) / "provider.toml"
    name = workspace.name(path)
    if not load_provider(workspace, provider_id).document.library:
        message = _("This provider does not use the library's clauses, so there is nothing to ask.")
        raise refusal("no-library", message, Origin(name))
    old = read_bytes(path, name)
    source = _with_questions(workspace, provider_id, decode(old, name))
    parse_toml(source, name)  # An inline `terms = {…}` cannot take more lines.
    line_end = "\r\n" if b"\r\n" in old else "\n"
    write_sources(workspace, {name: (old, source.replace("\n", line_end).encode())})
    return path


def _with_questions(workspace: Workspace, provider_id: str, source: str) -> str:
    defaults = load_library(workspace).terms
    return with_questions(source, defaults, statement_questions(workspace, provider_id))


def write_schemas(workspace: Workspace) -> tuple[Path, ...]:
    """Renew the JSON Schemas that editors check the settings files against."""
    folder = workspace.root / "schemas"
    return tuple(write_file(folder / path.name, path.read_bytes()) for path in _schemas())


def _schemas() -> list[Path]:
    return sorted((SCAFFOLD / "schemas").glob("*.json"))


def _add_tool_file(path: Path, content: bytes) -> None:
    if not path.exists():
        write_file(path, content)
    elif path.name in _MERGED:
        present = path.read_bytes()
        lines = set(re.split(rb"\r?\n", present))
        if missing := [line for line in content.splitlines() if line not in lines]:
            write_file(path, b"\n".join([present.rstrip(b"\r\n"), *missing, b""]))
