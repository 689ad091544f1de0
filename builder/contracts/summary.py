"""The contract summary of Regulation (EU) 2019/2243."""

import io
import re
from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING, Any

from builder.contracts.call_prices import call_prices
from builder.contracts.offer import KEEPS_DISCOUNTS, Offer
from builder.contracts.offer_values import offer_values, values_needed
from builder.files.text import read_text
from builder.findings import Finding, Origin, error, refusal
from builder.library.wording import wording_files
from builder.messages import _
from builder.model import Clause, Document, passages, plain
from builder.resolve import WordingTemplate
from builder.settings.prices import Plan
from builder.workspace import Workspace

if TYPE_CHECKING:
    from pypdf import PageObject

LEAST_POINTS = 10
"""The smallest type size that a summary may have, by (EU) 2019/2243 art. 2(2)."""

_A4 = (595, 842)
_NUMBER = rb"-?\d+(?:\.\d+)?"
# In a page's content: a type size, "/f0 10 Tf", or a matrix's vertical scale, "1 0 0 -1 45 60 cm".
_TYPE_SIZE = re.compile(rb" (%b) Tf" % _NUMBER)
_SCALE = re.compile(rb"\s%b 0 0 (%b) %b %b (?:cm|Tm)" % ((_NUMBER,) * 4))


class Summaries:
    """Composes the contract summaries under one version of the terms."""

    def __init__(self, workspace: Workspace, terms: Document) -> None:
        self.wording = WordingTemplate(workspace, terms, "summary", "summary")

    def of(self, offer: Offer, dated: date | None) -> Document:
        """Compose the summary of an offer, with `dated` printed as its date."""
        refuse_outdated(self.wording, offer)
        keeps = KEEPS_DISCOUNTS in self.wording.targets
        values = offer_values(offer, self.wording.phrases, keeps=keeps)
        calls = call_prices(self.wording.terms, offer.plan, self.wording.phrases)
        summary = self.wording.fill({**values, "call_prices": calls})
        return replace(summary, subtitle=offer.plan.name, effective=dated)


def refuse_outdated(wording: WordingTemplate, offer: Offer) -> None:
    """Refuse a wording file that does not print all that this offer holds.

    A provider's own wording may be older than the features of its plans.
    """
    if not (needed := list(values_needed(offer))):
        return
    path = wording_files(wording.workspace, wording.terms.provider.id, f"{wording.kind}.md")[0]
    words = read_text(path, wording.file)
    if missing := [name for name in needed if name not in words]:
        message = _(
            'This wording would misstate "{plan}", since it does not use {names}. Delete the file '
            "to get the standard one, or copy those lines from it."
        ).format(plan=offer.plan.name, names=", ".join(missing))
        raise refusal("wording", message, Origin(wording.file, 1))


def page_limit(plan: Plan) -> int:
    """The most pages that the plan's summary may take, by (EU) 2019/2243 art. 2(1).

    That is three for a bundle with internet or telephone service, else one.
    """
    bundled = len(plan.monthly) > 1 or bool(plan.devices)
    return 3 if bundled and set(plan.monthly) != {"tv"} else 1


def layout_faults(pdf: bytes, summary: Document, plan: Plan) -> list[Finding]:
    """The errors of a summary's PDF that has too many pages, small type or no A4 pages.

    The PDF itself is read, since a provider's own wording or template can break the rules.
    """
    from pypdf import PdfReader

    pages = PdfReader(io.BytesIO(pdf)).pages
    sections = [block for block in summary.body if isinstance(block, Clause)]
    origin = sections[0].origin if sections else Origin()
    if len(pages) > page_limit(plan):
        longest = max(sections, key=_length, default=None)
        message = _(
            'The summary of "{plan}" takes {pages} pages, and (EU) 2019/2243 art. 2(1) allows '
            '{limit}. Shorten its longest section, "{section}", in the wording or in plans.toml.'
        ).format(
            plan=plan.name,
            pages=len(pages),
            limit=page_limit(plan),
            section=plain(longest.heading) if longest else summary.title,
        )
        return [error("summary-length", message, longest.origin if longest else origin)]
    small: list[str] = []

    def note_size(words: str, matrix: Any, text_matrix: Any, _font: Any, size: float) -> None:
        # A footnote's raised mark is no running text.
        points = abs(size * matrix[3] * text_matrix[3])
        if points < LEAST_POINTS - 0.01 and any(map(str.isalpha, words)):
            small.append(words.strip())

    for page in pages:
        if _may_have_small_type(page):
            page.extract_text(visitor_text=note_size)
    sizes = {(round(page.mediabox.width), round(page.mediabox.height)) for page in pages}
    if small or sizes != {_A4}:
        message = _(
            'The summary of "{plan}" must be A4 portrait with no text under 10 points '
            "((EU) 2019/2243 art. 2). Correct the template. {text}"
        ).format(plan=plan.name, text=f'"{small[0]}"' if small else "")
        return [error("summary-layout", message.strip(), origin)]
    return []


def _may_have_small_type(page: "PageObject") -> bool:
    """Whether a page's text must be read to rule out small type. This check is far quicker.

    It is false only where every type size is large enough, nothing is shrunk or turned, and nothing
    but images is drawn from outside the page's own content.
    """
    from pypdf.generic import DictionaryObject

    contents = page.get_contents()
    stream = b"\n" + (contents.get_data() if contents is not None else b"")
    sizes, scales = _TYPE_SIZE.findall(stream), _SCALE.findall(stream)
    resources = page.get("/Resources", DictionaryObject()).get_object()
    drawn = resources.get("/XObject", DictionaryObject()).get_object()
    return (
        len(sizes) != stream.count(b"Tf")
        or len(scales) != stream.count(b"cm") + stream.count(b"Tm")
        or any(float(size) < LEAST_POINTS for size in sizes)
        or any(abs(float(scale)) < 1 for scale in scales)
        or any(drawn[name].get("/Subtype") != "/Image" for name in drawn)
    )


def _length(section: Clause) -> int:
    """Roughly a section's height, in characters. A short passage still takes a line."""
    return sum(len(plain(words)) + 40 for _holder, words in passages(section.body))
