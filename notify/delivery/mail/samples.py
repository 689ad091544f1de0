"""Sending sample e-mails to a test address, without recording anything."""

from contextlib import closing

from builder.findings import refusal
from builder.law.deadlines import now
from builder.messages import _
from builder.text.emails import email_address
from notify.delivery.mail.connection import Connection, ServerUnavailable, unreachable
from notify.delivery.mail.mailing import Mailing
from notify.delivery.mail.server import Server


def send_samples(mailing: Mailing, server: Server, to: str) -> dict[str, str]:
    """Send one message of each variant, and return the server's replies."""
    if not (address := email_address(to.strip())):
        raise refusal(
            "recipient", _('"{text}" is not an e-mail address. Correct it.').format(text=to)
        )
    replies = {}
    with closing(Connection(server, mailing.sender)) as connection:
        for variant in mailing.variants:
            try:
                outcome = connection.send(address, mailing.write_sample(variant, address, now()))
            except ServerUnavailable as fault:
                raise unreachable(server, fault) from None
            if outcome.fault:
                raise outcome.fault
            if outcome.kind != "sent":
                message = _('The server did not take the test: "{reply}". Try another address.')
                raise refusal("smtp-refused", message.format(reply=outcome.reply))
            replies[variant] = outcome.reply
    return replies
