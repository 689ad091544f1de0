"""The terms for reading on the site: the archived page, with a link to each section's history.

`aszf.html` itself stays as it was archived, since its hash is published.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import escape, unescape
from urllib.parse import quote

from archive.site.editions import Edition
from archive.site.history import SectionHistory, TermsHistory
from archive.site.phrases import SitePhrases

# A heading, or the first paragraph of a section without one, up to its end tag.
_OPENING = re.compile(r'<(h[2-6]|p) id="([^"]+)"[^>]*>.*?(?=</\1>)', re.S)
_STYLE = (
    "<style>a.history{margin-left:.6em;font-size:.8rem;font-weight:400;white-space:nowrap}"
    "@media print{a.history{display:none}}</style>"
)


def reading_pages(
    editions: Sequence[Edition], history: TermsHistory, say: SitePhrases
) -> dict[str, bytes]:
    """`DATE/text.html` for each version that has HTML: its text with links to the history."""
    targets = list(_targets(history))
    pages = {}
    for edition in (one for one in editions if "aszf.html" in one.files):
        links = {
            section.ids[edition.first]: _link(anchor, section, say)
            for anchor, section in targets
            if edition.first in section.ids
        }
        page = _linked(edition.files["aszf.html"].decode(), links)
        pages[f"{edition.folder}/text.html"] = page.encode()
    return pages


def _targets(history: TermsHistory) -> Iterator[tuple[str, SectionHistory]]:
    """Each section's history, with the id of its anchor in history.html."""
    yield from ((f"clause:{section.id}", section) for section in history.current)
    yield from ((f"gone:{number}", section) for number, section in enumerate(history.gone, 1))


def _link(anchor: str, section: SectionHistory, say: SitePhrases) -> str:
    key = "history.link_changed" if section.revisions else "history.link"
    words = escape(say(key, count=section.revisions))
    return f' <a class="history" href="../history.html#{quote(anchor, safe=":")}">{words}</a>'


def _linked(page: str, links: Mapping[str, str]) -> str:
    """The HTML page with a link after each section's heading; `links` has them by section id."""
    linked = _OPENING.sub(lambda found: found[0] + links.get(unescape(found[2]), ""), page)
    return linked.replace("</head>", f"{_STYLE}</head>", 1)
