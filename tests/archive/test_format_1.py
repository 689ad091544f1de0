"""An archive that version 0.1.0 wrote. Every later version must open it, so never remake it."""

import shutil
from pathlib import Path

import bagit
import pytest

from archive.store import Archive
from aszf.workflows.release.merging import SourcedTerms
from builder.model import clauses, passages, plain
from builder.resolve import load_terms
from builder.workspace import Workspace
from tests.archive.shelves import day, tree
from tests.workspaces import edit, run, run_json

FIXTURE = Path(__file__).parent / "fixtures" / "format-1"
HEAD = "6342b28186238f6eca79bddfde7748c74e057e25cc79d9d636ec018d4b1967dd"


@pytest.fixture
def archive(tmp_path):
    """The fixture in a workspace that has no sources of its own."""
    shutil.copytree(FIXTURE, tmp_path / "aszf_archive")
    (tmp_path / "aszf_source").mkdir()
    return Archive(Workspace.open(tmp_path), "proba")


def text_of(document):
    return [plain(words) for _holder, words in passages(document.body)]


def test_it_verifies_with_its_seals(archive):
    result = run_json(archive.workspace, "archive", "verify", "--head", HEAD)
    (audit,) = result["archives"]
    assert (audit["head"], audit["versions"]) == (HEAD, 4)
    # It was made with --today in the past.
    assert {finding["rule"] for finding in result["findings"]} == {"backdated"}
    assert audit["seals"] > 8
    assert {event.event for event in archive.events()} == {
        *("add", "withdraw", "release", "hold", "lift", "prune")
    }
    for release in archive.releases()[1:]:
        bagit.Bag(str(release.path)).validate()


def test_it_lists(archive):
    versions = run_json(archive.workspace, "--today", "2026-12-01", "archive", "list")["versions"]
    assert [
        (one["effective_from"], one["effective_to"], one["state"], one["keep_until"])
        for one in versions
    ] == [
        ("2015-01-01", "2018-12-31", "pruned", "2024-12-31"),
        ("2019-01-01", "2026-01-04", "public", "2032-01-04"),
        ("2019-10-01", None, "withdrawn", "2032-01-05"),
        ("2026-01-05", "2026-04-30", "public", "2032-04-30"),
        ("2026-05-01", None, "in-force", None),
    ]
    assert [hold["reason"] for one in versions for hold in one["holds"]] == ["P-2/2026"]


@pytest.mark.parametrize(("at", "hours"), [("2026-04-30", 72), ("2026-05-01", 48)])
def test_its_documents_open_and_its_sources_resolve_to_the_same_text(archive, at, hours):
    release = archive.in_force(day(at))
    stored, resolved = release.document(), load_terms(release.sources(), "proba")
    assert f"A Szolgáltató a hibát {hours} órán belül elhárítja." in text_of(stored)
    assert text_of(resolved) == text_of(stored)
    assert [one.number for one in clauses(resolved.body)] == [
        one.number for one in clauses(stored.body)
    ]


def test_its_site_builds(archive):
    run(archive.workspace, "--today", "2026-12-01", "site")
    site = archive.workspace.build / "site" / "proba"
    assert (site / "aszf.pdf").read_bytes() == archive.latest().read("aszf.pdf")
    assert (site / "2026-05-01" / "notice.pdf").is_file()
    assert "48</ins>" in (site / "history.html").read_text(encoding="utf-8")


@pytest.fixture
def settings(archive):
    """The provider's file, among the last release's sources."""
    workspace = archive.workspace
    for name, content in SourcedTerms.of(archive.latest()).tree.items():
        (workspace.root / name).parent.mkdir(parents=True, exist_ok=True)
        (workspace.root / name).write_bytes(content)
    path = workspace.provider_folder("proba") / "provider.toml"
    edit(path, 'certificate = "aszf_private/seal.p12"', "")
    return path


def test_it_takes_an_interim_release_and_stays_whole(archive, settings):
    # The archive as it stood in March: the bag of 2015 was only pruned later.
    ledger = archive.storage.folder / "ledger.jsonl"
    ledger.write_bytes(b"".join(ledger.read_bytes().splitlines(keepends=True)[:6]))
    workspace, before, head = archive.workspace, tree(archive.storage.folder), archive.head()
    clauses = next(workspace.source.glob("clauses/*.md"))
    clauses.write_text(clauses.read_text("utf-8") + "\n# Értesítések\n\nLevélben.\n", "utf-8")
    run(workspace, "--today", "2026-03-01", "release", "--effective", "2026-04-15")
    for at, hours, new in (("04-14", 72, False), ("04-30", 72, True), ("05-01", 48, True)):
        words = text_of(archive.in_force(day(f"2026-{at}")).document())
        assert f"A Szolgáltató a hibát {hours} órán belül elhárítja." in words
        assert ("Levélben." in words) == new
    after = tree(archive.storage.folder)
    assert after["ledger.jsonl"].startswith(before.pop("ledger.jsonl"))
    assert before.items() <= after.items()
    found = run_json(workspace, "archive", "verify", "--head", head, exit_code=1)["findings"]
    faults = [one["file"] for one in found if one["severity"] == "error"]
    assert faults == ["aszf_archive/proba/2015-01-01"]
    run(workspace, "--today", "2026-03-01", "site")
    served = workspace.build / "site" / "proba" / "2026-05-01"
    assert (served / "notice.pdf").read_bytes() == before["2026-05-01/data/notice.pdf"]
    assert "Levélben." in (served / "aszf.html").read_text("utf-8")


def test_a_new_release_can_follow_it(archive, settings):
    workspace = archive.workspace
    edit(settings, "= 48", "= 24")
    run(workspace, "--today", "2026-12-01", "release", "--effective", "2027-02-01")
    assert "48" in archive.latest().read("notice.txt").decode()
    run(workspace, "archive", "verify", "--head", HEAD)
    assert b'"format":2' not in (archive.storage.folder / "ledger.jsonl").read_bytes()
    edit(next(workspace.source.glob("clauses/*.md")), "\n# ", "\n# Új: ")
    run(workspace, "--today", "2026-12-01", "release", "--effective", "2027-01-15")
    run(workspace, "archive", "verify", "--head", HEAD)
