"""`python -m benchmarks [NAME ...]` prints the figures as a Markdown table."""

import compileall
import pkgutil
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import benchmarks


def main(names: list[str]) -> None:
    # As after an installation, also where the environment forbids writing bytecode.
    for package in ("aszf", "builder", "notify", "archive"):
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=1)
    found = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    print("| Work | Measured | Target | Met |\n|---|---|---|---|")
    for name in names or [name for name in found if not name.startswith("_")]:
        measure = getattr(import_module(f"benchmarks.{name}"), "measure", None)
        if measure is None:
            continue
        with tempfile.TemporaryDirectory() as folder:
            for figure in measure(Path(folder)):
                met = "" if not figure.target else "yes" if figure.met else "**no**"
                print(
                    f"| {figure.work} | {figure.measured} | {figure.target} | {met} |", flush=True
                )


if __name__ == "__main__":
    main(sys.argv[1:])
