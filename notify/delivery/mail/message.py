"""A subscriber's e-mail as bytes: text and HTML, with the archived notice attached.

The email package takes milliseconds to serialise a message. Here it encodes the headers, and
whatever a variant's messages share is encoded once.
"""

import base64
import binascii
import html
from datetime import datetime
from email.header import Header
from email.utils import format_datetime, parseaddr

from builder.findings import Origin, refusal
from builder.messages import _
from builder.settings.provider import Provider
from builder.text.emails import email_address
from notify.delivery.mail.cover import EmailCover
from notify.delivery.notices import RenderedVariant

# "=_" occurs in neither base64 nor quoted-printable text (RFC 2045 6.7).
_MIXED, _ALTERNATIVE = "=_aszf_mixed", "=_aszf_body"


def sender_address(provider: Provider) -> str:
    return _own_address(provider, provider.delivery.sender or provider.company.email, "sender")


def _own_address(provider: Provider, written: str, key: str) -> str:
    if address := email_address(parseaddr(written)[1]):
        return address
    message = _('"{text}" is not an e-mail address. Set {key} under [delivery] to one.')
    origin = Origin(f"aszf_source/providers/{provider.id}/provider.toml")
    raise refusal("sender", message.format(text=written, key=key), origin)


class MessageComposer:
    """Serialises the e-mails of one notice variant, encoding their shared parts only once."""

    def __init__(
        self, provider: Provider, variant: RenderedVariant, cover: EmailCover, page: str
    ) -> None:
        """Encode the shared headers and the attachment.

        `page` is the HTML body, with placeholders for the subscriber's name and id.
        """
        self._cover, self._text, self._page = cover, cover.as_text(), page
        own_name = parseaddr(provider.delivery.sender)[0] or provider.company.name
        headers = [
            _mailbox("From", own_name, sender_address(provider)),
            f"Subject: {_encoded('Subject', cover.subject)}",
            "MIME-Version: 1.0",
            # RFC 3834: out-of-office replies would bury the bounces.
            "Auto-Submitted: auto-generated",
            "Content-Language: hu",
            f'Content-Type: multipart/mixed; boundary="{_MIXED}"',
        ]
        if reply_to := provider.delivery.reply_to:
            headers.insert(1, f"Reply-To: {_own_address(provider, reply_to, 'reply_to')}")
        self._opening = _lines(
            *headers,
            "",
            f"--{_MIXED}",
            f'Content-Type: multipart/alternative; boundary="{_ALTERNATIVE}"',
            "",
        )
        self._attachment = _lines(
            f"--{_ALTERNATIVE}--",
            f"--{_MIXED}",
            f'Content-Type: application/pdf; name="{cover.file_name}"',
            f'Content-Disposition: attachment; filename="{cover.file_name}"',
            "Content-Transfer-Encoding: base64",
            "",
            *base64.encodebytes(variant.pdf).decode("ascii").splitlines(),
            f"--{_MIXED}--",
        )

    def write(self, key: str, name: str, email: str, message_id: str, moment: datetime) -> bytes:
        personal = _lines(
            f"Date: {format_datetime(moment)}",
            f"Message-ID: {message_id}",
            # Some relays replace the Message-ID. A bounce then still quotes this copy.
            f"X-Original-Message-ID: {message_id}",
            _mailbox("To", name, email),
        )
        text = self._cover.fill(self._text, key, name)
        page = self._cover.fill(self._page, html.escape(key), html.escape(name))
        bodies = (_part("plain", text), _part("html", page))
        return b"".join((personal, self._opening, *bodies, self._attachment))


def _lines(*lines: str) -> bytes:
    return "".join(f"{line}\r\n" for line in lines).encode("ascii")


def _encoded(header: str, words: str) -> str:
    # Encoding even ASCII keeps a comma, a bracket or a "=?" in a name from being read as syntax.
    word = f"=?utf-8?b?{base64.b64encode(words.encode()).decode()}?="
    # Most names fit one line (RFC 2047 2), and the package's folding is most of a message's time.
    if words and len(header) + 2 + len(word) <= 76:
        return word
    return Header(words, "utf-8", 76, header).encode(linesep="\r\n")


def _mailbox(header: str, name: str, address: str) -> str:
    return f"{header}: {_encoded(header, name)}\r\n <{address}>"


def _part(subtype: str, body: str) -> bytes:
    head = _lines(
        f"--{_ALTERNATIVE}",
        f"Content-Type: text/{subtype}; charset=utf-8",
        "Content-Transfer-Encoding: quoted-printable",
        "",
    )
    return head + binascii.b2a_qp(body.encode()).replace(b"\n", b"\r\n") + b"\r\n"
