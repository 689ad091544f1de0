"""The deadlines of a release that is in the archive."""

import json

from archive.store import Release
from builder.settings.delivery import Delivery
from notify.delivery.notices import load_index
from notify.timeline import ReleaseKind, Timeline, plan_timeline


def release_timeline(version: Release) -> Timeline:
    """Return the deadlines of an archived release, under the settings that it was released with."""
    if version.baseline or not version.has("notices.json"):
        return plan_timeline("baseline", version.effective_from, Delivery())
    delivery = version.settings().delivery
    kind = (
        json.loads(version.read("assessment.json"))["kind"]
        if version.has("assessment.json")
        else None
    )
    required = load_index(version.read, str(version.path)).required
    exempt: ReleaseKind = "new-contracts" if kind == "new-contracts" else "new-service"
    return plan_timeline("change" if required else exempt, version.effective_from, delivery)
