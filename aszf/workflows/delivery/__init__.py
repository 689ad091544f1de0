"""Delivering notices: a subscriber list comes in, and e-mails, letters and proofs go out.

Each function works on the provider's latest release, on the one that takes effect on `effective`,
or on another `kind` of notice. `preparing` writes the journal from the list; `sending`, `posting`
and `exporting` deliver what it holds; `following` reads the results, `proving` certifies them, and
`purging` erases them. Personal data is written under `aszf_private/` and nowhere else.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "campaign_statuses",
    "export_notices",
    "list_subscribers",
    "outstanding_notices",
    "prepare_campaign",
    "print_letters",
    "purge_campaigns",
    "read_bounces",
    "read_dispatch_log",
    "record_posting",
    "restart_campaign",
    "restore_email",
    "send_notices",
    "send_test",
    "write_history",
    "write_proof",
]

if TYPE_CHECKING:
    from aszf.workflows.delivery.exporting import export_notices, read_dispatch_log
    from aszf.workflows.delivery.following import (
        campaign_statuses,
        list_subscribers,
        outstanding_notices,
        read_bounces,
        restart_campaign,
    )
    from aszf.workflows.delivery.posting import print_letters, record_posting, restore_email
    from aszf.workflows.delivery.preparing import prepare_campaign
    from aszf.workflows.delivery.proving import write_history, write_proof
    from aszf.workflows.delivery.purging import purge_campaigns
    from aszf.workflows.delivery.sending import send_notices, send_test
else:
    _MODULES = ("following", "preparing", "sending", "posting", "exporting", "proving", "purging")

    def __getattr__(name: str) -> object:
        """Load on first use, since `status` needs only `overview`."""
        for module in _MODULES if name in __all__ else ():
            if function := getattr(import_module(f"{__name__}.{module}"), name, None):
                return function
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
