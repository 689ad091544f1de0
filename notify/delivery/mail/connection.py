"""One SMTP connection (RFC 5321), and what each of the server's replies means for a notice."""

import smtplib
import ssl
from contextlib import suppress
from typing import Literal, NamedTuple

from builder.files.system_errors import system_reason
from builder.files.text import one_line
from builder.findings import Refusal, refusal
from builder.messages import _
from notify.delivery.mail.login import is_about_login, log_in, login_refused
from notify.delivery.mail.replies import LOGIN_CODES, blame, reply_line, without_addresses
from notify.delivery.mail.server import Server

_GREETING_SECONDS = 60
_REPLY_SECONDS = 600
"""How long to wait for a reply. Giving up sooner makes duplicates (RFC 5321 4.5.3.2.6)."""


class SendOutcome(NamedTuple):
    """The mail server's answer to one message: whether it took it, and its reply."""

    kind: Literal["sent", "deferred", "refused", "rejected"]
    """The class of the answer.

    "deferred" is temporary. A permanent failure is "rejected" if it is clearly about the
    recipient's mailbox, and "refused" otherwise.
    """
    reply: str
    fault: Refusal | None = None
    """The refusal that stops the run, if the server would take nobody else's message either."""


class ServerUnavailable(Exception):
    """Raised when the mail server temporarily takes no mail at all, for any recipient."""

    def __init__(self, reason: str, *, answered: bool = True) -> None:
        super().__init__(reason)
        self.answered = answered
        """True if the server replied or hung up; False if it was unreachable or timed out."""


