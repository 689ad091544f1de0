"""The Word shell, filled in by docxtpl and made ready to take a body.

The body never passes through Jinja: it takes the place of a slot afterwards. That keeps users'
text from being read as a template, and lets a thousand contracts share one filled shell.
"""

import io
import json
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from itertools import count
from typing import Any

from docx.opc.packuri import PackURI
from docx.shared import Pt
from docxtpl import DocxTemplate, InlineImage
from lxml import etree
from markupsafe import Markup, escape

from builder.files import limits
from builder.findings import Origin
from builder.messages import _
from builder.render.colours import Palette
from builder.render.docx.package import RELATIONS, parse, serialise, unpack, w
from builder.render.docx.packs import prepare_for_pack
from builder.render.docx.parts import prepare_parts, slot
from builder.render.docx.sections import PageSetup, take_page_setups
from builder.render.docx.styles import apply_branding, complete_styles, style_ids
from builder.render.pictures import EmbeddedPicture
from builder.render.sandbox import refusing_template_faults, sandbox
from builder.render.templates import Template, template_refusal

# No text of a user can hold these: `printable` drops noncharacters.
_PLACES = {"body": "\ufdd0", "contents": "\ufdd1"}


@dataclass(frozen=True, slots=True)
class Shell:
    """A Word template that is filled in but for its slots, with what writing the body needs."""

    parts: Mapping[str, bytes]
    styles: Mapping[str, str]
    """The id of each style, by its lower-case name."""
    upright: PageSetup
    turned: PageSetup
    bullets: int
    """The id of the bulleted list's numbering."""


@lru_cache(maxsize=16)
def fill_shell(
    shells: tuple[Template, ...],
    front_json: str,
    colours: Palette,
    family: str,
    logo: EmbeddedPicture | None,
    dated: datetime,
    smallest: int,
    prefix: str,
) -> Shell:
    """Fill the first of `shells` with a document's front matter and the provider's branding.

    Type smaller than `smallest` points is enlarged. A `prefix` marks a document that others follow
    in one file.
    """
    shell, front = shells[0], json.loads(front_json)
    with refusing_template_faults(shell.name, lines=False):
        parts = unpack(_filled(shell, front, logo, dated))
        styles, document = parse(parts["word/styles.xml"]), parse(parts["word/document.xml"])
        if len(shells) > 1:
            complete_styles(styles, parse(unpack(shells[-1].content)["word/styles.xml"]))
        roots = {"word/styles.xml": styles, "word/document.xml": document} | {
            name: parse(xml)
            for name, xml in parts.items()
            if name.startswith(("word/header", "word/footer"))
        }
        if prefix:
            prepare_for_pack(document, prefix)
        _open_slot(document, "contents", shell)
        body = _open_slot(document, "body", shell)
        if body is None:
            raise template_refusal(_("it does not print {{ body }}"), Origin(shell.name))
        upright, turned = take_page_setups(body)
        # Pictures need ids of their own throughout a pack, whose prefixes are numbered.
        picture_ids = count(1 + 100 * int(prefix.strip("part_") or 0))
        for name, root in roots.items():
            apply_branding(root, colours, family, smallest)
            for picture in root.iter("{*}docPr"):
                picture.set("id", str(next(picture_ids)))
                picture.set("descr", picture.get("descr") or front["words"]["logo"])
            for picture in root.iter("{*}inline"):
                picture.attrib.update({"distL": "0", "distR": "0"})
            parts[name] = serialise(root)
        bullets = prepare_parts(parts)
        return Shell(parts, style_ids(styles), upright, turned, bullets)


def _filled(
    shell: Template, front: dict[str, Any], logo: EmbeddedPicture | None, dated: datetime
) -> bytes:
    template = _opened(shell)
    values = front | {name: place for name, place in _PLACES.items() if front.get(name, True)}
    values |= {"contents": values["contents"] or "", "logo": ""}
    if logo:
        width, height = logo.fitted(*((200, 68) if front["cover"] else (136, 42)))
        values["logo"] = InlineImage(template, io.BytesIO(logo.data), Pt(width), Pt(height))
    template.render(values, sandbox(_as_text), autoescape=True)
    word = template.docx
    properties = word.core_properties
    # python-docx takes at most 255 characters for a property.
    properties.title, properties.subject = front["title"][:255], front["subtitle"][:255]
    properties.author = properties.last_modified_by = front["provider"]["name"][:255]
    properties.language, properties.created, properties.modified = "hu-HU", dated, dated
    # Reading these creates them where a shell has none; other programs name them otherwise.
    _styles, _settings = word.styles, word.settings
    word.part.partname = PackURI("/word/document.xml")
    for key, relation in list(word.part.rels.items()):
        # Word 2010's second copy of the styles would lack those that are added here.
        if relation.reltype.endswith("/stylesWithEffects"):
            del word.part.rels[key]
        name = relation.reltype.removeprefix(f"{RELATIONS}/")
        if name in ("styles", "settings", "numbering", "footnotes"):
            relation.target_part.partname = PackURI(f"/word/{name}.xml")
    saved = io.BytesIO()
    template.save(saved)
    return saved.getvalue()


def _opened(shell: Template) -> DocxTemplate:
    template = DocxTemplate(io.BytesIO(shell.content))
    try:
        with zipfile.ZipFile(io.BytesIO(shell.content)) as package:
            if sum(part.file_size for part in package.infolist()) > limits.UNPACKED_BYTES:
                raise template_refusal(
                    _("unpacked, it is larger than the limit"), Origin(shell.name)
                )
        template.init_docx()
    except (zipfile.BadZipFile, KeyError, ValueError, etree.XMLSyntaxError):
        reason = _("it is not a Word document (.docx), or it is damaged or password-protected")
        raise template_refusal(reason, Origin(shell.name)) from None
    return template


def _as_text(value: object) -> object:
    """Escape a text for the template, with its underscores as character references.

    docxtpl turns "{_{" into "{{" after filling in, even inside a value.
    """
    return Markup(str(escape(value)).replace("_", "&#95;")) if isinstance(value, str) else value


def _open_slot(document: etree._Element, name: str, shell: Template) -> etree._Element | None:
    """Replace the paragraph that printed `{{ name }}` by a slot; return it, or None if absent."""
    found = [paragraph for paragraph in document.iter(w("p")) if _PLACES[name] in _words(paragraph)]
    if not found:
        return None
    paragraph, parent = found[0], found[0].getparent()
    alone = len(found) == 1 and _words(paragraph).strip() == _PLACES[name]
    if not alone or parent is None or parent.tag != w("body"):
        reason = _("{name} must stand once, in a paragraph of its own and outside tables")
        raise template_refusal(reason.format(name=f"{{{{ {name} }}}}"), Origin(shell.name))
    paragraph.addprevious(opened := slot(name))
    if paragraph.find(f"{w('pPr')}/{w('sectPr')}") is None:
        parent.remove(paragraph)
    else:
        # The paragraph ends a section, whose headers and margins would go with it.
        etree.strip_elements(paragraph, w("r"))
    return opened


def _words(paragraph: etree._Element) -> str:
    return "".join(text.text or "" for text in paragraph.iter(w("t")))
