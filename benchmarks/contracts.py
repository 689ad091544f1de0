"""A list of contracts as PDF, against the same pack through docxtpl and LibreOffice."""

import csv
import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from docxtpl import DocxTemplate

from aszf.workflows.scaffold import create_workspace
from benchmarks.build import growth
from benchmarks.figures import Figure, timed
from benchmarks.processes import ASZF, soffice_to_pdf, usage

_COUNT, _PEER_COUNT = 1000, 50
_FIELDS = ("number", "name", "address", "birth_name", "birth_place", "mother_name", "email")
_CHOICES = {"plan": "optika-500", "term": 12, "birth_date": "1990-01-01"}
_DECLARATIONS = {
    "individual": "igen",
    "marketing": "nem",
    "e_notice": "nem",
    "itemised_bill": "nem",
}


def _person(number: int) -> dict[str, str]:
    return {field: f"Minta {field[:3]} {number}" for field in _FIELDS}


def _list(path: Path, people: list[dict[str, str]]) -> Path:
    rows = [person | _CHOICES | _DECLARATIONS for person in people]
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def measure(folder: Path) -> Iterator[Figure]:
    workspace = create_workspace(folder / "workspace")
    aszf = (*ASZF, "-C", workspace.root)
    usage(*aszf, "release", "-p", "minta-net", "--effective", "2026-01-01")
    contract = (*aszf, "contract", "-p", "minta-net", "--only")

    placeholders = {field: f"{{{{ {field} }}}}" for field in _FIELDS}
    usage(*contract, "docx", _list(folder / "template.csv", [placeholders]))
    (made,) = workspace.private.rglob("*.docx")
    template = made.rename(folder / "template.docx")

    people = _list(folder / "a.csv", list(map(_person, range(_COUNT))))
    has_peer, runs, peers = shutil.which("soffice"), [], []
    if has_peer:
        usage(*soffice_to_pdf(folder, template))
    for _ in range(3):
        shutil.rmtree(made.parent)
        runs.append(usage(*contract, "pdf", people))
        if has_peer:
            peers.append(timed(lambda: _peer(template, folder)))
    ours = sorted(runs)[1]
    rate = _COUNT / ours.seconds
    work, measured = "1 000 contracts as PDF", f"{ours.seconds:.1f} s, {rate:.0f} a second"
    if peers:
        peer = _PEER_COUNT / median(peers)
        measured += f"; docxtpl with LibreOffice {peer:.1f}: {rate / peer:.1f}×"
        yield Figure(work, measured, "20× as fast", rate / peer >= 20)
    else:
        yield Figure(work, measured)
    more = _list(folder / "b.csv", list(map(_person, range(10 * _COUNT))))
    yield growth("10 000 contracts", ours, usage(*contract, "pdf", more))


def _peer(template: Path, folder: Path) -> None:
    """One LibreOffice process converts them all, which is its fastest way."""
    files = [folder / f"peer-{number}.docx" for number in range(_PEER_COUNT)]
    for number, file in enumerate(files):
        document = DocxTemplate(template)
        document.render(_person(number), autoescape=True)
        document.save(file)
    usage(*soffice_to_pdf(folder, *files))
