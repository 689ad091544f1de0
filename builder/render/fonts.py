"""The fonts of a PDF: the provider's own, then Source Sans Pro. Never the system's."""

import shutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import font_source_sans_pro

from builder.files import limits
from builder.files.text import check_size
from builder.findings import Origin, refusal, suggestion
from builder.messages import _
from builder.render.scratch import new_folder
from builder.workspace import Workspace

if TYPE_CHECKING:
    import typst

STANDARD_FAMILY = "Source Sans Pro"

_STANDARD_FILES = [
    Path(font_source_sans_pro.font_directory, f"SourceSansPro-{face}.ttf")
    for face in ("Regular", "It", "Semibold", "SemiboldIt", "Bold", "BoldIt")
]
_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc")


@dataclass(frozen=True, slots=True)
class Typeface:
    """The font family of a provider's documents, and the font files of its workspace."""

    family: str = STANDARD_FAMILY
    files: tuple[tuple[Path, int, int], ...] = ()
    """Each font file's path, size and modification time, so no cache outlives a replaced one."""

    @property
    def regular_file(self) -> str:
        """The path of the family's regular face, with which text widths are measured."""
        if self.family != STANDARD_FAMILY:
            faces = [face for face in typst_fonts(self).fonts() if face.family == self.family]
            faces.sort(key=lambda face: (face.style != "normal", abs(face.weight - 400)))
            if faces and faces[0].path:
                return faces[0].path
        return str(_STANDARD_FILES[0])


def typst_fonts(typeface: Typeface) -> "typst.Fonts":
    """The fonts that Typst may use: the workspace's, Source Sans Pro, and Typst's embedded ones.

    The embedded fonts supply signs such as ☒ that a text font lacks.
    """
    return _load_fonts(typeface.files)


def load_typeface(workspace: Workspace | None, provider_id: str, family: str) -> Typeface:
    """Find the workspace's font files, and refuse a `family` that is not available."""
    if workspace is None:
        return Typeface()
    home, files = workspace.provider_folder(provider_id), []
    for folder in (home, workspace.source):
        for path in sorted(folder.glob("templates/fonts/**/*"), key=workspace.name):
            if path.suffix.lower() in _SUFFIXES and not workspace.is_litter(path):
                name = workspace.name(path)
                workspace.inside(path, Origin(name), provider_id)
                check_size(path, name, limits.BINARY_BYTES)
                files.append((path, path.stat().st_size, path.stat().st_mtime_ns))
    if not family:
        return Typeface(STANDARD_FAMILY, tuple(files))
    known = _load_fonts(tuple(files)).families()
    for name in known:
        if name.casefold() == family.casefold():
            return Typeface(name, tuple(files))
    message = _(
        'There is no font "{font}". Put its .ttf or .otf files into templates/fonts in the '
        "provider's folder, or choose from: {known}."
    ).format(font=family, known=", ".join(known))
    settings = Origin(workspace.name(home / "provider.toml"))
    raise refusal("font", message + suggestion(family, known), settings)


@cache
def _load_fonts(files: tuple[tuple[Path, int, int], ...]) -> "typst.Fonts":
    """Load the given and the standard fonts for Typst, each copied into a folder of its own.

    Typst takes folders, reads them in the disk's order, and prefers the first of two equal faces.
    Given a family as both .otf and .ttf, two machines would otherwise write different bytes.
    """
    import typst

    # Typst reads a font when it first needs it, so the copies last as long as the process.
    folders = []
    for path in (*(file[0] for file in files), *_STANDARD_FILES):
        folders.append(folder := new_folder())
        shutil.copyfile(path, folder / f"font{path.suffix.lower()}")
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=True, font_paths=folders)
