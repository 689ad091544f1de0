"""Typesetting letters: each variant once, and for each subscriber only the address."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from datetime import date
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import typst
from pypdf import PdfReader

from builder.findings import Origin
from builder.library.wording import load_phrases
from builder.model import Paragraph, text
from builder.render.fonts import STANDARD_FAMILY
from builder.render.look import load_look
from builder.render.pdf import (
    compile_pdf,
    render_pdf,
    typst_compiler,
    typst_files,
    unprintable,
)
from builder.render.runs import printable
from builder.render.templates import find_templates, template_refusal
from builder.settings.provider import Provider
from builder.workspace import Workspace
from notify.delivery.journal.records import Subscriber
from notify.delivery.notices import NoticeSet

_STATIONERY = b'#import "letter.typ": stationery\n#show: stationery\n'
_BATCH = b'#import "letter.typ": batch\n#batch(json(bytes(sys.inputs.batch)))\n'
# The lines, and the characters in a line, that the envelope's window holds in the smallest type.
_WINDOW_LINES, _LINE_LETTERS = 8, 45


class LetterPrinter:
    """Typesets batches of letters: each is a notice with the subscriber's address on page one.

    Each variant is typeset once, as "stationery" without an address, into the temporary `folder`.
    """

    def __init__(
        self, workspace: Workspace, provider: Provider, notices: NoticeSet, folder: Path
    ) -> None:
        self.phrases = load_phrases("letter", workspace, provider.id)
        self._look = load_look(workspace, provider)
        self._template = find_templates(workspace, provider.id, "delivery/letter.typ")[0]
        self._notices, self._folder, self._window = notices, folder, provider.delivery.window
        self._stationery: dict[str, tuple[str, list[bool]]] = {}

    def fault(self, subscriber: Subscriber) -> str:
        """Why this subscriber's address cannot be printed: "unprintable" or "too-long"; else ""."""
        lines = address_lines(subscriber)
        words = " ".join([*lines, subscriber.id or ""])
        if unprintable(words, self._look):
            return "unprintable"
        wrapped = sum(-(-len(line) // _LINE_LETTERS) for line in lines)
        too_wide = max(map(len, words.split())) > _LINE_LETTERS
        return "too-long" if too_wide or wrapped > _WINDOW_LINES else ""

    def sheets(self, subscriber: Subscriber) -> int:
        return (len(self._stationery_of(subscriber.variant)[1]) + 1) // 2

    def print(self, subscribers: Sequence[Subscriber], number: int, day: date) -> bytes:
        """Typeset batch `number` as one PDF, in which every letter starts on a new sheet."""
        letters = []
        for position, one in enumerate(subscribers, 1):
            file, pages = self._stationery_of(one.variant)
            mark = self.phrases("mark", batch=str(number), position=str(position))
            key = self.phrases("id", id=one.id or "")
            lines = [printable(line) for line in address_lines(one)]
            letters.append({"file": file, "pages": pages, "lines": lines, "id": key, "mark": mark})
        batch = {
            "title": self.phrases("title", batch=str(number)),
            "dated": self.phrases("dated", day=day),
            "window": self._window,
            "fonts": list(dict.fromkeys((self._look.typeface.family, STANDARD_FAMILY))),
            "letters": letters,
        }
        # A batch is for the printer, and PDF/A forbids the embedded pages that make it fast.
        # Names go in as JSON data, so they never stand in Typst source.
        with self._blaming_template():
            pdf = typst_compiler(self._look).compile(
                cast(Any, {"main.typ": _BATCH, "letter.typ": self._template.content}),
                root=str(self._folder),
                format="pdf",
                sys_inputs={"batch": json.dumps(batch)},
            )
        return cast(bytes, pdf)

    def _stationery_of(self, variant: str) -> tuple[str, list[bool]]:
        """Typeset a variant without an address, once; return its file name and page orientations.

        An orientation is True for a page in landscape.
        """
        if variant not in self._stationery:
            notice = self._notices.variants[variant].document
            greeting = Paragraph(text(self.phrases("greeting")))
            notice = replace(notice, body=(greeting, *notice.body))
            # The renderer vets the templates and the text, and explains what is wrong with them.
            render_pdf(notice, replace(self._look, typst=(self._template, *self._look.typst)))
            files = typst_files(notice, self._look)
            files["main.typ"] = _STATIONERY + files["main.typ"]
            files["letter.typ"] = self._template.content
            with self._blaming_template():
                pdf = compile_pdf(files, self._look, notice.effective)
            file = f"stationery-{len(self._stationery)}.pdf"
            (self._folder / file).write_bytes(pdf)
            boxes = [page.mediabox for page in PdfReader(BytesIO(pdf)).pages]
            self._stationery[variant] = file, [box.width > box.height for box in boxes]
        return self._stationery[variant]

    @contextmanager
    def _blaming_template(self) -> Iterator[None]:
        try:
            yield
        except typst.TypstError as fault:
            raise template_refusal(fault.message, Origin(self._template.name)) from None


@contextmanager
def open_printer(
    workspace: Workspace, provider: Provider, notices: NoticeSet
) -> Iterator[LetterPrinter]:
    # The folder is all that a template can read, and holds no personal data.
    with TemporaryDirectory(prefix="aszf-") as folder:
        yield LetterPrinter(workspace, provider, notices, Path(folder))


def address_lines(subscriber: Subscriber) -> list[str]:
    """The lines of a subscriber's name and address, in the order for an envelope.

    Within Hungary the town comes before the street, and the postcode last.
    """
    postal_code, city, street, country = subscriber.address
    if country:
        return [subscriber.name, street, f"{postal_code} {city}".strip(), country.upper()]
    return [subscriber.name, city, street, postal_code]
