"""`aszf notify prepare`: reading a subscriber list, and choosing everybody's notice and channel."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from itertools import chain
from pathlib import Path

from aszf.workflows.delivery.campaigns import find_campaign
from aszf.workflows.delivery.kinds import is_change, kind_campaign
from aszf.workflows.delivery.selection import ChangeSelection, KindSelection, Selection
from builder.files.private import keep_out_of_git
from builder.files.text import one_line
from builder.findings import Finding, Origin, refusal, warning
from builder.law import deadlines
from builder.messages import _
from builder.runtime.progress import Progress, no_progress
from builder.settings.load import load_provider
from builder.workspace import Workspace
from notify.delivery.causes import explain
from notify.delivery.earlier_lists import ListSource
from notify.delivery.journal.store import Journal
from notify.delivery.mail.limits import limit_warnings, mail_limits_of
from notify.delivery.mail.outbox import clear_outbox
from notify.delivery.notices import for_kind
from notify.delivery.prepare import EnteredList, enter_list
from notify.delivery.private import write_table
from notify.delivery.status import CampaignStatus, campaign_status
from notify.delivery.subscribers.headers import require_fields
from notify.delivery.subscribers.rows import SHEET_STEP, read_list
from notify.delivery.subscribers.statuses import StatusReader

_SHOWN_FINDINGS = 50
_SAMPLES_PER_CHANNEL = 3
_SHOWN_AS_COUNT = (
    "former",
    "hidden-row",
    "missing",
    "excluded",
    "in-contract",
    "added-up",
    "leaving",
    "old-text",
)
"""The causes that are shown only as a count, since thousands of rows may have them.

