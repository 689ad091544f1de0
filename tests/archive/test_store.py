import json
import subprocess
import sys
from hashlib import sha256

import bagit
import pytest

from archive.store import Archive
from builder.findings import Refusal
from builder.law import deadlines
from tests.archive.shelves import day, overwrite, shelve, stock, tree
from tests.workspaces import REPOSITORY, needs_program, run, run_json


def test_each_version_runs_until_the_day_before_the_next(tmp_path):
    archive = stock(tmp_path, "2027-01-01", "2027-03-01")
    first, second = archive.releases()
    assert (first.effective_to, second.effective_to) == (day("2027-02-28"), None)
    assert archive.in_force(day("2026-12-31")) is None
    assert archive.in_force(day("2027-02-28")) == first
    assert archive.in_force(day("2027-03-01")) == second == archive.latest()
    assert (first.baseline, second.baseline) == (True, False)


def test_show_gives_the_fixed_json(tmp_path):
    stock(tmp_path, "2027-01-01", "2027-03-01")
    old = run_json(tmp_path, "archive", "show", "-p", "proba", "--at", "2027-02-28")
    new = run_json(tmp_path, "archive", "show", "-p", "proba", "--at", "2027-03-01")
    assert (old["effective_from"], old["effective_to"]) == ("2027-01-01", "2027-02-28")
    assert (new["effective_from"], new["effective_to"]) == ("2027-03-01", None)
    assert new["path"] == str(tmp_path.resolve() / "aszf_archive" / "proba" / "2027-03-01")
    refused = run_json(tmp_path, "archive", "show", "--at", "2026-12-31", exit_code=1)
    assert refused["findings"][0]["rule"] == "no-version"


def test_the_record_keeps_the_real_time_beside_the_judged_day(tmp_path):
    archive, before = stock(tmp_path), deadlines.now()
    release = archive.add_release(
        day("2041-01-01"), {"aszf.pdf": b"x"}, today=day("2040-11-01"), commit="abc123"
    )
    assert (release.released_on, release.commit) == (day("2040-11-01"), "abc123")
    assert before <= release.recorded <= deadlines.now()


@pytest.mark.parametrize("effective", ["2027-03-01", "2027-02-01", "2026-01-01"])
def test_a_release_must_follow_every_standing_one(tmp_path, effective):
    archive = stock(tmp_path, "2027-01-01", "2027-03-01")
    before = tree(tmp_path)
    with pytest.raises(Refusal, match="2027-03-02 or later"):
        shelve(archive, effective)
    assert tree(tmp_path) == before


def test_reading_and_locking_leave_no_trace(tmp_path):
    archive = stock(tmp_path)
    before = tree(tmp_path)
    with archive.lock(), Archive(archive.workspace, "proba").lock():
        assert archive.releases() == []
    assert tree(tmp_path) == before


def test_a_bag_follows_rfc_8493(tmp_path):
    bag = stock(tmp_path, "2027-01-01").latest().path
    bagit.Bag(str(bag)).validate()
    assert (bag / "bagit.txt").read_bytes() == (
        b"BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n"
    )
    for algorithm in ("sha256", "sha512"):
        payload, tags = (
            [line.split("  ")[1] for line in path.read_text(encoding="utf-8").splitlines()]
            for path in (bag / f"manifest-{algorithm}.txt", bag / f"tagmanifest-{algorithm}.txt")
        )
        assert payload == ["data/aszf.pdf", "data/sources/díjak.csv"]
        assert tags == ["bag-info.txt", "bagit.txt", "manifest-sha256.txt", "manifest-sha512.txt"]
    assert "Payload-Oxum: 24.2\n" in (bag / "bag-info.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "name",
    ["../x", "/x", "a\\b", "C:x", "5%.md", "a\nb", "a/.gitattributes", "nul.txt", "x.", "ASZF.pdf"],
)
def test_a_name_that_would_not_travel_is_refused(tmp_path, name):
    archive = stock(tmp_path)
    with pytest.raises(Refusal, match="archive-name"):
        shelve(archive, "2027-01-01", {"aszf.pdf": b"x", name: b"y"})
    assert not archive.workspace.archive.exists()


