"""Timing whole processes, as a user would run them."""

import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ASZF = (sys.executable, "-m", "aszf")

# A child's peak memory starts from its parent's, so a small process stands between.
_METER = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_pid, status, used = os.wait4(child.pid, 0)
print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
sys.exit(bool(status))
"""


@dataclass(frozen=True, order=True)
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float


def usage(*command: str | Path, repeats: int = 1) -> Usage:
    """The run with the median wall-clock time. It needs Linux, for the memory figure."""
    runs = []
    for _ in range(repeats):
        figures = subprocess.check_output([sys.executable, "-S", "-c", _METER, *command])
        runs.append(Usage(*map(float, figures.split())))
    return sorted(runs)[repeats // 2]


def in_turns(*measures: Callable[[], Usage], rounds: int) -> list[Usage]:
    """The median run of each. They take turns, since a virtual machine's speed drifts."""
    runs = [[measure() for measure in measures] for _ in range(rounds)]
    return [sorted(own)[rounds // 2] for own in zip(*runs, strict=True)]


def soffice_to_pdf(folder: Path, *files: Path) -> tuple[str | Path, ...]:
    profile = f"-env:UserInstallation={(folder / 'libreoffice').as_uri()}"
    return ("soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *files)
