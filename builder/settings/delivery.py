"""The [delivery] table of provider.toml: how notices reach subscribers."""

from typing import Annotated, Literal

from pydantic import Field

from builder.settings.fields import Count, Line, Settings, YesNo, added, between


class Delivery(Settings):
    """How notices are e-mailed and posted, and how the subscriber list is read."""

    sender: Line = ""
    """The From address, which also gets the bounces; the company's e-mail address if left out."""
    reply_to: Line = ""
    """Where subscribers' replies go, if not to the sender."""
    service: Literal["", "microsoft-365", "gmail", "google-workspace", "google-relay"] = added("")
    """The mail service whose sending limits apply; if left out, the server's name tells it."""
    daily_limit: Count = added(0)
    """The most e-mails to send in 24 hours; 0 uses the mail service's own limit, if any."""
    email_receipt_days: Annotated[Count, between(0, 60)] = 0
    """The days assumed from sending an e-mail to its receipt.

    The law presumes none (Eht. 144. § (7)).
    """
    post_receipt_days: Annotated[Count, between(0, 60)] = 5
    """The calendar days assumed from posting a letter to its receipt."""
    window: Literal["left", "right"] = "right"
    """The side on which the envelopes have their address window."""
    batch_letters: Annotated[Count, between(1, 2000)] = 500
    """The most letters to put into one PDF file for printing."""
    keep_months: Annotated[Count, between(1, 120)] = 12
    """The months to keep a campaign's personal data after its last deadline (Eht. 143. § (2))."""
    filter_guide_url: Line = added("")
    """The address of the guide to filter software (Eht. 144. § (3)); the website if left out."""
    large_provider: YesNo = added(False)
    """Whether the provider has 10 000 subscribers or more.

    Such a provider must offer filtered internet from an earlier date (Eht. 163/Q. § (2)).
    """
    columns: dict[str, Line] = Field(default_factory=dict)
    """The title of each field's column in the subscriber list, like name = "Ügyfél".

    An empty title says that the list has no such column.
    """
    plan_names: dict[str, Line] = added({})
    """The plan id for each plan name in the subscriber list, like NET_1000 = "optika-1000".

    An empty id says that the name is not a plan.
    """
    statuses: dict[str, Literal["current", "former"]] = added({})
    """Whether each status word in the subscriber list means a current or a former subscriber.

    For example, F = "former".
    """
