"""Building a campaign's e-mails from its notices, in the provider's wording and HTML template."""

from datetime import datetime
from email.utils import make_msgid
from functools import lru_cache

from builder.library.wording import load_phrases
from builder.render.colours import palette
from builder.render.sandbox import refusing_template_faults, sandbox
from builder.render.templates import find_templates
from builder.settings.provider import Provider
from builder.workspace import Workspace
from notify.delivery.journal.records import Subscriber
from notify.delivery.mail.cover import write_cover
from notify.delivery.mail.message import MessageComposer, sender_address
from notify.delivery.mail.message_ids import message_id
from notify.delivery.notices import CHANGE, NoticeSet

_SAMPLES = 3
"""How many variants a test sends of a kind other than a change, which may have thousands."""


class Mailing:
    """Builds the e-mail message for each subscriber of a campaign.

    The wording and the template are tried when it is created, so their faults show before sending.
    """

    def __init__(self, workspace: Workspace, provider: Provider, notices: NoticeSet) -> None:
        self.sender = sender_address(provider)
        self.variants = tuple(notices.variants)[: None if notices.kind == CHANGE else _SAMPLES]
        self._provider, self._notices = provider, notices
        self._domain = self.sender.rpartition("@")[2]
        self._phrases = load_phrases("email", workspace, provider.id)
        self._template = find_templates(workspace, provider.id, "delivery/email.html")[0]
        with refusing_template_faults(self._template.name):
            self._page = sandbox().from_string(self._template.content.decode())
        self._composer = lru_cache(maxsize=512)(self._compose)
        for name in self.variants:
            self._composer(name)

    def _compose(self, name: str) -> MessageComposer:
        provider, variant = self._provider, self._notices.variants[name]
        cover = write_cover(variant, provider, self._phrases)
        with refusing_template_faults(self._template.name):
            html = self._page.render(cover=cover, colour=palette(provider.branding.colour).ink)
        return MessageComposer(provider, variant, cover, html)

    def write(
        self, subscriber: Subscriber, token: str, moment: datetime, restored: int = 0
    ) -> tuple[str, bytes]:
        """Return the Message-ID and the bytes of a subscriber's e-mail, dated `moment`.

        `token` is the journal's secret, and `restored` how often they were taken back to e-mail.
        """
        identity = message_id(token, subscriber, self._domain, restored)
        person = (subscriber.id or "", subscriber.name, subscriber.email)
        return identity, self._composer(subscriber.variant).write(*person, identity, moment)

    def write_sample(self, variant: str, email: str, moment: datetime) -> bytes:
        # A fresh Message-ID, since a mailbox would hide a second test as a duplicate.
        person = (self._phrases("test.id"), self._phrases("test.name"), email)
        return self._composer(variant).write(*person, make_msgid(domain=self._domain), moment)
