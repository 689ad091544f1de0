import os
import shutil
import signal
import subprocess
import sys
from contextlib import closing

import PIL.Image
import pytest

from aszf.workflows.build import build, builds_at_each_save
from builder.files import build_cache
from builder.findings import Refusal
from builder.syntax import parser
from tests.releases import change, provider_workspace
from tests.workspaces import PROVIDER, edit, make_workspace, run, run_json

CLAUSES = "# Egy\n\nSzöveg {{ terms.x }} ![kép](a.png)\n\n::: table t\n:::\n"


@pytest.fixture
def workspace(tmp_path):
    files = {"aszf.toml": "[terms]\nx = 1", "tables/t.csv": "a;b\nc;d\n"}
    workspace = make_workspace(tmp_path / "árvíz tűrő", CLAUSES, files)
    PIL.Image.new("RGB", (4, 4)).save(workspace.source / "clauses" / "a.png")
    return workspace


def rebuilt(workspace):
    return not build(workspace, "proba").providers[0].unchanged


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")


EDITS = {
    "clause": lambda s: edit(s / "clauses/10-szoveg.md", "Egy", "Más"),
    "new clause": lambda s: write(s / "annexes/1.md", "# Új"),
    "default": lambda s: edit(s / "aszf.toml", "1", "2"),
    "provider": lambda s: edit(s / "providers/proba/provider.toml", "Próba", "Minta"),
    "table": lambda s: edit(s / "tables/t.csv", "d", "e"),
    "image": lambda s: PIL.Image.new("RGB", (4, 4), "red").save(s / "clauses/a.png"),
    "wording": lambda s: write(s / "wording/document.toml", 'draft = "PISZKOZAT"'),
    "template": lambda s: write(s / "providers/proba/templates/document.css", "p { top: 0 }"),
}


@pytest.mark.parametrize("kind", EDITS)
def test_every_kind_of_source_defeats_the_cache(workspace, kind):
    assert rebuilt(workspace)
    page = workspace.build / "proba" / "aszf.html"
    before, times = page.read_bytes(), {p: p.stat() for p in workspace.source.rglob("*.*")}
    assert not rebuilt(workspace)
    EDITS[kind](workspace.source)
    for path, stat in times.items():
        os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))
    assert rebuilt(workspace)
    assert page.read_bytes() != before


def contents(result):
    return {path.name: path.read_bytes() for path in result.providers[0].files}


def test_watching_gives_what_a_new_process_builds(workspace):
    with closing(builds_at_each_save(workspace)) as builds:
        before = contents(next(builds))
        for kind, make in EDITS.items():
            make(workspace.source)
            result = next(builds)
            assert contents(result)["aszf.html"] != before["aszf.html"], kind
            before = contents(result)
    command = [sys.executable, "-m", "aszf", "-C", workspace.root, "build", "--force"]
    subprocess.run(command, check=True, capture_output=True)
    assert contents(result) == before


def test_watching_follows_prices_into_the_summaries(tmp_path):
    workspace = provider_workspace(tmp_path)
    with closing(builds_at_each_save(workspace)) as builds:
        before = contents(next(builds))
        change(workspace, "plans", "internet = 5250", "internet = 5500")
        after = contents(next(builds))
    assert after["alap.pdf"] != before["alap.pdf"]
    assert after == contents(build(workspace, force=True))


def test_watching_outlasts_faults_and_never_vouches_for_a_newer_tool(workspace, monkeypatch):
    source = workspace.source / "clauses/10-szoveg.md"
    workspace.build.write_text("nem mappa")
    with closing(builds_at_each_save(workspace)) as builds:
        assert next(builds).findings[0].rule == "file-system"
        workspace.build.unlink()
        edit(source, "Szöveg", "[@nincs]")
        assert next(builds).findings[0].line == 3
        monkeypatch.setattr(build_cache, "VERSION", "99")
        edit(source, "[@nincs]", "Kész")
        assert "Kész" in contents(next(builds))["aszf.html"].decode()
    assert rebuilt(workspace)


@pytest.mark.skipif(os.name == "nt", reason="Ctrl+C cannot be sent to one process")
def test_the_watching_command_ends_quietly_at_ctrl_c(workspace):
    command = [sys.executable, "-m", "aszf", "-C", workspace.root, "build", "--watch"]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        # A test run in the background hands on an ignored Ctrl+C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        try:
            waits = (line for line in process.stdout if "Ctrl+C" in line)
            next(waits)
            edit(workspace.source / "clauses/10-szoveg.md", "Szöveg", "Mentve")
            next(waits)
        finally:
            process.send_signal(signal.SIGINT)
        assert (process.stdout.read(), process.wait()) == ("", 0)
    assert "Mentve" in (workspace.build / "proba" / "aszf.html").read_text(encoding="utf-8")


def test_the_tool_and_the_outputs_count_too(workspace, monkeypatch, tmp_path):
    monkeypatch.setattr(
        build_cache, "TEMPLATES", shutil.copytree(build_cache.TEMPLATES, tmp_path / "t")
    )
    folder = workspace.build / "proba"
    changes = [
        lambda: None,
        lambda: monkeypatch.setattr(build_cache, "VERSION", "99"),
        lambda: monkeypatch.setattr(build_cache, "version", lambda name: "99"),
        lambda: write(tmp_path / "t" / "document.typ", "// más"),
        lambda: (folder / "aszf.pdf").unlink(),
        lambda: write(folder / "aszf.docx", "átírva"),
        lambda: write(folder / ".built.json", "[]"),
    ]
    for make in changes:
        make()
        assert (rebuilt(workspace), rebuilt(workspace)) == (True, False)


def test_a_removed_plan_loses_its_summary(tmp_path):
    workspace = provider_workspace(tmp_path)
    run(workspace, "build")
    change(workspace, "plans", "[plans.hang]", "[plans.telefon]")
    run(workspace, "build")
    names = {path.stem for path in (workspace.build / "proba" / "summaries").iterdir()}
    assert names == {"alap", "duo", "telefon"}


def test_an_error_keeps_the_old_files_and_spares_other_providers(workspace):
    run(workspace, "build")
    before = (workspace.build / "proba" / "aszf.pdf").read_bytes()
    write(workspace.provider_folder("zeta") / "provider.toml", PROVIDER)
    write(workspace.provider_folder("proba") / "clauses" / "20.md", "\n[@nincs]")
    (finding,) = run_json(workspace, "build", exit_code=1)["findings"]
    assert (finding["file"], finding["line"]) == ("aszf_source/providers/proba/clauses/20.md", 2)
    assert (workspace.build / "proba" / "aszf.pdf").read_bytes() == before
    assert (workspace.build / "zeta" / "aszf.pdf").exists()


def test_shared_clauses_are_parsed_once(workspace):
    for name in ("b", "c"):
        write(workspace.provider_folder(name) / "provider.toml", PROVIDER)
    parser._parse.cache_clear()
    build(workspace, "proba")
    parsed = parser._parse.cache_info().misses
    assert len(build(workspace).providers) == 3
    assert parser._parse.cache_info().misses == parsed


def test_an_unknown_provider_gets_a_suggestion(workspace):
    with pytest.raises(Refusal, match='Did you mean "proba"'):
        build(workspace, "porba")


def test_a_folder_that_cannot_be_written_is_a_clear_error(workspace):
    workspace.build.write_text("nem mappa")
    assert run_json(workspace, "build", exit_code=1)["findings"][0]["rule"] == "file-system"
