"""How `release` and `change` print an assessment, and the notices that follow from it."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import TYPE_CHECKING

import click

from builder.messages import _

if TYPE_CHECKING:
    from aszf.workflows.release import NoticeVariant, Released
    from notify.assessment.report import AssessedChange
    from notify.timeline import Timeline

MOST_LISTED = 5
"""The most changed rows of one table, or notices, that are listed; more are summed up in a line."""


def show_assessment(changes: Iterable["AssessedChange"]) -> None:
    from notify.assessment.report import audience_text, consequence_text

    groups: dict[str, list[str]] = {}
    for place, alike in _by_table(changes):
        plans = tuple(dict.fromkeys(plan for one in alike for plan in one.plans))
        services = tuple(dict.fromkeys(service for one in alike for service in one.services))
        verdict = f"{consequence_text(alike[0].consequence)}; {audience_text(plans, services)}"
        groups.setdefault(verdict, []).append(place)
    for consequence, places in groups.items():
        for place in places:
            click.secho(f"  {place}", bold=True)
        click.echo(f"    » {consequence}")


def _by_table(
    changes: Iterable["AssessedChange"],
) -> Iterator[tuple[str, Sequence["AssessedChange"]]]:
    """Each change with its place; but many rows of a table with one consequence stand together."""
    tables: dict[object, list[AssessedChange]] = {}
    for change in changes:
        # A row's key is "clause/table/row".
        parts = change.keys[0].split("/") if change.keys else []
        table = (*parts[:2], change.consequence) if len(parts) > 2 else change.id
        tables.setdefault(table, []).append(change)
    for rows in tables.values():
        if len(rows) > MOST_LISTED:
            message = _("{place}, and {count} more rows of that table")
            yield message.format(place=rows[0].place, count=len(rows) - 1), rows
        else:
            yield from ((row.place, [row]) for row in rows)


def show_notices(released: "Released") -> None:
    if not released.notices:
        return
    click.echo(_("Notices:"))
    rights = {True: _("may terminate"), False: _("no right to terminate")}
    general, *others = released.notices
    readers = filter(None, (_readers([general]), _("subscribers whose plan is not given")))
    click.echo(f"  {general.name}: {', '.join(readers)} ({rights[general.may_terminate]})")
    for may_terminate, right in rights.items():
        alike = [notice for notice in others if notice.may_terminate == may_terminate]
        if len(alike) > MOST_LISTED:
            name = _("{count} separate notices").format(count=len(alike))
            click.echo(f"  {name}: {_readers(alike)} ({right})")
        else:
            for notice in alike:
                click.echo(f"  {notice.name}: {_readers([notice])} ({right})")


def timeline_steps(timeline: "Timeline") -> list[tuple[date, str, str]]:
    """The day, the duty and what it concerns, in order of time."""
    steps = (
        (timeline.publish_by, _("Publish by"), _("the consolidated text, on the website")),
        (timeline.post_by, _("Post by"), _("letters, so that they arrive in time")),
        (timeline.notify_by, _("Notify by"), _("every affected subscriber")),
        (timeline.file_by, _("File by"), _("the nmhh folder, with the NMHH")),
        (timeline.in_force_from, _("In force from"), ""),
    )
    return sorted(((day, name, what) for day, name, what in steps if day), key=lambda step: step[0])


def _readers(notices: Sequence["NoticeVariant"]) -> str:
    from notify.assessment.report import first_few

    return first_few([key for notice in notices for key in (*notice.plans, *notice.options)])
