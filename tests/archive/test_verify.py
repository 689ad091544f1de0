import shutil
from dataclasses import replace
from hashlib import sha256

import pytest

from archive.store.archive import event_now
from archive.store.ledger import Ledger, appended, parse_ledger
from tests.archive.shelves import day, overwrite, shelve, stock
from tests.workspaces import run, run_json

LEDGER = "aszf_archive/proba/ledger.jsonl"


@pytest.fixture
def archive(tmp_path):
    return stock(tmp_path, "2027-01-01", "2027-03-01", "2027-06-01")


def faults(archive, *options):
    result = run_json(archive.workspace, "archive", "verify", *options, exit_code=1)
    return {(finding["rule"], finding["file"]) for finding in result["findings"]}


def rewrite_ledger(archive, order):
    path = archive.workspace.root / LEDGER
    lines = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(b"".join(lines[index] for index in order))


def flipped(content, position, bit=1):
    return content[:position] + bytes([content[position] ^ bit]) + content[position + 1 :]


def test_an_intact_archive_prints_its_head(archive):
    output = run(archive.workspace, "archive", "verify").stdout
    assert f"Ledger head: {archive.head()}" in output
    assert "versions: 3, files: 24" in output


def test_one_flipped_byte_in_any_file_is_named(archive):
    files = [path for path in archive.workspace.archive.rglob("*") if path.is_file()]
    assert len(files) == 27
    for path in files:
        content = path.read_bytes()
        for position in (0, len(content) // 2, len(content) - 1):
            overwrite(path, flipped(content, position))
            assert {file for _rule, file in faults(archive)} == {archive.workspace.name(path)}
        path.write_bytes(content)
    run(archive.workspace, "archive", "verify")


def test_every_byte_of_the_ledger_counts(tmp_path):
    archive = stock(tmp_path, "2027-01-01")
    run(tmp_path, "archive", "hold", "--reason", "Ügy 12")
    content = (archive.workspace.root / LEDGER).read_bytes()
    assert not parse_ledger(content, LEDGER).findings
    for position in range(len(content)):
        for bit in (0x01, 0x20, 0x80):
            assert parse_ledger(flipped(content, position, bit), LEDGER).findings, position


def test_changed_missing_and_extra_files_are_all_named(archive):
    folder = archive.storage.folder
    overwrite(folder / "2027-01-01/data/aszf.pdf", b"other")
    (folder / "2027-01-01/bagit.txt").unlink()
    (folder / "2027-03-01/data/sources/note.txt").write_bytes(b"")
    (folder / "2027-03-01/fetch.txt").write_bytes(b"")
    (folder / "notes.txt").write_bytes(b"")
    (folder / ".gitattributes").unlink()
    (folder / "Thumbs.db").write_bytes(b"")
    assert faults(archive) == {
        ("file-changed", "aszf_archive/proba/2027-01-01/data/aszf.pdf"),
        ("missing-file", "aszf_archive/proba/2027-01-01/bagit.txt"),
        ("extra-file", "aszf_archive/proba/2027-03-01/data/sources/note.txt"),
        ("extra-file", "aszf_archive/proba/2027-03-01/fetch.txt"),
        ("extra-file", "aszf_archive/proba/notes.txt"),
        ("missing-file", "aszf_archive/proba/.gitattributes"),
    }


def test_editing_the_manifest_to_match_does_not_help(archive):
    release = archive.latest()
    overwrite(release.file("aszf.pdf"), b"other")
    manifest = release.path / "manifest-sha256.txt"
    old, new = release.hashes["data/aszf.pdf"], sha256(b"other").hexdigest()
    overwrite(manifest, manifest.read_bytes().replace(old.encode(), new.encode()))
    assert ("file-changed", "aszf_archive/proba/2027-06-01/data/aszf.pdf") in faults(archive)


def test_a_decomposed_file_name_is_the_same_name(archive):
    file = archive.latest().file("sources/díjak.csv")
    file.rename(file.with_name("di\u0301jak.csv"))
    assert run_json(archive.workspace, "archive", "verify")["ok"]


@pytest.mark.parametrize("bag", ["2027-01-01", "2027-06-01"])
def test_a_removed_release_is_named(archive, bag):
    shutil.rmtree(archive.storage.folder / bag)
    assert faults(archive) == {("missing-release", f"aszf_archive/proba/{bag}")}


@pytest.mark.parametrize("order", [(1, 0, 2), (0, 2, 1), (0, 1, 1, 2)])
def test_reordered_entries_are_named(archive, order):
    rewrite_ledger(archive, order)
    assert faults(archive) == {("ledger-order", LEDGER)}


def test_a_release_removed_with_its_entry_breaks_the_chain(archive):
    rewrite_ledger(archive, (0, 2))
    shutil.rmtree(archive.storage.folder / "2027-03-01")
    assert faults(archive) == {("ledger-order", LEDGER)}


def test_a_removed_last_entry_leaves_its_bag_unrecorded_and_stops_writers(archive):
    rewrite_ledger(archive, (0, 1))
    assert faults(archive) == {("unrecorded-release", "aszf_archive/proba/2027-06-01")}
    run(archive.workspace, "archive", "hold", exit_code=1)
    assert (archive.storage.folder / "2027-06-01").is_dir()


def test_only_a_head_kept_elsewhere_shows_a_cut_off_end(archive):
    head = archive.head()
    rewrite_ledger(archive, (0, 1))
    shutil.rmtree(archive.storage.folder / "2027-06-01")
    run(archive.workspace, "archive", "verify")
    assert faults(archive, "--head", head) == {("unknown-head", "")}


def test_an_earlier_head_still_holds_once_the_ledger_has_grown(archive):
    head = archive.head()
    shelve(archive, "2028-01-01")
    assert run_json(archive.workspace, "archive", "verify", "--head", head.upper())["ok"]


@pytest.mark.parametrize(
    "fields", [{"bag": "../../aszf_source"}, {"files": {"data/../../x": ""}}, {"files": {"/x": ""}}]
)
def test_a_ledger_cannot_name_paths_outside_its_bags(fields):
    sound = replace(event_now("release", None, "2027-01-01"), effective_from=day("2027-01-01"))
    assert parse_ledger(appended(Ledger(), sound), LEDGER).events == (sound,)
    assert parse_ledger(appended(Ledger(), replace(sound, **fields)), LEDGER).events == ()


def test_a_provider_without_sources_still_lists_and_verifies(archive):
    shutil.rmtree(archive.workspace.provider_folder("proba"))
    assert len(run_json(archive.workspace, "archive", "list", "-p", "proba")["versions"]) == 3
    assert run_json(archive.workspace, "archive", "verify")["archives"][0]["versions"] == 3
