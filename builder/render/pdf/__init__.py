"""Rendering documents as PDF/A-2a and PDF/UA-1, through Typst.

`source` writes the Typst source, with `text` and `headers`, and `compiler` runs Typst on it. This
module explains a failure in the user's terms. A release then shrinks the file with `compaction`.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence

import typst

from builder.findings import Finding, Origin, Refusal, error, refusal
from builder.messages import _
from builder.model import Document, Image, clauses, passages, walk_inlines
from builder.render.front import front_matter
from builder.render.look import Look
from builder.render.pdf.compiler import compile_pdf, typst_compiler, typst_string, unprintable
from builder.render.pdf.source import (
    BODY_END,
    body_source,
    pack_files,
    template_files,
    typst_files,
    typst_imports,
)
from builder.render.templates import template_refusal

__all__ = [
    "body_source",
    "compile_pdf",
    "prepare_pdf",
    "render_pdf",
    "render_pdf_pack",
    "typst_compiler",
    "typst_files",
    "typst_imports",
    "typst_string",
    "unprintable",
]

_PACKAGE = re.compile(rb'"@[\w-]+/')


def render_pdf(document: Document, look: Look) -> bytes:
    return render_pdf_pack([document], look)


def render_pdf_pack(documents: Sequence[Document], look: Look) -> bytes:
    return prepare_pdf(documents, look)()


def prepare_pdf(documents: Sequence[Document], look: Look) -> Callable[[], bytes]:
    """Write the documents' Typst source now, and return a function that compiles the PDF.

    That function only runs Typst, so it can run in another thread alongside Python code.
    """
    for template in look.typst[:-1]:
        if package := _PACKAGE.search(template.content):
            line = template.content.count(b"\n", 0, package.start()) + 1
            reason = _("it imports a Typst package, which would be fetched from the network")
            raise template_refusal(reason, Origin(template.name, line))
    files = pack_files(documents, look)

    def typeset() -> bytes:
        try:
            return compile_pdf(files, look, documents[-1].effective)
        except typst.TypstError as fault:
            raise _explain(fault, documents, look) from None

    return typeset


def _explain(fault: typst.TypstError, documents: Sequence[Document], look: Look) -> Refusal:
    """The refusal for a Typst error, naming an unprintable character or a template if at fault."""
    found = (finding for document in documents for finding in _unprintable_texts(document, look))
    if findings := dict.fromkeys(found):
        return Refusal(*findings)
    for name, template in reversed(list(template_files(look).items())[1:]):
        if place := re.search(rf"{re.escape(name)}:(\d+)", fault.diagnostic):
            return template_refusal(fault.message, Origin(template.name, int(place[1])))
    if len(look.typst) > 1:
        dropped = BODY_END in fault.message
        return template_refusal(
            _("it leaves out the text") if dropped else fault.message, Origin(look.typst[0].name)
        )
    message = _("The PDF cannot be made: {reason}. Simplify what it names, or report this fault.")
    return refusal("pdf", message.format(reason=fault.message))


def _unprintable_texts(document: Document, look: Look) -> Iterator[Finding]:
    front = front_matter(document, look)
    settings = Origin(f"aszf_source/providers/{document.provider.id}/provider.toml")
    texts = [
        (settings, t)
        for t in (
            front["title"],
            front["subtitle"],
            *front["provider"].values(),
            *front["particulars"],
        )
    ]
    texts += [(Origin(look.phrases.files[key]), t) for key, t in look.phrases.texts.items()]
    texts += [(clause.origin, clause.number) for clause in clauses(document.body)]
    texts += [
        (holder.origin, getattr(node, "text", ""))
        for holder, content in passages(document.body)
        for node in walk_inlines(content)
        if not isinstance(node, Image)
    ]
    message = _(
        'The fonts cannot print "{character}" ({code}) in "{text}". Replace it, or put a font '
        "that has it into templates/fonts."
    )
    for origin, text in texts:
        for character in unprintable(text, look)[:3]:
            at = text.index(character)
            code = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
            quoted = text[max(0, at - 25) : at + 25].strip()
            yield error(
                "unprintable", message.format(character=character, code=code, text=quoted), origin
            )