The report file still names each row.
"""


@dataclass(frozen=True, slots=True)
class Sample:
    """One subscriber as read from the list, shown so that the user can check the reading.

    It holds personal data.
    """

    row: int
    id: str
    name: str
    channel: str
    """How the notice will go: "email" or "post"."""
    address: str
    variant: str


@dataclass(frozen=True, slots=True)
class Preparation:
    """The result of entering a subscriber list into a campaign."""

    status: CampaignStatus
    rows: int
    added: int
    """How many subscribers no earlier list had; for another kind, how many notices became due."""
    columns: Mapping[str, str]
    """The title of the column that each field was read from."""
    sample: tuple[Sample, ...]
    causes: Mapping[str, int]
    """How many rows were reported for each cause."""
    findings: tuple[Finding, ...]
    """Warnings for the first reported rows, the unusable ones first; then about the whole list."""
    report: Path | None
    """The CSV file that lists every reported row; None if no row was reported."""
    former: int = 0
    """How many rows were left out because their contract has ended."""


def prepare_campaign(
    workspace: Workspace,
    provider: str | None = None,
    *,
    subscribers: Path | str,
    columns: Mapping[str, str] | None = None,
    sheet: str = "",
    exclude_missing: bool = False,
    effective: date | None = None,
    kind: str | None = None,
    today: date | None = None,
    progress: Progress | None = None,
) -> Preparation:
    """Choose the notice and the channel for everybody in a CSV list or a workbook. Nothing is sent.

    Preparing again adds new subscribers, corrects those who wait, and repeats nobody's notice.
    `columns` maps fields to the list's own column titles, overriding the provider's settings. With
    `exclude_missing`, whoever waits from an earlier list but is not in this one gets nothing.

    A workbook's sheets add up, and so do lists that are not newer exports of one another.

    With `kind`, that kind of notice is prepared for whoever is due it today. The lists entered
    today are then taken as complete, so subscribers missing from them are always excluded.
    """
    today, path = today or deadlines.today(), Path(subscribers)
    company = load_provider(workspace, workspace.only_provider(provider))
    settings = company.delivery
    selection: Selection
    if is_change(kind, effective):
        campaign = find_campaign(workspace, provider, effective, prepared=False)
        selection = ChangeSelection(campaign, company, today)
    else:
        selection = KindSelection(kind_campaign(workspace, company.id, str(kind)), company, today)
    mapping = {**settings.columns, **(columns or {})}
    statuses = StatusReader(today, settings.statuses)
    listed = read_list(path, str(path), mapping, statuses, sheet, selection.printed)
    origin = Origin(str(path), listed.header.row.number)
    require_fields(listed.header, selection.required_fields, origin)
    if (first := next(listed.rows, None)) is None:
        message = _("The list has no subscribers under its header. Export it again.")
        raise refusal("empty-list", message, origin)
    keep_out_of_git(workspace)
    with selection.loader() as loader:
        journal, rows = loader.journal, chain([first], listed.rows)
        name = one_line(path.name)
        source = ListSource(name, listed.sheets[0], listed.other_sheets, exclude_missing)
        entered = enter_list(loader, path, rows, progress or no_progress, source)
        clear_outbox(journal)
        report, findings = _report(journal, entered, str(path), listed.sheets)
        status = campaign_status(journal, today, withdrawn=False)
        sample = tuple(_sample(journal, entered.list))
    findings += [*listed.findings, *_count_warnings(entered, str(path))]
    if unknown := selection.matcher.unknown_ids():
        message = _("[delivery.plan_names] gives ids that the release lacks: {ids}. Correct them.")
        findings.append(warning("unknown-plan", message.format(ids=", ".join(unknown))))
    findings += selection.findings(status, listed.header, Origin(str(path)))
    findings += _misplaced(workspace, path)
    findings += limit_warnings(mail_limits_of(company), status.counts.to_email, status.days_left)
    return Preparation(
        status=status,
        rows=entered.rows,
        added=entered.added,
        columns=listed.header.titles,
        sample=sample,
        causes=dict(entered.causes),
        findings=tuple(findings),
        report=report,
        former=entered.causes["former"],
    )


def _report(
    journal: Journal, entered: EnteredList, name: str, sheets: Sequence[str]
) -> tuple[Path | None, list[Finding]]:
    """Write the CSV of all reported rows; return its path, and warnings for the first rows."""
    if not entered.causes:
        return None, []
    explained = cache(lambda cause, value: for_kind(explain(cause, value), journal.kind))
    unusable: list[Finding] = []
    others: list[Finding] = []

    def rows() -> Iterator[tuple[object, ...]]:
        for remark in entered.remarks:
            message = explained(remark.cause, remark.value)
            sheet, row = divmod(remark.row, SHEET_STEP)
            where = f"[{sheets[sheet]}]" if len(sheets) > 1 and row else ""
            shown = unusable if remark.unusable else others
            if len(shown) < _SHOWN_FINDINGS and remark.cause not in _SHOWN_AS_COUNT:
                shown.append(warning(remark.cause, message, Origin(name + where, row)))
            yield f"{where} {row}" if where else row or "", remark.subscriber, remark.cause, message

    header = (_("Row"), _("Id"), _("Cause"), _("What to do"))
    report = write_table(journal.folder / f"list-{entered.list}-problems.csv", header, rows())
    return report, [*unusable, *others][:_SHOWN_FINDINGS]


def _count_warnings(entered: EnteredList, name: str) -> Iterator[Finding]:
    messages = {
        "hidden-row": _(
            "Rows that are filtered out or hidden, and were not read: {count}. "
            "If they should count, show them and prepare again."
        ),
        "missing": _(
            "Subscribers of an earlier list who are missing from this one: {count}. They still "
            "get the notice. If they have left, prepare again with --exclude-missing."
        ),
        "excluded": _(
            "Subscribers of an earlier list who are missing from this one, and were excluded: "
            "{count}. A list that has them brings them back."
        ),
        "added-up": _(
            "Subscribers who have another contract in an earlier list: {count}. The lists add up. "
            "If this one replaces the earlier ones, prepare again with --exclude-missing."
        ),
        "leaving": _(
            "Contracts that end by their fixed term's last day, and get no reminder: {count}."
        ),
        "old-text": _(
            "Subscribers who hold an earlier text of this notice, and are not sent the present "
            "one: {count}. To send it, add `revision = 2` to the notice's settings, or raise that "
            "number, and prepare again."
        ),
        "too-few-reminders": _(
            "Subscribers who can no longer get all three reminders: {count}. The report names them."
        ),
    }
    for cause, message in messages.items():
        if count := entered.causes[cause]:
            yield warning(cause, message.format(count=count), Origin(name))


def _sample(journal: Journal, number: int) -> Iterator[Sample]:
    for state in ("email", "post"):
        for one in journal.select(
            "state = ? AND list = ? LIMIT ?", state, number, _SAMPLES_PER_CHANNEL
        ):
            address = one.email if state == "email" else one.address.line
            yield Sample(one.row, one.id or "", one.name, state, address, one.variant)


def _misplaced(workspace: Workspace, path: Path) -> Iterator[Finding]:
    """Warn if the subscriber list lies in the sources or the archive, where git would commit it."""
    real = path.resolve()
    if real.is_relative_to(workspace.source) or real.is_relative_to(workspace.archive):
        message = _(
            "This list lies in a folder that is committed and archived. "
            "Move it into aszf_private/ before the next commit or release."
        )
        yield warning("personal-data", message, Origin(str(path)))
