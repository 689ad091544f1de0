"""The types of the journal's rows. Most are tuples, for speed with millions of rows."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from notify.delivery.subscribers.addresses import PostalAddress

State = Literal["unaffected", "email", "post", "printed", "sent", "posted", "action"]
"""How far a subscriber's notice has got.

"email" waits to be e-mailed and then becomes "sent". "post" waits to be printed, and then becomes
"printed" and "posted". "action" waits for a corrected list, and "unaffected" needs no notice.

A notice that goes with the bill or by text message is "printed" once it is exported, and "posted"
once the dispatch log has it.
"""

EventKind = Literal[
    "sent",
    "deferred",
    "refused",
    "rejected",
    "bounced",
    "moved",
    "restored",
    "printed",
    "void",
    "posted",
    "failed",
]
"""What can happen to a subscriber's notice.

An e-mail is "deferred" for a temporary fault, "rejected" because of its mailbox, and "refused" for
any other cause. "moved" is a move to post by the user, and "restored" the way back to e-mail.
"void" cancels a printed letter. "failed" comes from another system's dispatch log.
"""


class Subscriber(NamedTuple):
    """A journal row: one subscriber and the state of one notice to them.

    A recurring kind has such a row for each occasion.
    """

    serial: int
    """The row's number in the journal, used instead of the id in file names and Message-IDs."""
    id: str | None
    """The subscriber's id in the billing system; None if the list's row has no usable id."""
    name: str
    email: str
    postal_code: str
    city: str
    street: str
    country: str
    list: int
    """The number of the last list that had the subscriber. `row` is their first row in it."""
    row: int
    consent: bool = False
    """Whether the subscriber agreed to be notified by e-mail."""
    plans: str = ""
    variant: str = ""
    state: State = "action"
    cause: str = ""
    failed_email: str = ""
    """The e-mail address that was rejected, bounced or given up, and is not tried again."""
    batch: int = 0
    late: bool = False
    phone: str = ""
    """The mobile number as digits; set only if the subscriber agreed to a text message."""
    signed: str = ""
    """The day on which the contract was signed; set only if the contract announced the change."""
    occasion: str = ""
    """Which notice of a recurring kind this is, like "2027-Q1". It is empty for a change."""
    due: str = ""
    """The last day on which the notice is in time. Empty for a change, which has one for all."""
    until: str = ""
    """The last day on which the notice's content is true, so that it may be sent; or empty."""

    @property
    def address(self) -> PostalAddress:
        return PostalAddress(self.postal_code, self.city, self.street, self.country)

    @property
    def address_line(self) -> str:
        return f"{self.name}, {self.address.line}"

    def by_post(self, cause: str) -> "Subscriber":
        """Return the subscriber moved from e-mail to post, for a `cause` such as "bounced".

        If their postal address is unusable, they need action instead.
        """
        fault = self.address.fault
        return self._replace(
            state="action" if fault else "post",
            cause=fault or cause,
            failed_email=self.email,
            late=False,
        )


class JournalEvent(NamedTuple):
    """One thing that happened to a subscriber's notice, like an e-mail sent or a letter posted."""

    serial: int
    kind: EventKind
    at: str
    """The real time at which the event was recorded."""
    day: str
    """The day that the event is dated, which --today or --date may have given."""
    variant: str
    address: str
    reference: str = ""
    """The e-mail's Message-ID, or the number of the batch."""
    server: str = ""
    """The mail server of an e-mail; or "bill" or "sms" for an exported batch."""
    reply: str = ""
    late: bool = False
    real_day: str = ""
    """The day of a dispatch by the real clock; set only where that contradicts `day`."""
    document: str = ""
    """The SHA-256 of the file behind the event, such as a batch or a delivery report."""

    @property
    def channel(self) -> str:
        """How a dispatch went out: "sent" (by e-mail), "posted" (as a letter), "bill" or "sms"."""
        return self.server if self.kind == "posted" and self.server else self.kind

    @property
    def dispatched(self) -> date:
        """The day of dispatch: by the real clock if that contradicts the given day."""
        return date.fromisoformat(self.real_day or self.day)

    @property
    def given_day(self) -> date | None:
        """The day that the user gave, if the real clock contradicts it; else None."""
        return date.fromisoformat(self.day) if self.real_day else None

    @property
    def judged_on(self) -> date:
        """The day from which deadlines are counted: the later of the given day and the real day.

        So `--today` never works in the provider's favour.
        """
        return date.fromisoformat(max(self.day, self.real_day))


@dataclass(frozen=True, slots=True)
class StateTotal:
    """How many notices of a campaign share one state, variant and lateness."""

    state: str
    variant: str
    late: bool
    count: int
