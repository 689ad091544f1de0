"""The site for programs: versions.json and the Atom feed (RFC 4287)."""

import json
import uuid
from collections.abc import Sequence
from datetime import date, datetime
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from archive.site.editions import Edition
from archive.site.phrases import SitePhrases
from archive.store.ledger import LedgerEvent
from builder.settings.provider import Provider

VERSIONS_FORMAT = 1


def versions_json(provider: Provider, editions: Sequence[Edition], today: date) -> bytes:
    """The contents of versions.json: each public version's dates, state and files, oldest first.

    Its paths are relative to the file itself.
    """
    listed = {
        "format": VERSIONS_FORMAT,
        "provider": provider.id,
        "name": provider.company.name,
        "as_of": today,
        "current": next((one.first for one in editions if one.state == "in-force"), None),
        "versions": [
            {
                "effective_from": edition.first,
                "effective_to": edition.last,
                "state": edition.state,
                "public_until": edition.public_until,
                "pdf": f"{edition.folder}/aszf.pdf",
                "files": {
                    f"{edition.folder}/{name}": {"sha256": edition.hashes[name], "bytes": len(data)}
                    for name, data in edition.files.items()
                },
            }
            for edition in editions
        ],
    }
    return json.dumps(listed, ensure_ascii=False, indent=2, default=str).encode() + b"\n"


def atom_feed(
    provider: Provider, editions: Sequence[Edition], events: Sequence[LedgerEvent], say: SitePhrases
) -> bytes:
    """The site's Atom feed, with an entry for each public version, the newest first.

    Links are relative, so the feed works wherever the site is put. The feed's id must never change
    (RFC 4287, 4.2.6), so it is made from the ledger's first entry, which outlasts a new name, a new
    web address and pruning.
    """
    feed = Element("feed", {"xmlns": "http://www.w3.org/2005/Atom", "xml:lang": "hu"})
    _describe(
        feed,
        f"{provider.id}/{events[0].time.isoformat()}",
        say("feed.title", name=provider.company.name),
        events[-1].time,
    )
    SubElement(SubElement(feed, "author"), "name").text = provider.company.name
    SubElement(feed, "link", rel="self", href="feed.xml")
    SubElement(feed, "link", rel="alternate", type="text/html", href="index.html")
    for edition in reversed(editions):
        entry = SubElement(feed, "entry")
        # A date that is withdrawn and released again is news again.
        name = f"{provider.id}/{edition.folder}/{edition.hashes['aszf.pdf']}"
        _describe(entry, name, say("feed.entry", day=edition.first), edition.recorded)
        SubElement(entry, "summary").text = say.validity(edition)
        page, pdf = f"{edition.folder}/index.html", f"{edition.folder}/aszf.pdf"
        SubElement(entry, "link", rel="alternate", type="text/html", href=page)
        size = str(len(edition.files["aszf.pdf"]))
        SubElement(entry, "link", rel="enclosure", type="application/pdf", length=size, href=pdf)
    indent(feed)
    return b'<?xml version="1.0" encoding="utf-8"?>\n' + tostring(feed, "unicode").encode() + b"\n"


def _describe(element: Element, name: str, title: str, updated: datetime) -> None:
    """Give a feed or an entry its id, made from `name`, its title and its time of update."""
    SubElement(element, "id").text = uuid.uuid5(uuid.NAMESPACE_URL, f"aszf:{name}").urn
    SubElement(element, "title").text = title
    SubElement(element, "updated").text = updated.isoformat()
