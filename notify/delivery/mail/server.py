"""The mail server's address and credentials, read from --smtp and the environment."""

import ipaddress
import ssl
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from builder.findings import Origin, refusal
from builder.messages import _
from notify.delivery.mail.tokens import TokenCommand

_PORTS = {"smtp": 587, "smtps": 465, "smtp+plain": 25}


@dataclass(frozen=True, slots=True)
class Server:
    """An SMTP server's address, with the TLS settings and the credentials to use for it."""

    scheme: str
    host: str
    port: int
    tls: ssl.SSLContext
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)
    tokens: TokenCommand | None = field(default=None, repr=False)

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    @property
    def on_this_machine(self) -> bool:
        try:
            return ipaddress.ip_address(self.host).is_loopback
        except ValueError:
            return self.host == "localhost"


def parse_server(url: str, environment: Mapping[str, str]) -> Server:
    """Read a URL like smtp://HOST:PORT, and the credentials from the ASZF_SMTP_ variables.

    No error message quotes the URL, since it may hold a password by mistake.
    """
    if "@" in url:
        message = _(
            "A password in the URL would stay in the shell's history. Leave it out, and set "
            "ASZF_SMTP_USER and ASZF_SMTP_PASSWORD instead."
        )
        raise refusal("smtp-url", message)
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").encode("idna").decode("ascii")
        port = _PORTS[parts.scheme] if parts.port is None else parts.port
        valid = parts.scheme in _PORTS and host and port and not (parts.path[1:] or parts.query)
    except (ValueError, KeyError):
        valid = False
    if not valid:
        message = _(
            "The server's URL cannot be read. Write smtp://HOST:PORT for STARTTLS, or "
            "smtps://HOST:PORT for implicit TLS."
        )
        raise refusal("smtp-url", message)
    user = environment.get("ASZF_SMTP_USER", "")
    password = environment.get("ASZF_SMTP_PASSWORD", "")
    tokens = None
    if command := environment.get("ASZF_SMTP_TOKEN_COMMAND", "").strip():
        if not user:
            message = _("Set ASZF_SMTP_USER to the mailbox that the token is for.")
            raise refusal("smtp-login", message)
        tokens, password = TokenCommand(command), ""
    elif bool(user) != bool(password):
        message = _("Set both ASZF_SMTP_USER and ASZF_SMTP_PASSWORD, or neither.")
        raise refusal("smtp-login", message)
    return Server(parts.scheme, host, port, _tls(environment), user, password, tokens)


def _tls(environment: Mapping[str, str]) -> ssl.SSLContext:
    # smtplib's own default checks neither the certificate nor the host's name.
    authority = environment.get("ASZF_SMTP_CA_FILE") or None
    try:
        return ssl.create_default_context(cafile=authority)
    except OSError:
        message = _("ASZF_SMTP_CA_FILE names no readable PEM certificate. Correct or unset it.")
        raise refusal("smtp-tls", message, Origin(authority or "")) from None
