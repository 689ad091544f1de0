"""Building and checking the reference document, and many providers from one library."""

import gc
import json
import re
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median
from subprocess import PIPE, STDOUT, Popen
from urllib.parse import urljoin
from urllib.request import urlopen

from aszf import api
from aszf.workflows.scaffold import create_workspace
from benchmarks.figures import Figure, timed
from benchmarks.processes import ASZF, Usage, in_turns, soffice_to_pdf, usage
from benchmarks.reference import import_reference
from builder.files.atomic import write_file
from builder.render.look import load_look
from builder.render.pdf import typst_files
from builder.resolve import load_terms
from builder.workspace import Workspace

Command = tuple[str | Path, ...]

_TYPST_ALONE = """
import sys, typst, font_source_sans_pro as font, pathlib
fonts = pathlib.Path(font.__file__).parent / "files"
typst.compile(sys.argv[1], output=sys.argv[1] + ".pdf", font_paths=[str(fonts)],
              ignore_system_fonts=True, pdf_standards=["a-2a", "ua-1"], timestamp=0)
"""


def measure(folder: Path) -> Iterator[Figure]:
    workspace = import_reference(folder / "reference")
    aszf = (*ASZF, "-C", workspace.root)
    has_peers = shutil.which("pandoc") and shutil.which("soffice")
    steps = _pandoc_and_libreoffice(workspace, folder) if has_peers else ()
    commands = ((*aszf, "build", "--force"), _typst_alone(workspace, folder / "typst"), *steps)
    build, alone, *peers = in_turns(*(partial(usage, *one) for one in commands), rounds=7)
    work = "Reference document to PDF, DOCX and HTML, cold"
    if peers:
        peer = sum(step.seconds for step in peers)
        ratio = peer / build.seconds
        measured = f"{build.seconds:.2f} s; pandoc and LibreOffice {peer:.1f} s: {ratio:.1f}×"
        yield Figure(work, measured, "4× as fast", ratio >= 4)
    else:
        yield Figure(work, f"{build.seconds:.2f} s; the peers are not installed")
    ratio = build.seconds / alone.seconds
    measured = (
        f"Typst alone {alone.seconds:.2f} s: {ratio:.2f}× its time; "
        f"{alone.cpu_seconds:.1f} of the build's {build.cpu_seconds:.1f} s of CPU"
    )
    yield Figure("The same, against Typst on our source", measured, "at most 1.5×", ratio <= 1.5)

    check = usage(*aszf, "check", repeats=5)
    unchanged = usage(*aszf, "build", repeats=5)
    for work, used, limit in (
        ("`check` of it", check, 1),
        ("A build with nothing changed", unchanged, 0.4),
        ("`aszf --help`", usage(*ASZF, "--help", repeats=9), 0.15),
    ):
        yield Figure(work, f"{used.seconds:.2f} s", f"under {limit} s", used.seconds < limit)

    yield from _after_one_edit(Path(shutil.copytree(workspace.root, folder / "edited")))

    _multiply(workspace, 10)
    yield growth("Build, ten times the document", build, usage(*aszf, "build", "--force"))
    yield growth("`check`, ten times the document", check, usage(*aszf, "check"))
    yield growth("Nothing changed, ten times the document", unchanged, usage(*aszf, "build"))
    yield from _providers(folder / "library")


def _after_one_edit(root: Path) -> Iterator[Figure]:
    """Each run follows a save of its own, with one price changed since the baseline."""
    aszf, workspace = (*ASZF, "-C", str(root)), Workspace.open(root)
    usage(*aszf, "release", "--effective", "2021-01-01")
    # In a copy, so that it does not disturb the files that `--watch` builds.
    cold = (*ASZF, "-C", shutil.copytree(root, root.with_name("cold")), "build", "--force")
    cell = re.compile(r"\d+(?= Ft \|)")
    source = next(path for path in _sources(workspace) if cell.search(path.read_text("utf-8")))
    text, prices = source.read_text("utf-8"), iter(range(101, 999))

    def figure(work: str, limit: float | None, seconds: Callable[[], float]) -> Figure:
        runs, builds = [], []
        for _ in range(5):
            builds.append(usage(*cold).seconds)
            write_file(source, cell.sub(str(next(prices)), text, count=1))
            runs.append(seconds())
        share = median(runs) / median(builds)
        measured = f"{median(runs):.2f} s: {share:.2f} of a cold build"
        if limit is None:
            return Figure(work, measured)
        return Figure(work, measured, f"at most {limit:.2f}", share <= limit)

    def command(name: str, folder: Path = root) -> float:
        return usage(*ASZF, "-C", folder, name).seconds

    empty = _one_clause(root.with_name("one-clause"))
    for name in ("status", "diff", "check"):
        yield figure(f"`{name}` after one edit", 0.2, partial(command, name))
        # No cache can take a command below what it needs for next to no text.
        work = f"`{name}` of a single clause, which is its start-up"
        yield figure(work, None, partial(command, name, empty))
        call = partial(getattr(api, name), workspace)
        call()
        work = f"`{name}` after one edit, in a process that has read the files before"
        yield figure(work, None, partial(_seconds, call))
    with _running(*aszf, "build", "--watch") as lines:
        built = partial(next, (line for line in lines if "Ctrl+C" in line))
        built()
        yield figure("From a save to the new PDF, with `--watch`", 1 / 3, partial(_seconds, built))
    with _running(*aszf, "preview", "--no-browser") as lines:
        url = next(word for word in next(lines).split() if word.startswith("http"))

        def text_shown() -> None:
            with urlopen(urljoin(url, "/view?part=text")) as answer:
                json.load(answer)

        text_shown()
        work = "From a save to the new text from `preview`, without the browser's share"
        yield figure(work, 0.1, partial(_seconds, text_shown))