@pytest.mark.parametrize(
    "files", [{"sources/k.P12": b"0"}, {"sources/k.txt": b"-----BEGIN RSA PRIVATE KEY-----"}]
)
def test_a_private_key_never_enters_a_bag(tmp_path, files):
    with pytest.raises(Refusal, match="private key"):
        shelve(stock(tmp_path), "2027-01-01", files)


def test_the_chain_can_be_checked_as_the_manual_says(tmp_path):
    archive = stock(tmp_path, "2027-01-01", "2027-03-01")
    previous = None
    for line in (archive.storage.folder / "ledger.jsonl").read_bytes().splitlines():
        parsed = json.loads(line)
        assert parsed["hash"] == sha256(line[83:-1]).hexdigest()
        assert parsed["entry"]["previous"] == previous
        previous = parsed["hash"]
    assert previous == archive.head()


@pytest.mark.parametrize("command", ["list", "verify", "show", "prune", "hold"])
def test_a_newer_format_is_refused(tmp_path, command):
    archive = stock(tmp_path, "2027-01-01")
    entry = b'{"format":3,"anything":true}'
    with (archive.storage.folder / "ledger.jsonl").open("ab") as ledger:
        ledger.write(b'{"hash":"%s","entry":%s}\n' % (sha256(entry).hexdigest().encode(), entry))
    (finding,) = run_json(tmp_path, "archive", command, exit_code=1)["findings"]
    assert finding["rule"] == "newer-format"
    assert "Upgrade aszf" in finding["message"]


def test_a_lost_ledger_is_not_an_empty_archive(tmp_path):
    archive = stock(tmp_path, "2027-01-01")
    (archive.storage.folder / "ledger.jsonl").unlink()
    with pytest.raises(Refusal, match="ledger is missing"):
        shelve(archive, "2027-03-01")
    assert (archive.storage.folder / "2027-01-01" / "data" / "aszf.pdf").is_file()


def test_changed_bytes_are_never_handed_out(tmp_path):
    release = stock(tmp_path, "2027-01-01").latest()
    overwrite(release.file("aszf.pdf"), b"other")
    with pytest.raises(Refusal, match="differs from what was released"):
        release.read("aszf.pdf")


@needs_program("git")
def test_a_windows_checkout_keeps_every_byte_whatever_is_ignored(tmp_path):
    archive = stock(tmp_path / "origin", "2027-01-01")
    root = archive.workspace.root
    (root / ".gitignore").write_text("*.pdf\nsources/\n", encoding="utf-8")
    (root / ".gitattributes").write_text("* text eol=crlf\n", encoding="utf-8")
    git = ["git", "-c", "core.autocrlf=true", "-c", "user.name=T", "-c", "user.email=t@t.example"]
    with archive.lock():
        (archive.storage.scratch / "half-written").write_bytes(b"x")
        for words in (["init"], ["add", "."], ["commit", "-m", "x"], ["clone", ".", "../clone"]):
            subprocess.run([*git, *words], cwd=root, check=True, capture_output=True)
    clone = tmp_path / "clone"
    assert b"\r\n" in (clone / "aszf_source/clauses/10-szoveg.md").read_bytes()
    assert [path.name for path in (clone / "aszf_archive").iterdir()] == ["proba"]
    assert tree(clone / "aszf_archive" / "proba") == tree(archive.storage.folder)
    run(clone, "archive", "verify")


def test_the_store_imports_nothing_heavy():
    code = "import sys, archive.store; print({'pydantic', 'filelock'} & set(sys.modules))"
    result = subprocess.run([sys.executable, "-c", code], cwd=REPOSITORY, capture_output=True)
    assert result.stdout.strip() == b"set()"
