"""Exporting the waiting notices for a billing system or a text message gateway, as a batch."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from pathlib import Path
from typing import Literal

from builder.files.atomic import write_file
from builder.files.private import private_folder
from builder.files.text import one_line
from builder.findings import refusal
from builder.library.wording import Phrases
from builder.messages import _
from builder.settings.provider import Provider
from notify.delivery.journal.records import State, Subscriber
from notify.delivery.journal.store import Journal
from notify.delivery.mail.cover import cover_values
from notify.delivery.notices import NoticeSet
from notify.delivery.post.batches import batch_stem, next_batch, record_batch
from notify.delivery.private import write_table

Channel = Literal["bill", "sms"]

STATES: tuple[State, ...] = ("email", "post", "action")

_REACHABLE = (
    "id IS NOT NULL AND variant != '' "
    "AND (state != 'action' OR cause IN ('no-address', 'bad-postcode', 'unprintable'))"
)
"""An SQL condition for the subscribers who can be exported.

It includes those held up only by their postal address, which neither channel needs.
"""


@dataclass(frozen=True, slots=True)
class ExportedBatch:
    """A batch of notices exported for sending with the bill or by text message."""

    number: int
    channel: str
    notices: int
    path: Path
    """The CSV table that says which subscriber gets which PDF or text."""
    files: tuple[Path, ...]
    """The notices' PDFs, which the table refers to."""


def reference(number: int, serial: int) -> str:
    """The reference by which a dispatch log can name one notice of batch `number`, like "B3-17"."""
    return f"B{number}-{serial}"


def to_export(journal: Journal, channel: Channel) -> Iterator[Subscriber]:
    """The waiting subscribers whom `channel` can reach."""
    condition = _REACHABLE + (" AND phone != ''" if channel == "sms" else "")
    for state in STATES:
        yield from journal.in_state(state, condition)


def export_waiting(
    journal: Journal,
    notices: NoticeSet,
    provider: Provider,
    phrases: Phrases,
    channel: Channel,
    url: str,
    today: date,
) -> ExportedBatch | None:
    """Write the table and PDFs for all waiting subscribers, and record them as a new batch.

    `url` is where the PDFs will be published, for text messages. Return None if nobody waits.
    """
    if channel == "sms" and not re.fullmatch(r"https?://[^\s/]+\S*", url):
        message = _(
            "A text message must say where its notice is (Eszr. 24. § (3)). Add --url with the "
            "address of the folder where you will publish the PDFs, like https://example.hu/ert/."
        )
        raise refusal("url", message)
    if not next(to_export(journal, channel), None):
        return None
    number, folder = next_batch(journal), private_folder(journal.folder / "exports")
    files: list[Path] = []

    @cache
    def cells(name: str) -> tuple[str, ...]:
        variant = notices.variants[name]
        file = f"notice-{variant.sha256[:16]}.pdf"
        files.append(write_file(folder / file, variant.pdf, private=True))
        if channel == "bill":
            return file, variant.sha256
        prefix, values = cover_values(variant.document, provider)
        address = f"{url.rstrip('/')}/{file}"
        return file, variant.sha256, one_line(phrases(f"{prefix}sms", url=address, **values))

    header = ["reference", "id", "name", "file", "sha256"]
    if channel == "sms":
        header += ["text", "phone"]
    rows = (
        (reference(number, one.serial), one.id, one.name, *cells(one.variant), one.phone)[
            : len(header)
        ]
        for one in to_export(journal, channel)
    )
    path = write_table(folder / f"{batch_stem(number)}.csv", header, rows)
    with path.open("rb") as content:
        digest = hashlib.file_digest(content, "sha256").hexdigest()
    waiting = (one._replace(cause="") for one in to_export(journal, channel))
    count = record_batch(journal, number, waiting, digest, today, channel=channel)
    return ExportedBatch(number, channel, count, path, tuple(files))
