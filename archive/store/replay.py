"""Works out the current state of the releases and holds from the ledger's events."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

from archive.store.ledger import BAG_EVENTS, LedgerEvent
from archive.store.release import Hold, RecordedStep, Release


def active_holds(events: Sequence[LedgerEvent]) -> list[Hold]:
    """The holds that were placed and have not been lifted."""
    holds: dict[tuple[str, str], Hold] = {}
    for event in events:
        if event.event == "hold":
            holds[event.bag, event.reason] = Hold(event.bag, event.reason, event.judged_on)
        elif event.event == "lift":
            holds.pop((event.bag, event.reason), None)
    return list(holds.values())


def latest_known_day(events: Sequence[LedgerEvent], today: date) -> date:
    """The later of `today` and the last day that the ledger proves to have come.

    An entry proves the earlier of its real day and its `--today`. This keeps a later command's
    `--today` from going back in time.
    """
    return max([today, *(min(event.judged_on, event.time.date()) for event in events)])


def replay(events: Sequence[LedgerEvent], folder: Path) -> list[Release]:
    """Every bag on record, by effective date and then in the order of the ledger."""
    bags: dict[str, Release] = {}
    versions: dict[date, str] = {}
    for position, event in enumerate(events, 1):
        if event.event in BAG_EVENTS and (day := event.effective_from):
            made = sum(one.is_announcement and one.effective_from == day for one in bags.values())
            earlier = [first for first in versions if first <= day]
            bags[event.bag] = replace(
                _stored(event, day, folder),
                number=made + 1 if event.event == "release" else 0,
                entry=position,
                base=versions[max(earlier)] if earlier else "",
                after=max(versions, default=None),
            )
            versions[day] = event.bag
        elif bag := bags.get(event.bag):
            bags[event.bag] = _changed(bag, event)
            # Where other announcements share the date, its consolidation is the next entry.
            if event.event == "withdraw":
                versions.pop(bag.effective_from, None)
            elif event.event == "reinstate":
                versions[bag.effective_from] = event.bag
    ends = {day: following - timedelta(1) for day, following in pairwise(sorted(versions))}
    holds = active_holds(events)
    found = []
    for name, bag in bags.items():
        day = bag.effective_from
        last = ends.get(day) if day in versions else day
        found.append(
            replace(
                bag,
                effective_to=None if bag.withdrawn else bag.stated_to or last,
                replaced=not bag.withdrawn and versions.get(day) != name,
                holds=tuple(hold for hold in holds if _covers(bags.get(hold.bag), bag)),
            )
        )
    return sorted(found, key=lambda bag: bag.effective_from)


def _stored(event: LedgerEvent, day: date, folder: Path) -> Release:
    return Release(
        provider=folder.name,
        path=folder / event.bag,
        effective_from=day,
        effective_to=event.effective_to,
        stated_to=event.effective_to,
        released_on=event.judged_on,
        recorded=event.time,
        baseline=event.baseline,
        added=event.event == "add",
        consolidated=event.event == "consolidate",
        commit=event.commit,
        hashes=event.files,
    )


def _changed(bag: Release, event: LedgerEvent) -> Release:
    """The release after an event about it: a withdrawal, a reinstatement, pruning or a step."""
    match event.event:
        case "withdraw":
            return replace(bag, withdrawn_on=event.judged_on)
        case "reinstate":
            return replace(bag, withdrawn_on=None)
        case "prune":
            return replace(bag, pruned_on=event.judged_on, stated_to=event.effective_to)
        case "published" | "filed" | "withdrawal-told":
            others = (one for one in bag.steps if one.step != event.event)
            step = RecordedStep(event.event, event.done_on or event.judged_on, event.reference)
            return replace(bag, steps=(*others, step))
        case _:
            return bag


def _covers(held: Release | None, bag: Release) -> bool:
    """Whether a hold on the bag `held` (None for all versions) protects `bag` too.

    A hold also covers the other bags of its date, unless withdrawn, since they hold its notices.
    """
    if held is None or held is bag:
        return True
    return held.effective_from == bag.effective_from and not bag.withdrawn