class Connection:
    """One SMTP connection, which opens itself again after it is dropped.

    A fault that no retry can cure, such as a wrong password, is raised as a refusal.
    """

    def __init__(self, server: Server, sender: str) -> None:
        self._server, self._sender = server, sender
        self._smtp: smtplib.SMTP | None = None
        self._has_sent = False

    def open(self) -> smtplib.SMTP:
        if self._smtp is None:
            try:
                return self._greet()
            except BaseException:
                self._drop()
                raise
        return self._smtp

    def close(self) -> None:
        if self._smtp and self._smtp.sock:
            with suppress(OSError):
                self._smtp.sock.settimeout(5)
                self._smtp.quit()
        self._drop()

    def send(self, recipient: str, message: bytes) -> SendOutcome:
        smtp = self.open()
        self._begin(smtp, len(message))
        try:
            code, text = smtp.docmd("RCPT", f"TO:<{recipient}>")
            of_recipient = code not in (250, 251)
            if not of_recipient:
                code, text = smtp.docmd("DATA")
            if code == 354:
                # RFC 5321 4.5.2. The regular expression of smtplib.data is many times slower.
                smtp.send(message.replace(b"\r\n.", b"\r\n..") + b".\r\n")
                code, text = smtp.getreply()
                if code == 250:
                    self._has_sent = True
                    return SendOutcome("sent", reply_line(code, text))
        except OSError as fault:
            # RFC 5321 3.8: as if it were 451. The message may have arrived; a repeat has its id.
            self._drop()
            return SendOutcome("deferred", one_line(str(fault)))
        reply = reply_line(code, text)
        self._renew_expired_token(reply)
        self._reset(smtp, code)
        if not 500 <= code < 600:
            return SendOutcome("deferred", reply)
        whose = blame(reply, of_recipient=of_recipient)
        if whose in ("limit", "sender"):
            return SendOutcome("refused", reply, self._refused(reply, recipient))
        return SendOutcome("rejected" if whose == "mailbox" else "refused", reply)

    def _renew_expired_token(self, reply: str) -> None:
        """If `reply` shows that the OAuth token has expired, drop it and the connection, and raise.

        The retry then logs in with a new token. One lasts about an hour, and a run can take longer.
        """
        if self._server.tokens and self._has_sent and reply.startswith(LOGIN_CODES):
            self._server.tokens.forget()
            self._drop()
            raise ServerUnavailable(reply)

    def _begin(self, smtp: smtplib.SMTP, size: int) -> None:
        options = f" SIZE={size}" if smtp.has_extn("size") else ""
        # RFC 3461: a bounce needs only the headers, which hold the Message-ID.
        options += " RET=HDRS" if smtp.has_extn("dsn") else ""
        try:
            code, text = smtp.docmd("MAIL", f"FROM:<{self._sender}>{options}")
        except OSError as fault:
            self._drop()
            raise ServerUnavailable(system_reason(fault)) from None
        if code != 250:
            self._renew_expired_token(reply_line(code, text))
            self.close()
            raise self._failure(code, text)

    def _reset(self, smtp: smtplib.SMTP, code: int) -> None:
        with suppress(OSError):
            if 400 <= code < 600 and code != 421 and smtp.rset()[0] == 250:
                return
        self._drop()

    def _drop(self) -> None:
        if self._smtp:
            self._smtp.close()
        self._smtp, self._has_sent = None, False

    def _greet(self) -> smtplib.SMTP:
        """Connect, start TLS and log in."""
        server = self._server
        try:
            smtp = self._smtp = self._connect()
            # The machine's own name is seldom a real domain, and finding it can block on DNS.
            own = smtp.sock.getsockname()[0] if smtp.sock else ""
            smtp.local_hostname = f"[IPv6:{own}]" if ":" in own else f"[{own}]"
            smtp.ehlo_or_helo_if_needed()
            if server.scheme == "smtp" and smtp.has_extn("starttls"):
                smtp.starttls(context=server.tls)
                smtp.ehlo()  # RFC 3207 4.2: what was learnt in the clear no longer counts.
            if not isinstance(smtp.sock, ssl.SSLSocket):
                self._check_plain_text()
            elif server.user and not (reply := log_in(smtp, server)).startswith("235"):
                raise ServerUnavailable(reply)
        except ssl.SSLCertVerificationError as fault:
            message = _(
                "The certificate of {server} is not trusted: {reason}. Check the server's name, "
                "or set ASZF_SMTP_CA_FILE to the certificate of your own authority."
            ).format(server=server, reason=fault.verify_message.rstrip("."))
            raise refusal("smtp-tls", message) from None
        except smtplib.SMTPResponseException as fault:
            raise self._failure(fault.smtp_code, _bytes(fault.smtp_error)) from None
        except OSError as fault:
            hung_up = isinstance(fault, smtplib.SMTPServerDisconnected)
            answered = hung_up and "timed out" not in str(fault)
            raise ServerUnavailable(system_reason(fault), answered=answered) from None
        if smtp.sock:
            smtp.sock.settimeout(_REPLY_SECONDS)
        return smtp

    def _connect(self) -> smtplib.SMTP:
        host, port, wait = self._server.host, self._server.port, _GREETING_SECONDS
        if self._server.scheme == "smtps":
            return smtplib.SMTP_SSL(host, port, "localhost", timeout=wait, context=self._server.tls)
        return smtplib.SMTP(host, port, "localhost", timeout=wait)

    def _check_plain_text(self) -> None:
        """Refuse an unencrypted connection that needs a login, or is smtp:// to another machine."""
        server = self._server
        if server.user:
            message = _(
                "The connection to {server} is not encrypted, so the password was not sent. Use a "
                "port with TLS, or unset ASZF_SMTP_USER and ASZF_SMTP_PASSWORD."
            )
            raise refusal("smtp-tls", message.format(server=server))
        if server.scheme == "smtp" and not server.on_this_machine:
            message = _(
                "{server} offers no STARTTLS. Use a port with TLS, or write smtp+plain:// to send "
                "subscribers' data unencrypted to a relay on your own network."
            )
            raise refusal("smtp-tls", message.format(server=server))

    def _failure(self, code: int, text: bytes) -> Exception:
        reply = reply_line(code, text)
        return self._refused(reply) if code >= 500 else ServerUnavailable(reply)

    def _refused(self, reply: str, recipient: str = "") -> Refusal:
        shown = without_addresses(reply, recipient)
        if is_about_login(reply):
            return login_refused(self._server, shown)
        if blame(reply, of_recipient=False) == "limit":
            message = _(
                '{server} takes no more mail from {sender} for now: "{reply}". The rest go on '
                "waiting for e-mail. Send again once the limit has passed, usually in 24 hours."
            )
        else:
            message = _(
                '{server} does not take mail from {sender}: "{reply}". The rest go on waiting for '
                "e-mail. Check the sender under [delivery], ASZF_SMTP_USER and the server's "
                "limits; then send again."
            )
        text = message.format(server=self._server, sender=self._sender, reply=shown)
        return refusal("smtp-refused", text)


def unreachable(server: Server, fault: ServerUnavailable) -> Refusal:
    """The refusal that tells the user that the server takes no mail, and why."""
    message = _(
        "{server} takes no mail now: {reason}. Check its name, its port and the choice of "
        "smtp:// or smtps://, then send again: sending goes on where it stopped."
    ).format(server=server, reason=without_addresses(str(fault)))
    return refusal("smtp-unavailable", message)


def _bytes(text: bytes | str) -> bytes:
    return text.encode() if isinstance(text, str) else text
