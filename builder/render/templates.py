"""Finding a template, and refusing one that cannot be used."""

from dataclasses import dataclass

from builder.files.text import read_bytes, read_text
from builder.findings import Origin, Refusal, refusal
from builder.messages import _
from builder.workspace import TEMPLATES, Workspace


@dataclass(frozen=True, slots=True)
class Template:
    """A template file's name and content."""

    name: str
    """The file's name as findings show it."""
    content: bytes
    """The file's bytes: UTF-8 text, unless it is a Word file."""


def find_templates(
    workspace: Workspace | None, provider_id: str, name: str
) -> tuple[Template, ...]:
    """The versions of `templates/<name>`: the provider's, the workspace's, the tool's."""
    own = workspace.layers(provider_id, f"templates/{name}") if workspace else []
    files = [(path, workspace.name(path)) for path in own if workspace]
    found = tuple(
        Template(
            file,
            read_bytes(path, file) if path.suffix == ".docx" else read_text(path, file).encode(),
        )
        for path, file in (*files, (TEMPLATES / name, f"templates/{name}"))
    )
    # A page replaces the standard one, where styles only add to it.
    if name.endswith(".html") and not found[0].content.strip():
        raise template_refusal(_("it is empty"), Origin(found[0].name))
    return found


def template_refusal(reason: str, origin: Origin) -> Refusal:
    """The refusal that says why a template cannot be used, for the caller to raise."""
    message = _(
        "The template cannot be used: {reason}. Correct it, or delete it to get the standard look."
    )
    return refusal("template", message.format(reason=reason.rstrip(".")), origin)
