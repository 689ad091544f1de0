"""A command that is killed, or whose disk fails, at each of its writes in turn."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from archive.store import Archive, lock
from aszf.workflows.release import planning
from builder.findings import Refusal
from builder.workspace import Workspace
from tests.archive.interrupt import act, rendered_once
from tests.archive.shelves import shelve, stock
from tests.workspaces import REPOSITORY, edit, run, run_json

needs_fork = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")


def interruptions(mode, archive, *words):
    """The archive as each interrupted run left it, and whether that run reported success."""
    out = archive.workspace.root.parent / "out"
    command = [sys.executable, "-m", "tests.archive.interrupt", mode, archive.workspace.root, out]
    subprocess.run([*command, *words], cwd=REPOSITORY, check=True, capture_output=True)
    roots = sorted(out.iterdir())
    assert len(roots) > 10
    return [(Archive(Workspace.open(root), "proba"), root.name.endswith("_0")) for root in roots]


def bags(archive):
    return [release.path.name for release in archive.releases() if not release.pruned]


def assert_spotless(archive):
    assert run_json(archive.workspace, "archive", "verify")["findings"] == []
    assert [path.name for path in archive.workspace.archive.iterdir()] == ["proba"]


@needs_fork
@pytest.mark.parametrize(
    ("mode", "earlier"),
    [("kill", []), ("full", []), ("kill", ["2027-01-01"]), ("once", ["2027-01-01"])],
)
def test_storing_a_release(tmp_path, mode, earlier):
    outcomes = set()
    for archive, succeeded in interruptions(
        mode, stock(tmp_path / "start", *earlier), "shelve", "2027-06-01"
    ):
        run(archive.workspace, "archive", "verify")
        stored = bags(archive) == [*earlier, "2027-06-01"]
        outcomes.add((stored, (archive.storage.folder / "2027-06-01").exists()))
        assert stored or (bags(archive) == earlier and not succeeded)
        if stored:
            run(archive.workspace, "archive", "hold")
        else:
            shelve(archive, "2027-06-01")
        assert bags(archive) == [*earlier, "2027-06-01"]
        assert_spotless(archive)
    # A bag that is in place but not recorded is left only where no clean-up could run.
    assert ((False, True) in outcomes) == (mode != "once")


@needs_fork
@pytest.mark.parametrize("mode", ["kill", "full"])
def test_the_release_command(tmp_path, mode, monkeypatch):
    start = stock(tmp_path / "start")
    run(start.workspace, "--today", "2027-01-01", "release", "--effective", "2027-01-01")
    edit(start.workspace.source / "clauses/10-szoveg.md", "Szöveg.", "Más szöveg.")
    words = ("--today", "2027-02-01", "release", "--effective", "2027-06-01")
    monkeypatch.setattr(planning, "release_files", rendered_once(planning.release_files))
    for archive, succeeded in interruptions(mode, start, *words):
        run(archive.workspace, "archive", "verify")
        if succeeded:
            run(archive.workspace, "archive", "prune", "--yes")
        else:
            run(archive.workspace, *words)
        assert bags(archive) == ["2027-01-01", "2027-06-01"]
        assert archive.latest().has("notice.pdf")
        assert_spotless(archive)


@needs_fork
@pytest.mark.parametrize("mode", ["kill", "full"])
def test_an_interim_release_and_its_consolidation_are_stored_together_or_not_at_all(tmp_path, mode):
    start = stock(tmp_path / "start", "2027-01-01", "2027-06-01")
    whole = ["2027-01-01", "2027-04-01", "2027-06-01", "2027-06-01_2"]
    outcomes = set()
    for archive, _succeeded in interruptions(mode, start, "shelve", "2027-04-01", "2027-06-01"):
        run(archive.workspace, "archive", "verify")
        outcomes.add((len(bags(archive)), len([*archive.storage.folder.glob("2027*")])))
        if bags(archive) == whole:
            run(archive.workspace, "archive", "hold")
        else:
            act(archive.workspace.root, ["shelve", "2027-04-01", "2027-06-01"])
        assert bags(archive) == whole
        assert_spotless(archive)
    assert outcomes == {(2, 2), (2, 3), (2, 4), (4, 4)}


@needs_fork
@pytest.mark.parametrize("mode", ["kill", "full"])
def test_pruning(tmp_path, mode):
    start = stock(tmp_path / "start", "2010-01-01", "2011-01-01", "2012-01-01")
    for archive, _succeeded in interruptions(mode, start, "archive", "prune", "--yes"):
        run(archive.workspace, "archive", "verify")
        run(archive.workspace, "archive", "prune", "--yes")
        assert bags(archive) == ["2012-01-01"]
        assert [event.event for event in archive.events()].count("prune") == 2
        assert_spotless(archive)


def test_processes_that_release_at_once_take_turns(tmp_path):
    archive = stock(tmp_path)
    code = (
        "import sys, datetime as d\n"
        "from archive.store import Archive\n"
        "from builder.workspace import Workspace\n"
        "archive = Archive(Workspace.open(sys.argv[1]), 'proba')\n"
        "sys.stdin.read()\n"
        "for _ in range(10):\n"
        "    with archive.lock():\n"
        "        day = d.date(2027, 1, 1) + d.timedelta(len(archive.releases()))\n"
        "        archive.add_release(day, {'aszf.pdf': b'x'}, today=None)\n"
    )
    command = [sys.executable, "-c", code, tmp_path]
    writers = [subprocess.Popen(command, cwd=REPOSITORY, stdin=subprocess.PIPE) for _ in range(3)]
    for writer in writers:
        writer.stdin.close()
    while any(writer.poll() is None for writer in writers):
        run(tmp_path, "archive", "verify")
    assert [writer.returncode for writer in writers] == [0, 0, 0]
    assert len(archive.releases()) == 30
    assert_spotless(archive)


def test_of_two_releases_for_one_date_exactly_one_is_stored(tmp_path):
    archive, start = stock(tmp_path), threading.Barrier(2)

    def release():
        start.wait()
        shelve(archive, "2027-01-01")

    with ThreadPoolExecutor(2) as pool:
        attempts = [pool.submit(release), pool.submit(release)]
    assert {type(attempt.exception()) for attempt in attempts} == {type(None), Refusal}
    assert bags(archive) == ["2027-01-01"]
    assert_spotless(archive)


def test_a_writer_gives_up_on_a_busy_archive_while_readers_go_on(tmp_path, monkeypatch):
    monkeypatch.setattr(lock, "WAIT_SECONDS", 0)
    archive = stock(tmp_path, "2027-01-01")
    with archive.lock(), ThreadPoolExecutor(1) as pool:
        assert "archive-busy" in str(pool.submit(shelve, archive, "2027-06-01").exception())
        assert pool.submit(bags, archive).result() == ["2027-01-01"]
