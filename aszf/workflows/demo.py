"""`aszf demo`: the whole cycle on a sample provider, through the functions of the commands."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from aszf.workflows.archive import verify_archive
from aszf.workflows.build import build
from aszf.workflows.change import scaffold_changes
from aszf.workflows.contract import blank_contract, make_contracts
from aszf.workflows.delivery import prepare_campaign, send_notices
from aszf.workflows.importing import import_document
from aszf.workflows.prices.adopting import adopt_prices
from aszf.workflows.prices.raising import raise_prices
from aszf.workflows.release import release
from aszf.workflows.scaffold import SCAFFOLD, create_workspace
from aszf.workflows.site import build_site
from builder.files.atomic import write_file
from builder.findings import Origin, refusal, refuse_errors
from builder.law import deadlines
from builder.messages import _
from builder.workspace import Workspace

_PROVIDER = "minta-net"
_OLD_FEE, _NEW_FEE = "monthly = { internet = 6990 }", "monthly = { internet = 7490 }"
_WORD_FILE = "pipacs-aszf.docx"
_GROUND = 'ground = "ok-koltseg"'


@dataclass(frozen=True, slots=True)
class DemoStep:
    """One finished step of the demo, with the files that it made."""

    command: str
    """The command line that a user would type for this step."""
    description: str
    results: tuple[Path, ...]


def demo(folder: Path, today: date | None = None) -> Iterator[DemoStep]:
    today = today or deadlines.today()
    first = deadlines.add_months(today.replace(day=1), -6)
    second = deadlines.add_months(today.replace(day=1), 3)
    option = f"-p {_PROVIDER}"

    there = Workspace(folder)
    if not there.source.exists() and (there.archive.exists() or there.private.exists()):
        message = _("This folder holds an archive or subscribers' data. Choose a new folder.")
        raise refusal("workspace-exists", message, Origin(str(folder)))
    workspace = create_workspace(folder)
    yield DemoStep("aszf init", _("Clauses and settings"), (workspace.source,))

    (built,) = build(workspace, _PROVIDER).providers
    yield DemoStep(f"aszf build {option}", _("Draft terms and summaries"), built.files[:4])

    release(workspace, _PROVIDER, effective=first, today=today)
    bag = workspace.archive / _PROVIDER / str(first)
    yield DemoStep(f"aszf release {option} --effective {first}", _("The first version"), (bag,))

    order, subscribers = (
        write_file(workspace.private / name, (SCAFFOLD / "demo" / name).read_bytes(), private=True)
        for name in ("elofizeto.toml", "elofizetok.csv")
    )
    contracts = make_contracts(workspace, _PROVIDER, file=order, today=today)
    refuse_errors(contracts.findings)
    typed = f"aszf contract {option} {workspace.name(order)}"
    yield DemoStep(typed, _("An individual contract"), contracts.contracts[0].files)

    plans = _edit(workspace.provider_folder(_PROVIDER) / "plans.toml", _OLD_FEE, _NEW_FEE)
    yield DemoStep(_NEW_FEE, _("One fee is raised by 500 Ft"), (plans,))

    change = _edit(scaffold_changes(workspace, _PROVIDER).path, '\nground = ""', f"\n{_GROUND}")
    yield DemoStep(f"aszf change {option}\n{_GROUND}", _("The ground of the change"), (change,))

    released = release(workspace, _PROVIDER, effective=second, today=today)
    data = workspace.archive / _PROVIDER / str(second) / "data"
    results: tuple[Path, ...] = (data / "notice.pdf", data / "redline.pdf")
    results += (released.nmhh,) if released.nmhh else ()
    typed = f"aszf release {option} --effective {second}"
    yield DemoStep(typed, _("The notice, the redline and the NMHH pack"), results)

    prepare_campaign(workspace, _PROVIDER, subscribers=subscribers, today=today)
    dispatch = send_notices(workspace, _PROVIDER, today=today)
    typed = f"aszf notify prepare {option} --subscribers {workspace.name(subscribers)}"
    results = (*filter(None, [dispatch.outbox]), *(batch.path for batch in dispatch.batches))
    yield DemoStep(f"{typed}\naszf notify send {option}", _("E-mails and letters, unsent"), results)

    refuse_errors(verify_archive(workspace, _PROVIDER).findings)
    (site,) = build_site(workspace, _PROVIDER, today=today).sites
    typed = f"aszf archive verify\naszf site {option}"
    yield DemoStep(typed, _("The site from which subscribers download"), (site.index,))
    yield from _own_terms(folder / "sajat-aszf", first, second, today)


def _own_terms(folder: Path, first: date, second: date, today: date) -> Iterator[DemoStep]:
    """Demonstrate importing a Word file and raising its prices, in a second workspace."""
    workspace = create_workspace(folder, starter=False)
    original = write_file(folder / _WORD_FILE, (SCAFFOLD / "demo" / _WORD_FILE).read_bytes())
    report = import_document(workspace, "pipacs", file=original, website="https://pipacs.example")
    release(workspace, effective=first, today=today)
    typed = f"aszf import {_WORD_FILE} -p pipacs\naszf release --effective {first}"
    yield DemoStep(typed, _("Starting from your own Word file instead"), (original, report.folder))

    adopt_prices(workspace)
    plans = workspace.provider_folder("pipacs") / "plans.toml"
    yield DemoStep("aszf prices adopt", _("Its tables become plans"), (plans,))

    form = blank_contract(workspace, plan="Pipacs 100", formats=("pdf",), today=today)
    typed = 'aszf contract --blank --plan "Pipacs 100"'
    yield DemoStep(typed, _("A summary and a contract form"), form.contracts[0].files)

    raise_prices(workspace, percent="4.2", round_to=10)
    _edit(scaffold_changes(workspace).path, '\nground = ""', '\nground = "3.1."')
    release(workspace, effective=second, today=today)
    typed = "aszf prices raise --percent 4.2 --round 10\naszf change\n"
    typed += f"aszf release --effective {second}"
    notices = workspace.archive / "pipacs" / str(second) / "data" / "notices"
    yield DemoStep(typed, _("The yearly rise, with a notice for each plan"), (notices,))


def _edit(path: Path, old: str, new: str) -> Path:
    return write_file(path, path.read_text(encoding="utf-8").replace(old, new, 1))
