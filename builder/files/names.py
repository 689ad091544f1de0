"""Keeps file names valid on Windows too, since a workspace is shared between systems."""

import re

PROVIDER_ID_LENGTH = 32
"""The most characters in a provider's id on Windows.

A release's paths hold the id twice, and Windows allows 260 characters in a full path.
"""

_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.I)


def is_device_name(name: str) -> bool:
    """Whether Windows reserves this file name for a device, as it does CON, NUL and COM1.txt."""
    return bool(_DEVICE.fullmatch(name.partition(".")[0]))


def summary_file(plan_id: str) -> str:
    """The relative path of a plan's contract summary: "summaries/ID.pdf".

    An id that Windows reserves, such as "con", gets a "_" in front; no id itself begins with one.
    """
    return f"summaries/{'_' if is_device_name(plan_id) else ''}{plan_id}.pdf"
