"""Converting a file to a provider's sources in memory, by running the import's steps in order."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from builder.findings import Origin, refusal
from builder.importers.manuscript import ImportedPassage, ImportedTable, Manuscript, Remark
from builder.importers.readers import read_manuscript
from builder.importers.recovery.contents import drop_contents
from builder.importers.recovery.cover import ImportedCover, take_cover
from builder.importers.recovery.footnotes import place_footnotes
from builder.importers.recovery.hyphens import Dehyphenator
from builder.importers.recovery.ids import with_ids
from builder.importers.recovery.minus_signs import keep_minus_signs
from builder.importers.recovery.outline import Outline, recover_outline
from builder.importers.recovery.points import with_points
from builder.importers.recovery.provider import find_parameters, use_parameters
from builder.importers.recovery.running_headers import drop_running_headers
from builder.importers.recovery.services import find_services
from builder.importers.recovery.tables import gather_rows, settle_tables
from builder.importers.recovery.wrapping import join_lines, split_lines
from builder.importers.writing.chapters import Chapter, write_chapters
from builder.importers.writing.settings import provider_toml
from builder.library.wording import Phrases, load_phrases
from builder.messages import _
from builder.syntax.parser import check_table_size
from builder.workspace import Workspace


@dataclass(frozen=True, slots=True)
class Conversion:
    """The sources made from an imported file, and the result of each step that led to them."""

    manuscript: Manuscript
    cover: ImportedCover
    outline: Outline
    parameters: Mapping[str, str]
    services: tuple[str, ...]
    chapters: Mapping[str, Chapter]
    files: Mapping[str, bytes]
    """The content of each file to write, by its path within the provider's folder."""
    remarks: tuple[Remark, ...]


def convert(
    path: Path, provider_id: str, given: Mapping[str, str], workspace: Workspace | None = None
) -> Conversion:
    """Convert the file at `path` to a provider's sources, without writing them.

    `given` holds parameters that take precedence over those found in the text.
    """
    manuscript = read_manuscript(path)
    remarks = list(manuscript.remarks)
    cover, outline = _recover(manuscript, load_phrases("document", workspace, provider_id), remarks)
    if not outline:
        message = _("The file holds no text to import. Check that it is the right one.")
        raise refusal("unreadable-file", message, Origin(str(path)))
    for table in (block for block in outline if isinstance(block, ImportedTable)):
        check_table_size(len(table.rows), len(table.rows[0].cells), Origin(str(path), table.place))

    phrases = load_phrases("import", workspace, provider_id)
    parameters = {**find_parameters(outline), **cover.parameters, **given}
    services = find_services(f"{cover.title} {cover.subtitle}", outline)
    outline = use_parameters(with_ids(outline, phrases), parameters)
    chapters = write_chapters(outline, load_phrases("clauses", workspace, provider_id), phrases)

    settings = provider_toml({"provider.name": provider_id} | parameters, services, cover, phrases)
    files = {"provider.toml": settings.encode()}
    for name, chapter in chapters.items():
        files[name] = "\n".join([*chapter.lines, ""]).encode()
        files |= {
            f"{chapter.folder}/{path}": data for path, data in chapter.inline.pictures.items()
        }
    return Conversion(
        manuscript, cover, outline, parameters, tuple(services), chapters, files, tuple(remarks)
    )


def _recover(
    manuscript: Manuscript, phrases: Phrases, remarks: list[Remark]
) -> tuple[ImportedCover, Outline]:
    """Run the recovery steps, and return the cover and the outline. They add to `remarks`."""
    pieces = [p for p in manuscript.pieces if isinstance(p, ImportedTable) or p.text.strip()]
    pieces = list(split_lines(place_footnotes(drop_running_headers(pieces, remarks), remarks)))
    pieces, contents_place = drop_contents(pieces, remarks)
    spelling = Dehyphenator(piece.text for piece in pieces if isinstance(piece, ImportedPassage))
    pieces = join_lines(gather_rows(pieces), spelling, remarks)
    pieces = list(keep_minus_signs(pieces, remarks))
    if spelling.guessed:
        message = _("Words cut by a hyphen at a line's end were joined ({count}).")
        message = message.format(count=len(spelling.guessed))
        remarks.append(Remark("guessed", message, 0, tuple(spelling.guessed)))
    cover, pieces = take_cover(
        list(settle_tables(pieces, remarks)), contents_place, phrases, remarks
    )
    if not cover.title:
        cover = replace(cover, title=manuscript.title, title_is_printed=False)
    return cover, with_points(recover_outline(pieces))
