"""Reading a mail server's refusal: whether the recipient's mailbox or the sender is at fault."""

import re
from typing import Literal

from builder.files.text import one_line

Blame = Literal["mailbox", "limit", "sender", "unclear"]
"""What a permanent SMTP failure is due to.

"mailbox" is the recipient's. "limit" is the sender's quota, which passes with time, and "sender"
any other fault of the sender's.
"""

LOGIN_CODES = ("530", "534", "535", "538")

_ADDRESS = re.compile(r"\S+@\S+")
# RFC 3463: "5.1.1", but no part of "10.5.1.1".
_STATUS = re.compile(r"(?<![\d.])5\.\d{1,3}\.\d{1,3}(?!\.?\d)")

# Gmail: "550 5.4.5 Daily user sending limit exceeded". Microsoft 365: "550 5.7.233 … has exceeded
# its daily limit", "554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException".
_LIMIT_STATUSES = {"5.4.5", "5.1.90", "5.7.232", "5.7.233"}
_LIMIT = re.compile(
    r"SubmissionQuota|(daily|hourly|sending|relay) (\w+ ){0,2}(limit|quota)|limit for sending"
    r"|(e-?mails|messages) per (hour|day)",
    re.IGNORECASE,
)

# The sender's own address (5.1.7, 5.1.8), send-as rights (5.2.252), size (5.2.3, 5.3.4).
_SENDER_STATUSES = {"5.1.7", "5.1.8", "5.2.252", "5.2.3", "5.3.4"}
# Microsoft's "554 5.2.2 mailbox full; STOREDRV.Submission…" is about the sender's Sent Items, and
# Postfix's "550 5.1.0 Sender address rejected: User unknown" about the sender's address.
_SENDER = re.compile(
    r"STOREDRV\.(Submission|ClientSubmit)|\bsender\b|send ?as|client host|authenticat"
    r"|relay(ing)? (access )?(is )?(denied|not (permitted|allowed))|(unable|permitted) to relay"
    r"|(black|block) ?list|too (big|large)",
    re.IGNORECASE,
)
_SPAM = re.compile(r"\bspam", re.IGNORECASE)

# No such mailbox, domain or address; moved; null MX (RFC 7505); disabled; full.
_MAILBOX_STATUSES = {"5.1.1", "5.1.2", "5.1.3", "5.1.6", "5.1.10", "5.2.1", "5.2.2"}
_MAILBOX = re.compile(
    r"(no such|unknown|invalid|bad) (local )?(user|mailbox|recipient|address)|unrouteable address"
    r"|(user|mailbox|recipient|address|domain) (is )?"
    r"(unknown|not found|does not exist|doesn't exist|disabled|full|unavailable)",
    re.IGNORECASE,
)
_RECIPIENT = re.compile("recipient|no such user|user unknown|unknown user", re.IGNORECASE)


def blame(reply: str, *, of_recipient: bool) -> Blame:
    """Classify a 5xx reply by its cause: the recipient's mailbox, a limit, the sender, or unclear.

    `of_recipient` says that the reply answers RCPT, and not the message. After the message, a full
    or disabled mailbox may as well be the sender's own. A spam filter may refuse one message or all
    of them, so only the next replies can tell.
    """
    words = _ADDRESS.sub("address", reply)
    status = found[0] if (found := _STATUS.search(words)) else ""
    if status in _LIMIT_STATUSES or _LIMIT.search(words):
        return "limit"
    if reply.startswith(LOGIN_CODES) or status in _SENDER_STATUSES or _SENDER.search(words):
        return "sender"
    if _SPAM.search(words):
        return "unclear"
    if status in _MAILBOX_STATUSES or (_MAILBOX.search(words) and not status.startswith("5.7.")):
        whose_is_plain = of_recipient or status.startswith("5.1.") or _RECIPIENT.search(words)
        return "mailbox" if whose_is_plain else "unclear"
    return "unclear"


def reply_line(code: int, text: bytes) -> str:
    return one_line(f"{code} {text.decode('utf-8', 'replace')}")[:500]


def without_addresses(reply: str, recipient: str = "") -> str:
    """Replace the e-mail addresses and the recipient's user name in a server's reply with "…"."""
    reply = _ADDRESS.sub("…", reply)
    if user := recipient.partition("@")[0]:
        reply = re.sub(rf"(?<![\w.]){re.escape(user)}(?!\w)", "…", reply, flags=re.IGNORECASE)
    return reply
