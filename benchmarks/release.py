"""Releases of the reference document, as multiples of its cold build in the same run."""

import re
import shutil
from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.processes import ASZF, Usage, in_turns, usage
from benchmarks.reference import import_reference
from builder.law import deadlines
from builder.workspace import Workspace


def measure(folder: Path) -> Iterator[Figure]:
    baseline = import_reference(folder / "baseline").root
    usage(*ASZF, "-C", baseline, "release", "--effective", str(deadlines.today()))
    fee, rise = (shutil.copytree(baseline, folder / name) for name in ("fee", "rise"))

    annex = min(Workspace(fee).provider_folder("reference").glob("annexes/*.md"))
    raised = re.sub(r"\d+ Ft \|\n", "999 Ft |\n", annex.read_text(encoding="utf-8"), count=1)
    annex.write_text(raised, encoding="utf-8")
    used, cold, bag = _release(fee, baseline)
    yield _in_builds("A release with one changed fee", used, cold, 1.5)
    yield _size("Its PDF of the terms", (bag / "data" / "aszf.pdf").stat().st_size, 1.6)
    yield _size("Its bag", _bytes_in(bag), 9)

    usage(*ASZF, "-C", rise, "prices", "adopt", "--unmarked", "gross")
    if not any(rise.rglob("plans.toml")):
        yield Figure("A release of a general rise", "the generated document has no plans")
        return
    usage(*ASZF, "-C", rise, "prices", "raise", "--percent", "4.2", "--round", "10")
    used, cold, bag = _release(rise, baseline)
    notices, summaries = (len([*bag.glob(f"data/{name}/*")]) for name in ("notices", "summaries"))
    work = f"A release of a general rise, with {notices} notices and {summaries} summaries"
    yield _in_builds(work, used, cold, 4)
    yield Figure("Its bag", f"{_bytes_in(bag) / 1e6:.2f} MB")


def _release(root: Path, baseline: Path) -> tuple[Usage, Usage, Path]:
    """Release copies of `root`, in turn with cold builds. Return both medians and a bag."""
    effective, copy = str(deadlines.today() + timedelta(90)), root.with_name(f"{root.name}-copy")

    def release() -> Usage:
        shutil.rmtree(copy, ignore_errors=True)
        return usage(*ASZF, "-C", shutil.copytree(root, copy), "release", "--effective", effective)

    build = partial(usage, *ASZF, "-C", baseline, "build", "--force")
    used, cold = in_turns(release, build, rounds=5)
    return used, cold, Workspace(copy).archive / "reference" / effective


def _in_builds(work: str, used: Usage, cold: Usage, limit: float) -> Figure:
    ratio = used.seconds / cold.seconds
    measured = (
        f"{used.seconds:.1f} s, {ratio:.2f} cold builds of {cold.seconds:.2f} s; "
        f"{used.cpu_seconds:.1f} s of CPU, {used.megabytes:.0f} MB"
    )
    return Figure(work, measured, f"{limit} cold builds", ratio <= limit)


def _size(work: str, size: int, megabytes: float) -> Figure:
    measured = f"{size / 1e6:.2f} MB ({size / 2**20:.2f} MiB)"
    return Figure(work, measured, f"{megabytes} MB", size <= megabytes * 1e6)


def _bytes_in(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
