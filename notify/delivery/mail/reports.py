"""Parsing returned e-mails: RFC 3464 reports, and Exim's and Gmail's X-Failed-Recipients header."""

import hashlib
import mailbox
import re
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from datetime import UTC, datetime
from email import message_from_bytes, policy
from email.message import Message
from email.parser import HeaderParser
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Literal

from builder.files.text import one_line, read_bytes
from builder.findings import Origin, refusal
from builder.hungarian.spelling import fold
from builder.messages import _

_RETURNED_ID = re.compile(r"^[\w-]*Message-ID:\s*(<[^<>\s]+>)", re.IGNORECASE | re.MULTILINE)
# In lower case, without accents: "550 5.1.1", "undeliverable", "kezbesithetetlen level",
# "nem sikerult kezbesiteni" or "a postafiok megszunt".
_FAILURE = re.compile(
    r"\b5\d\d[ -]+#?5\.\d+\.\d+|\b55\d [a-z<]"
    r"|undeliver|not (be |been )?delivered|delivery (has )?fail"
    r"|(user|mailbox|recipient) unknown|(no such|unknown) (user|mailbox)|does not exist"
    r"|no longer (in use|active|valid|monitored|exists)|mailbox (is )?full"
    r"|kezbesithetetlen|(nem|sikertelen) (\w+ ){0,2}kezbesit|megszun|nem letez|megtelt"
)


@dataclass(frozen=True, slots=True)
class DeliveryReport:
    """What one returned e-mail says: whether a delivery failed, to whom, and why."""

    origin: Origin
    """The file that it was read from, and in an mbox the number of the message."""
    verdict: Literal["failed", "harmless", "unknown"]
    """Whether the message reports a failed delivery.

    A delay, a success and an out-of-office reply are "harmless"; "unknown" needs a person to read
    it.
    """
    recipients: tuple[str, ...] = ()
    message_ids: tuple[str, ...] = ()
    """The Message-IDs that the report quotes from the e-mail that failed."""
    reason: str = ""
    written: datetime | None = None
    """The time in the report's Date header."""
    sha256: str = ""


def read_reports(paths: Iterable[Path]) -> Iterator[DeliveryReport]:
    """Yield a report for each message in .eml and mbox files, or in folders such as a Maildir."""
    for path in paths:
        if not path.exists():
            message = _("There is no such file. Check its name and folder.")
            raise refusal("missing-file", message, Origin(str(path)))
        for file in sorted(path.rglob("[!.]*")) if path.is_dir() else [path]:
            if file.is_file():
                yield from _reports_in(file)


def _reports_in(path: Path) -> Iterator[DeliveryReport]:
    with path.open("rb") as file:
        is_mbox = file.read(5) == b"From "
    if not is_mbox:
        yield _parse(read_bytes(path).removeprefix(b"\xef\xbb\xbf"), Origin(str(path)))
        return
    with closing(mailbox.mbox(path, create=False)) as box:
        for number, key in enumerate(box.iterkeys(), 1):
            yield _parse(box.get_bytes(key), Origin(str(path), number))


def _parse(data: bytes, origin: Origin) -> DeliveryReport:
    try:
        message = message_from_bytes(data)
        parts = list(message.walk())
    except (RecursionError, ValueError):
        return DeliveryReport(origin, "unknown")
    blocks = [block for part in parts for block in _status_blocks(part) if "Action" in block]
    failed = [block for block in blocks if _field(block, "Action").lower().startswith("failed")]
    if failed:
        names = ("Original-Recipient", "Final-Recipient")
        recipients = [_field(block, name).rpartition(";")[2] for block in failed for name in names]
        reason = f"{_field(failed[0], 'Status')} {_field(failed[0], 'Diagnostic-Code')}"
    elif listed := _field(message, "X-Failed-Recipients"):
        recipients, reason = listed.split(","), "X-Failed-Recipients"
    else:
        away = _field(message, "Auto-Submitted").lower().startswith("auto-replied")
        daemon = re.search("mailer-daemon|postmaster", _field(message, "From"), re.IGNORECASE)
        harmless = blocks or (away and not daemon and not _tells_of_failure(message, parts))
        return DeliveryReport(origin, "harmless" if harmless else "unknown")
    addresses = dict.fromkeys(address.strip(" <>").lower() for address in recipients)
    return DeliveryReport(
        origin,
        "failed",
        tuple(filter(None, addresses)),
        _returned_ids(message, parts),
        reason.strip()[:500],
        _written(message),
        hashlib.sha256(data).hexdigest(),
    )


def _tells_of_failure(message: Message, parts: list[Message]) -> bool:
    """Whether a message's subject or text has words of a failed delivery, like "undeliverable".

    Some servers mark a bounce in free text as they would an out-of-office reply.
    """
    subject = str(policy.default.header_factory("Subject", _field(message, "Subject")))
    texts = [_text(part) for part in parts if part.get_content_maintype() == "text"]
    return bool(_FAILURE.search(fold(" ".join([subject, *texts]))))


def _written(message: Message) -> datetime | None:
    try:
        moment = parsedate_to_datetime(_field(message, "Date"))
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def _field(message: Message, name: str) -> str:
    return one_line(str(message.get(name, "")))


def _status_blocks(part: Message) -> Iterator[Message]:
    if part.get_content_type() == "message/delivery-status":
        yield from list(part.walk())[1:]
    elif part.get_content_type() == "message/global-delivery-status":
        # The parser takes RFC 6533's form for an enclosed message, with the recipients as its body.
        for block in re.split(r"\r?\n\r?\n", "".join(map(_text, part.walk()))):
            yield HeaderParser().parsestr(block)


def _text(part: Message) -> str:
    payload = part.get_payload(decode=True)
    if not isinstance(payload, bytes):
        return ""
    try:
        return payload.decode(part.get_content_charset() or "utf-8", "replace")
    except (LookupError, ValueError):
        return payload.decode("utf-8", "replace")


def _returned_ids(message: Message, parts: list[Message]) -> tuple[str, ...]:
    # A colleague may have sent the report on as an attachment. Its own id says nothing.
    report = next((part for part in parts if part.get_content_subtype() == "report"), message)
    found = [
        one_line(str(value))
        for part in list(report.walk())[1:]
        for name, value in part.items()
        if name.lower().endswith("message-id")
    ]
    found.append(_field(report, "In-Reply-To"))
    for part in report.walk():
        if part.get_content_maintype() == "text":
            found += _RETURNED_ID.findall(_text(part))
    return tuple(dict.fromkeys(filter(None, found)))
