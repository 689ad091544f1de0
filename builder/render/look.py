"""Everything besides the text that decides how a provider's documents look."""

from dataclasses import dataclass

from builder.files.text import read_bytes
from builder.findings import Origin, refusal
from builder.library.wording import Phrases, load_phrases
from builder.messages import _
from builder.render.colours import Palette, palette
from builder.render.fonts import Typeface, load_typeface
from builder.render.pictures import EmbeddedPicture, read_picture
from builder.render.templates import Template, find_templates
from builder.settings.provider import Provider
from builder.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Look:
    """A provider's colours, fonts, logo, phrases and templates: all a renderer needs but text.

    Each tuple of templates starts with the one that takes precedence. A look can be sent to another
    process.
    """

    palette: Palette
    typeface: Typeface
    logo: EmbeddedPicture | None
    phrases: Phrases
    typst: tuple[Template, ...]
    css: tuple[Template, ...]
    html: Template
    shells: tuple[Template, ...]


def load_look(workspace: Workspace | None, provider: Provider) -> Look:
    """Read the provider's branding and templates. Without a workspace only its colour counts."""
    return Look(
        palette=palette(provider.branding.colour),
        typeface=load_typeface(workspace, provider.id, provider.branding.font),
        logo=_logo(workspace, provider) if workspace and provider.branding.logo else None,
        phrases=load_phrases("document", workspace, provider.id),
        typst=find_templates(workspace, provider.id, "document.typ"),
        css=find_templates(workspace, provider.id, "document.css"),
        html=find_templates(workspace, provider.id, "document.html")[0],
        shells=find_templates(workspace, provider.id, "shell.docx"),
    )


def _logo(workspace: Workspace, provider: Provider) -> EmbeddedPicture:
    folder = workspace.provider_folder(provider.id)
    settings = Origin(workspace.name(folder / "provider.toml"))
    path = workspace.inside(
        folder / provider.branding.logo.replace("\\", "/"), settings, provider.id
    )
    if not path.is_file():
        message = _(
            'The logo "{logo}" is missing. Copy it into the provider\'s folder, or correct '
            "`logo` under [branding]."
        )
        raise refusal("missing-file", message.format(logo=provider.branding.logo), settings)
    name = workspace.name(path)
    return read_picture(read_bytes(path, name), Origin(name))
