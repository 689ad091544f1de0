"""The Message-IDs of our e-mails.

An id is the same at every attempt, holds no personal data, and leads from a bounce back to the
subscriber.
"""

import hashlib
import re

from notify.delivery.journal.records import Subscriber

OUR_ID = re.compile(r"<aszf\.(\d{1,12})\.[0-9a-f]{24}@[^<>\s]+>")


def message_id(token: str, subscriber: Subscriber, domain: str, restored: int = 0) -> str:
    """The Message-ID of a subscriber's e-mail, like <aszf.SERIAL.HASH@domain>.

    It is the same at every attempt, but differs for another address or variant (RFC 5322 3.6.4). It
    also differs each time that the subscriber is `restored` to e-mail, since the new message can
    bounce anew.
    """
    again = f"\n{restored}" if restored else ""
    content = f"{subscriber.serial}\n{subscriber.variant}\n{subscriber.email}{again}".encode()
    digest = hashlib.blake2s(content, key=token.encode(), digest_size=12).hexdigest()
    return f"<aszf.{subscriber.serial}.{digest}@{domain}>"
