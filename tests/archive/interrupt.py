"""Runs one action again and again, and stops it one write later each time.

    python -m tests.archive.interrupt MODE WORKSPACE OUT WORD...

Each run works on a copy of WORKSPACE, which it leaves as OUT/STEP_EXITCODE. The words are an aszf
command line, or "shelve DATE" for a tiny release, followed by the dates that it consolidates
again. MODE "kill" sends SIGKILL, "full" fails that write and all later ones, and "once" fails only
that write.
"""

import errno
import os
import shutil
import signal
import sys
from contextlib import nullcontext
from itertools import count
from pathlib import Path

import filelock  # noqa: F401 - imported before the fork, so that no run pays for it

import aszf.workflows.archive  # noqa: F401 - likewise
from archive.store import Archive
from builder.workspace import Workspace
from tests.archive.shelves import shelve
from tests.workspaces import run

WRITES = {"os.mkdir", "os.rename", "os.remove", "os.rmdir", "shutil.rmtree", "fsync"}
NOT_REACHED = 77


def act(root, words):
    if words[0] == "shelve":
        shelve(Archive(Workspace.open(root), "proba"), words[1], later=words[2:])
    else:
        run(root, *words)


def rendered_once(release_files):
    """Every run renders the same bytes, which would take most of the time."""
    rendered = {}

    def files(*arguments, **options):
        day = arguments[1].effective
        rendered[day] = rendered.get(day) or release_files(*arguments, **options)
        return dict(rendered[day])

    return files


def is_write(event, arguments):
    if event == "open":
        return isinstance(arguments[0], str) and arguments[2] & (os.O_WRONLY | os.O_RDWR)
    return event in WRITES


def is_staging(event, arguments):
    return event == "fsync" or (event in ("open", "os.mkdir") and "/new-" in str(arguments[0]))


def interrupted(mode, step, root, words):
    """Return the exit code for one run; that is NOT_REACHED if it has fewer writes than `step`."""
    writes = count(1)
    reached = False

    def hook(event, arguments):
        nonlocal reached
        # "shelve" covers each write of a bag's files, which a real release repeats for every one.
        if "release" in words and not reached and is_staging(event, arguments):
            return
        if is_write(event, arguments) and (next(writes) == step or (reached and mode == "full")):
            reached = True
            if mode == "kill":
                os.kill(os.getpid(), signal.SIGKILL)
            raise OSError(errno.ENOSPC, "No space left on device")

    # Whether data reached the disk does not matter to a killed process; a failure to sync does.
    os.fsync = lambda descriptor: sys.audit("fsync")
    sys.addaudithook(hook)
    try:
        act(root, words)
    except (OSError, AssertionError):
        if not reached:
            raise
        return 1
    return 0 if reached else NOT_REACHED


def main(mode, workspace, out, *words):
    sys.dont_write_bytecode = True
    if "release" in words:
        from aszf.workflows import release
        from aszf.workflows.release import planning

        # Typst's threads do not survive a fork, so only the rehearsal may typeset.
        release.rendering_ahead = lambda workspace, terms: nullcontext()
        planning.release_files = rendered_once(planning.release_files)
        act(shutil.copytree(workspace, Path(out).with_name("rehearsal")), words)
    for step in count(1):
        root = shutil.copytree(workspace, Path(out, "run"))
        if not (child := os.fork()):
            os._exit(interrupted(mode, step, root, words))
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if code == NOT_REACHED:
            shutil.rmtree(root)
            return
        root.rename(Path(out, f"{step:03}_{code}"))
        assert step < 500


if __name__ == "__main__":
    main(*sys.argv[1:])