def _one_clause(folder: Path) -> Path:
    """A workspace whose terms are one sentence, which was edited since their release."""
    workspace = create_workspace(folder, starter=False)
    own = workspace.provider_folder("minta")
    write_file(own / "provider.toml", '[company]\nname = "Minta Kft."\n')
    clause = own / "clauses" / "10-dijak.md"
    write_file(clause, "# Díjak\n\nA havi díj 100 Ft.\n")
    usage(*ASZF, "-C", folder, "release", "--effective", "2021-01-01")
    write_file(clause, "# Díjak\n\nA havi díj 200 Ft.\n")
    return folder


@contextmanager
def _running(*command: str) -> Iterator[Iterator[str]]:
    """The lines that a command prints, until it is stopped."""
    with Popen(command, stdout=PIPE, stderr=STDOUT, encoding="utf-8") as process:
        try:
            yield iter(process.stdout or ())
        finally:
            process.terminate()


def _seconds(work: Callable[[], object]) -> float:
    """Without collecting garbage, which the commands hardly do either."""
    gc.disable()
    try:
        return timed(work)
    finally:
        gc.enable()


def growth(work: str, small: Usage, large: Usage) -> Figure:
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    measured = f"{large.seconds:.1f} s ({time:.1f}×), {large.megabytes:.0f} MB ({memory:.1f}×)"
    return Figure(work, measured, "at most about 12×", max(time, memory) <= 12)


def _sources(workspace: Workspace) -> list[Path]:
    own = workspace.provider_folder(workspace.only_provider(None))
    return [*sorted(own.glob("clauses/*.md")), *sorted(own.glob("annexes/*.md"))]


def _pandoc_and_libreoffice(workspace: Workspace, folder: Path) -> list[Command]:
    """The commands that convert our imported Markdown, without the syntax that is ours alone."""
    text = "\n\n".join(path.read_text(encoding="utf-8") for path in _sources(workspace))
    source, word = folder / "peer.md", folder / "peer.docx"
    source.write_text(re.sub(r"\{[#-][^}]*\}|\[@[^]]*\]", "", text), encoding="utf-8")
    pandoc = ("pandoc", "--from=gfm", "--standalone", "--toc", "--metadata=title:ÁSZF", source)
    steps = ((*pandoc, "-o", word), (*pandoc, "-o", folder / "peer.html"))
    return [*steps, soffice_to_pdf(folder, word)]


def _typst_alone(workspace: Workspace, folder: Path) -> Command:
    terms = load_terms(workspace, workspace.only_provider(None))
    folder.mkdir()
    for name, content in typst_files(terms, load_look(workspace, terms.provider)).items():
        (folder / name).write_bytes(content)
    return sys.executable, "-c", _TYPST_ALONE, folder / "main.typ"


def _multiply(workspace: Workspace, times: int) -> None:
    for path in _sources(workspace):
        text = path.read_text(encoding="utf-8")
        for copy in range(1, times):
            renamed = re.sub(r"(\{#|\[@|\[\^)", rf"\g<1>c{copy}-", text)
            # Typst remembers paragraphs that it has set, so each copy's must differ.
            distinct = re.sub(r"(?<=[a-zé])([,.]? )(?=[^\n]*$)", rf"{copy}\1", renamed, flags=re.M)
            lines = zip(renamed.split("\n"), distinct.split("\n"), strict=True)
            kept = (old if "{" in old or ":::" in old else new for old, new in lines)
            path.with_name(f"z{copy}-{path.name}").write_text("\n".join(kept), encoding="utf-8")


def _providers(folder: Path) -> Iterator[Figure]:
    workspace = create_workspace(folder)
    model = workspace.provider_folder("minta-net")
    for other in ("minta-kabel", "minta-voip"):
        shutil.rmtree(workspace.provider_folder(other))

    def build_with(count: int) -> Usage:
        for number in range(1, count):
            copy = workspace.provider_folder(f"p{number}")
            settings = shutil.copytree(model, copy, dirs_exist_ok=True) / "provider.toml"
            text = settings.read_text(encoding="utf-8").replace("Minta", f"Minta{number}")
            settings.write_text(text, encoding="utf-8")
        return usage(*ASZF, "-C", folder, "build", "--force")

    one, twenty = build_with(1), build_with(20)
    cores = twenty.cpu_seconds / twenty.seconds
    measured = f"{twenty.seconds:.1f} s, one takes {one.seconds:.1f} s; {cores:.1f} cores busy"
    yield Figure("20 providers from one library", measured, "both cores busy", cores >= 1.6)
    yield growth("200 providers", twenty, build_with(200))
