"""The archive under Explorer and Word, in clones and merges, and on a read-only disk."""

import re
import shlex
import subprocess
import sys

import pytest

from archive.store import Archive
from builder.workspace import Workspace
from tests.archive.shelves import shelve, stock, tree
from tests.releases import change, provider_workspace
from tests.repositories import commit, run_git
from tests.workspaces import REPOSITORY, needs_program, run, run_json

LITTER = ("desktop.ini", "Desktop.ini", "Thumbs.db", ".DS_Store", "~$ver.docx", "~WRL0001.tmp")
FUTURE = ("--today", "2090-01-01")


def cloned(root):
    commit(root)
    run_git(root.parent, "clone", root.name, "clone")
    return Archive(Workspace.open(root.parent / "clone"), "proba")


def verified(workspace):
    return run_json(workspace, "archive", "verify")["findings"] == []


@needs_program("git")
def test_litter_among_the_sources_is_not_archived(tmp_path):
    workspace = provider_workspace(tmp_path / "own")
    for name in LITTER:
        (workspace.source / "clauses" / name).write_bytes(b"\xff\xfe")
    run(workspace, *FUTURE, "release", "--effective", "2090-01-01")
    clone = cloned(workspace.root)
    assert not [name for name in clone.latest().hashes if name.endswith(LITTER)]
    assert verified(clone.workspace)


@needs_program("git")
def test_a_bag_that_already_holds_litter_verifies_in_a_clone(tmp_path):
    archive = stock(tmp_path / "own")
    shelve(archive, "2090-01-01", {"aszf.pdf": b"%PDF", "sources/desktop.ini": b"[x]"})
    clone = cloned(archive.workspace.root)
    assert not clone.latest().file("sources/desktop.ini").exists()
    assert verified(clone.workspace)
    clone.latest().file("sources").mkdir()
    clone.latest().file("sources/desktop.ini").write_bytes(b"[Explorer's own]")
    assert verified(clone.workspace)


def test_litter_in_the_archive_is_overlooked_but_a_saved_copy_is_not(tmp_path):
    archive = stock(tmp_path, "2090-01-01")
    for folder in (archive.workspace.archive, archive.storage.folder, archive.latest().file("")):
        for name in LITTER:
            (folder / name).write_bytes(b"x")
    assert verified(tmp_path)
    archive.latest().file("~cover-letter.docx").write_bytes(b"x")
    run(tmp_path, "archive", "verify", exit_code=1)


@needs_program("git")
def test_bag_files_are_read_only_and_a_clones_become_so_at_its_next_entry(tmp_path):
    def writable(archive):
        release = archive.latest()
        return {bool((release.path / name).stat().st_mode & 0o222) for name in release.hashes}

    archive = stock(tmp_path / "own", "2090-01-01")
    clone = cloned(archive.workspace.root)
    assert (writable(archive), writable(clone)) == ({False}, {True})
    run(clone.workspace, "archive", "hold")
    assert writable(clone) == {False}
    assert run_git(clone.workspace.root, "diff", "--name-only").endswith("ledger.jsonl")


@pytest.fixture
def raised(tmp_path):
    workspace = provider_workspace(tmp_path)
    run(workspace, *FUTURE, "release", "--effective", "2090-01-01")
    change(workspace, "plans", "5250", "6300")
    return workspace


def test_the_nmhh_letter_is_filled_in_outside_the_bag(raised):
    output = run(raised, *FUTURE, "release", "--effective", "2090-06-01").stdout
    letter = raised.build / "proba/nmhh-2090-06-01/cover-letter.docx"
    assert str(letter.parent) in output
    assert letter.read_bytes() == Archive(raised, "proba").latest().read("nmhh/cover-letter.docx")
    assert letter.stat().st_mode & 0o200
    letter.write_bytes(b"filled in")
    assert verified(raised)


def test_a_release_stands_although_its_working_copies_fail(raised):
    raised.build.write_bytes(b"")
    released = run_json(raised, *FUTURE, "release", "--effective", "2090-06-01")
    assert (released["nmhh"], released["findings"][-1]["rule"]) == (None, "no-working-copy")


READ_ONLY = """
import errno, sys
from tests.archive.interrupt import is_write
from tests.workspaces import run

def refuse(event, arguments):
    writes = is_write(event, arguments) or event == "os.chmod"
    if writes and str(arguments[0]).startswith(sys.argv[1]):
        print("wrote", arguments[0])
        raise OSError(errno.EROFS, "Read-only file system")

sys.addaudithook(refuse)
for words in sys.argv[2:]:
    run(sys.argv[1], "--today", "2099-01-01", *words.split())
"""


def test_reading_commands_write_nothing(raised):
    """File modes do not stop an administrator, so the interpreter refuses each write instead."""
    run(raised, *FUTURE, "release", "--effective", "2090-06-01")
    Archive(raised, "proba").storage.scratch.mkdir()
    commands = ["archive list", "archive show", "archive verify", "archive prune", "status", "diff"]
    command = [sys.executable, "-B", "-c", READ_ONLY, raised.root, *commands]
    done = subprocess.run(command, cwd=REPOSITORY, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout) == (0, ""), done.stderr


def conflicting(tmp_path, how, date):
    """A clone in which `git pull` stopped: the original released 2090-06-01, and it `date`."""
    archive = stock(tmp_path / "own", "2090-01-01")
    clone = cloned(archive.workspace.root)
    shelve(archive, "2090-06-01")
    shelve(clone, date, {"aszf.pdf": b"%PDF other", "only-here.txt": b"x"})
    for one in (archive, clone):
        commit(one.workspace.root)
    with pytest.raises(subprocess.CalledProcessError):
        run_git(clone.workspace.root, "pull", how)
    return archive, clone


@needs_program("git")
@pytest.mark.parametrize("date", ["2090-06-01", "2090-09-01"])
@pytest.mark.parametrize("state", ["merging", "rebasing", "committed", "both kept"])
def test_the_steps_for_a_merge_conflict_work(tmp_path, state, date):
    archive, clone = conflicting(
        tmp_path, "--rebase" if state == "rebasing" else "--no-rebase", date
    )
    root, ledger = clone.workspace.root, clone.storage.folder / "ledger.jsonl"
    if state == "both kept":
        ledger.write_bytes(re.sub(rb"(?m)^[<=>]{7}.*\n", b"", ledger.read_bytes()))
    if state in ("committed", "both kept"):
        commit(root)
    for words in ("archive verify", "archive list", "archive hold", "status", "site"):
        (finding,) = run_json(root, *words.split(), exit_code=1)["findings"]
        assert finding["rule"] == "ledger-conflict"
    assert finding["line"] == (3 if state == "both kept" else 2)

    branch = run_git(root, "rev-parse", "--abbrev-ref", "origin/HEAD")
    step = re.search("`git (.*?)`", finding["message"])[1]
    run_git(root, *shlex.split(step.replace("BRANCH", branch)))
    if state == "rebasing":
        run_git(root, "-c", "core.editor=true", "rebase", "--continue")
    else:
        run_git(root, "commit", "-m", "Merge")
    assert tree(clone.storage.folder) == tree(archive.storage.folder)
    shelve(clone, "2090-09-01")
    assert verified(root)
