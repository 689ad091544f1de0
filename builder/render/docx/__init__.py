"""Rendering documents as a Word file: a shell, such as templates/shell.docx, around their body.

`shell` fills in the shell, with `styles`, `sections` and `parts`. `body` writes the items, with
`text` and `bookmarks`. `stamp` hashes the text's `units` for `properties`, so that edits made in
Word can be found. `packs` joins several documents, and `package` zips the file.
"""

import json
from collections.abc import Mapping, Sequence
from html import escape

from builder.model import Document
from builder.render.docx.bookmarks import bookmark_name
from builder.render.flow import flow, pack_prefixes
from builder.render.front import file_time, front_matter, has_cover
from builder.render.items import contents
from builder.render.look import Look
from builder.render.orientation import split_by_orientation

__all__ = ["bookmark_name", "render_docx", "render_docx_pack"]


def render_docx(document: Document, look: Look) -> bytes:
    return render_docx_pack([document], look)


def render_docx_pack(documents: Sequence[Document], look: Look) -> bytes:
    # Importing docxtpl takes a tenth of a second, which `bookmark_name` should not cost.
    from builder.render.docx.body import BodyWriter
    from builder.render.docx.package import pack
    from builder.render.docx.packs import prepend
    from builder.render.docx.parts import fill_slots
    from builder.render.docx.properties import add_properties
    from builder.render.docx.shell import fill_shell
    from builder.render.docx.stamp import stamp_of
    from builder.render.docx.text import DocxTextWriter

    dated, prefixes = file_time(documents[-1].effective), pack_prefixes(len(documents))
    # (EU) 2019/2243, art. 2(2): nothing in a contract summary is smaller than 10 points.
    smallest = 10 if any(document.kind == "summary" for document in documents) else 0
    branding = (look.palette, look.typeface.family, look.logo)
    text, packages = None, []
    for document, prefix in zip(documents, prefixes, strict=True):
        items, front = flow(document, look, prefix), front_matter(document, look)
        front["contents"] = has_cover(document) and any(contents(items))
        shell = fill_shell(look.shells, json.dumps(front), *branding, dated, smallest, prefix)
        text = text or DocxTextWriter(shell.styles, front["provider"]["name"], dated)
        writer = BodyWriter(shell, text, look.typeface, compact=document.kind == "summary")
        pages = split_by_orientation(document, items, look.typeface, shell.upright.width / 20)
        listed = writer.contents(items) if front["contents"] else ""
        body, section = writer.sections(pages)
        fillings = {"contents": listed, "body": body, "section": section}
        page = fill_slots(shell.parts["word/document.xml"], fillings)
        packages.append({**shell.parts, "word/document.xml": page})
    assert text
    fillings = {
        "footnotes": "".join(text.footnotes),
        "relations": _relations(text.relations),
        "note-relations": _relations(text.note_relations),
        "variables": _variables(text.variables),
    }
    parts = {
        name: fill_slots(part, fillings) if name.endswith((".xml", ".rels")) else part
        for name, part in packages.pop().items()
    }
    if document.kind == "terms" and not packages:
        add_properties(parts, stamp_of(document.provider.id, items, shell.parts, text.media))
    for earlier, prefix in reversed(list(zip(packages, prefixes, strict=False))):
        prepend(parts, earlier, prefix)
    return pack(parts | text.media)


def _relations(relations: Mapping[str, str]) -> str:
    return "".join(f'<Relationship Id="{name}" {target}/>' for target, name in relations.items())


def _variables(variables: Mapping[str, str]) -> str:
    listed = (f'<w:docVar w:name="{name}" w:val="{escape(v)}"/>' for name, v in variables.items())
    return f"<w:docVars>{''.join(listed)}</w:docVars>" if variables else ""
