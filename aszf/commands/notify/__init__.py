"""`aszf notify`: the commands from the subscriber list to the proof that everybody was notified.

Each takes its `options`, calls a function of `aszf.workflows.delivery`, and prints the result as
text or JSON. `sending` prepares and e-mails, `batches` handles letters and exports, and
`monitoring` reports, proves and purges.
"""

import click

from aszf.commands.notify import batches, monitoring, sending
from aszf.options import OrderedGroup
from builder.messages import _

_STEPS: tuple[click.Command, ...] = (
    *(sending.prepare, sending.send, batches.letters, batches.email, batches.posted),
    *(sending.bounces, batches.export, batches.dispatched),
    *(monitoring.status, monitoring.proof, monitoring.history),
    *(monitoring.restart, monitoring.purge),
)

command = OrderedGroup(
    "notify", _STEPS, help=_("Deliver a notice to the subscribers, and prove it.")
)
