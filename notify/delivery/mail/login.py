"""Logging in to a mail server (RFC 4954), with a password or an OAuth token."""

import base64
import re
import smtplib

from builder.findings import Refusal, refusal
from builder.messages import _
from notify.delivery.mail.replies import reply_line, without_addresses
from notify.delivery.mail.server import Server

_COMMAND_LENGTH = 510
"""The longest AUTH command. A longer response goes on a line of its own (RFC 4954, 4)."""

# Microsoft 365: "550 5.7.30 Basic authentication is not supported for Client Submission".
# Gmail: "534 5.7.9 Application-specific password required".
_NO_PASSWORDS = re.compile(
    r"5\.7\.30\b|5\.7\.9\b|basic authentication|security defaults|application-specific", re.I
)
_NO_SMTP = re.compile(r"SmtpClientAuthentication is disabled", re.I)


def log_in(smtp: smtplib.SMTP, server: Server) -> str:
    """Log in with XOAUTH2, PLAIN or LOGIN, and return the server's last reply.

    The reply is a success or a temporary fault; a permanent one raises a refusal.
    """
    # smtplib.login takes ASCII only, where RFC 4616 has UTF-8, and tries a wrong password once
    # for each mechanism, which can lock the account.
    offered = smtp.esmtp_features.get("auth", "").upper().split()
    if server.tokens and "XOAUTH2" in offered:
        secret = server.tokens.token()
        response = _base64(f"user={server.user}\1auth=Bearer {secret}\1\1")
        command = f"XOAUTH2 {response}"
        # Gmail explains a failure in a further challenge, which takes an empty line.
        fits = len(f"AUTH {command}") <= _COMMAND_LENGTH
        steps = [command, ""] if fits else ["XOAUTH2", response, ""]
    elif server.password and "PLAIN" in offered:
        secret = server.password
        response = _base64(f"\0{server.user}\0{secret}")
        steps = [f"PLAIN {response}"]
    elif server.password and "LOGIN" in offered:
        secret = server.password
        response = _base64(secret)
        steps = ["LOGIN", _base64(server.user), response]
    else:
        raise _not_offered(server, offered)
    code, text = smtp.docmd("AUTH", steps[0])
    for step in steps[1:]:
        if code == 334:
            code, text = smtp.docmd(step)
    # A server may quote what it was sent.
    for hidden in (response, secret):
        text = text.replace(hidden.encode("utf-8", "surrogateescape"), "…".encode())
    reply = reply_line(code, text)
    if code >= 500:
        raise login_refused(server, reply)
    return reply


def is_about_login(reply: str) -> bool:
    """Whether a reply says that password login or SMTP is switched off for the account.

    Microsoft 365 may take the password, and refuse it only with the first message.
    """
    return "5.7.30 " in reply or bool(_NO_SMTP.search(reply))


def login_refused(server: Server, reply: str) -> Refusal:
    if _NO_SMTP.search(reply):
        message = _(
            '{server} has SMTP switched off for this account: "{reply}". Ask its administrator to '
            "allow Authenticated SMTP for the mailbox."
        )
    elif server.tokens:
        message = _(
            '{server} refused the token: "{reply}". Check that ASZF_SMTP_TOKEN_COMMAND gives a '
            "fresh one, which allows sending as ASZF_SMTP_USER."
        )
    elif _NO_PASSWORDS.search(reply):
        message = _(
            '{server} no longer takes the account\'s password: "{reply}". Log in with OAuth by '
            "setting ASZF_SMTP_TOKEN_COMMAND instead; Gmail also takes an app password."
        )
    else:
        message = _(
            '{server} refused the user name or the password: "{reply}". '
            "Correct ASZF_SMTP_USER and ASZF_SMTP_PASSWORD."
        )
    return refusal("smtp-login", message.format(server=server, reply=without_addresses(reply)))


def _not_offered(server: Server, offered: list[str]) -> Refusal:
    if server.tokens:
        message = _(
            "{server} offers no XOAUTH2 authentication. Use its submission port, or set "
            "ASZF_SMTP_PASSWORD instead of ASZF_SMTP_TOKEN_COMMAND."
        )
    elif "XOAUTH2" in offered:
        message = _(
            "{server} takes no password, only OAuth. "
            "Set ASZF_SMTP_TOKEN_COMMAND instead of ASZF_SMTP_PASSWORD."
        )
    else:
        message = _(
            "{server} offers neither PLAIN nor LOGIN authentication. Use its submission port, "
            "or unset ASZF_SMTP_USER and ASZF_SMTP_PASSWORD."
        )
    return refusal("smtp-login", message.format(server=server))


def _base64(text: str) -> str:
    return base64.b64encode(text.encode("utf-8", "surrogateescape")).decode("ascii")
