"""The commands and the code in the README and the guide run as they are printed."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import docx
import pytest
from pypdf import PdfReader

import aszf
from aszf.cli import cli
from tests.notify.delivery.campaigns import mail_server
from tests.workspaces import CORPUS, REPOSITORY, make_workspace, needs_corpus, needs_program, run

MANUAL = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").rglob("*.md"))]
ADDED = " Ezt a mondatot a jogász írta hozzá."
GIT = ["git", "-c", "user.name=Próba", "-c", "user.email=proba@pelda.example"]


def blocks(page, language):
    text = (REPOSITORY / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


def write_terms(path):
    document = docx.Document()
    document.add_paragraph("Általános Szerződési Feltételek")
    for number, title in enumerate(("Általános rendelkezések", "Hibaelhárítás", "Díjak"), 1):
        document.add_heading(f"{number}. {title}")
        document.add_paragraph(f"{number}.1. A szolgáltató ezt a pontot is gondosan betartja, " * 3)
    document.save(path)


def edit_in_word(folder):
    document = docx.Document(folder / "build" / "pelda" / "aszf.docx")
    max(document.paragraphs, key=lambda paragraph: len(paragraph.text)).add_run(ADDED)
    document.save(folder / "atirt.docx")


def look_at_preview(folder):
    command = [sys.executable, "-m", "aszf", "preview", "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = re.search(r"http://[^?]+", process.stdout.readline())[0]
            page = build_opener(ProxyHandler({})).open(address + "view")
            assert b"Kft." in page.read()
        finally:
            process.terminate()


@needs_program("git")
@pytest.mark.parametrize("original", [None, pytest.param("presidentist.docx", marks=needs_corpus)])
def test_the_guide_leads_from_a_word_file_to_a_site_and_a_campaign(tmp_path, monkeypatch, original):
    folder = tmp_path / "üres mappa"
    folder.mkdir()
    monkeypatch.chdir(folder)
    if original:
        shutil.copyfile(CORPUS / original, "regi-aszf.docx")
    else:
        write_terms(folder / "regi-aszf.docx")
    *cycle, from_the_library = blocks("docs/utmutato.md", "sh")
    with mail_server() as server:
        for line in "".join(cycle).splitlines():
            program, *words = shlex.split(line.replace("smtp://levelezo.example:587", server.url))
            if "--update" in words:
                edit_in_word(folder)
            elif "--subscribers" in words:
                Path("aszf_private").mkdir(exist_ok=True)
                Path(words[-1]).write_text(blocks("docs/utmutato.md", "csv")[0], encoding="utf-8")
            if program == "git":
                subprocess.run([*GIT, *words], check=True, capture_output=True)
            elif words == ["preview"]:
                look_at_preview(folder)
            else:
                run(folder, "--today", "2027-01-10", *words)

    assert server.recipients == ["minta.maria@posta.example"]
    (campaign,) = aszf.campaign_statuses(aszf.Workspace.open(folder))
    assert (campaign.counts.sent, campaign.counts.posted, campaign.counts.outstanding) == (1, 1, 0)
    for name in ("aszf.html", "notice.html"):
        published = folder / "build" / "site" / "pelda" / "2027-06-01" / name
        assert "a jogász írta" in published.read_text(encoding="utf-8")
    tracked = subprocess.check_output([*GIT, "status", "--porcelain"])
    assert tracked == b""

    for line in from_the_library.splitlines():
        run(tmp_path, *shlex.split(line)[1:])
    assert (tmp_path / "aszf_source" / "providers" / "sajat" / "plans.toml").exists()


def test_the_readmes_commands(tmp_path, monkeypatch):
    _install, own_file, tests = blocks("README.md", "sh")
    script = (REPOSITORY / ".ci" / "run").read_text(encoding="utf-8")
    assert f"{tests.strip()} || exit" in script.splitlines()
    monkeypatch.chdir(tmp_path)
    write_terms(tmp_path / "regi-aszf.docx")
    for line in own_file.splitlines():
        run(tmp_path, *shlex.split(line, comments=True)[1:])
    assert (tmp_path / "build" / "pelda" / "aszf.pdf").exists()
    assert (tmp_path / "aszf_archive" / "pelda" / "2026-01-01" / "data" / "aszf.pdf").exists()


def test_the_readmes_source_prints_as_shown(tmp_path):
    (source,), (shown,) = blocks("README.md", "markdown"), blocks("README.md", "text")
    settings = "format = 1\n[terms]\nrepair_hours = 72\n"
    run(make_workspace(tmp_path, source, {"aszf.toml": settings}), "build")
    last_page = PdfReader(tmp_path / "build" / "proba" / "aszf.pdf").pages[-1]
    assert " ".join(shown.split()) in " ".join(last_page.extract_text().split())


def test_the_python_example(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (example,) = blocks("docs/commands.md", "python")
    exec(example, {})
    assert (tmp_path / "aszf-workspace" / "aszf_archive").is_dir()


def test_every_command_and_public_name_is_documented():
    page = (REPOSITORY / "docs" / "commands.md").read_text(encoding="utf-8")
    assert [name for name in cli.list_commands(None) if f"`{name}" not in page] == []
    assert all(callable(getattr(aszf, name)) for name in aszf.__all__)
    functions = [name for name in aszf.__all__ if name.islower()]
    assert [name for name in functions if f"`{name}`" not in page] == []


@pytest.mark.parametrize("page", MANUAL, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = Path(os.path.normpath(page.parent / file)) if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
