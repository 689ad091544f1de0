import json
import shutil
import subprocess
from datetime import date
from types import SimpleNamespace
from zipfile import ZipFile

import pytest

from archive.store import Archive
from aszf.workflows.release import release
from aszf.workflows.timeline import release_timeline
from builder.findings import Refusal
from builder.model.stored import load_document
from builder.workspace import Workspace
from tests.releases import BASELINE, EFFECTIVE, change, provider_workspace, words_of
from tests.workspaces import needs_program, run, run_json

TODAY = date(2027, 2, 10)
RISE = ("plans", "internet = 5250", "internet = 6300")


@pytest.fixture(scope="module")
def baseline(tmp_path_factory):
    workspace = provider_workspace(tmp_path_factory.mktemp("baseline"))
    release(workspace, effective=BASELINE, today=TODAY)
    return workspace


@pytest.fixture
def workspace(baseline, tmp_path):
    return Workspace(shutil.copytree(baseline.root, tmp_path / "copy"))


@pytest.fixture(scope="module")
def raised(baseline, tmp_path_factory):
    workspace = Workspace(shutil.copytree(baseline.root, tmp_path_factory.mktemp("raised") / "w"))
    change(workspace, *RISE)
    change(workspace, "plans", "tv = 3810", "tv = 5080")
    release(workspace, effective=EFFECTIVE, today=TODAY)
    return workspace


def released(workspace, effective, *options, exit_code=0):
    arguments = ("--today", TODAY, "release", "--effective", effective, *options)
    return run_json(workspace, *arguments, exit_code=exit_code)


def contents(workspace):
    paths = (path for path in workspace.root.rglob("*") if ".git" not in path.parts)
    return {path: path.is_file() and path.read_bytes() for path in paths}


def refused(workspace, effective):
    """The one error of a refused release, which must have written nothing."""
    before = contents(workspace)
    [finding] = released(workspace, effective, exit_code=1)["findings"]
    assert contents(workspace) == before
    return finding


def git(root, *arguments):
    identity = ("-c", "user.name=Próba", "-c", "user.email=proba@proba.example")
    command = ["git", "-C", str(root), *identity, "-c", "commit.gpgsign=false", *arguments]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


def test_the_baseline_holds_the_documents_the_tree_and_the_sources_but_no_notice(baseline):
    version = Archive(baseline, "proba").latest()
    for name in ("aszf.pdf", "aszf.docx", "aszf.html", "summaries/duo.pdf"):
        assert version.has(name)
    assert not [name for name in version.hashes if "notice" in name or "nmhh" in name]
    assert (version.document().effective, version.document().draft) == (BASELINE, False)
    assert version.sources().provider_ids() == ["proba"]
    assert release_timeline(version).kind == "baseline"


def test_a_change_holds_notices_redlines_and_the_nmhh_pack(raised):
    version = Archive(raised, "proba").latest()
    expected = [
        *(f"notice.{form}" for form in ("pdf", "docx", "html", "txt")),
        *(f"notices/plan-duo/notice.{form}" for form in ("pdf", "docx", "html", "txt", "json")),
        *(f"redline.{form}" for form in ("pdf", "docx", "html")),
        *(f"nmhh/{name}.pdf" for name in ("aszf", "extract", "cover-letter")),
    ]
    assert [name for name in expected if not version.has(name)] == []
    assert version.read("nmhh/aszf.pdf") == version.read("aszf.pdf")
    assert json.loads(version.read("notices.json")) == {
        "format": 1,
        "effective": "2027-04-01",
        "notice_required": True,
        "variants": {
            "general": {"plans": [], "may_terminate": True},
            "plan-alap": {"plans": ["alap"], "may_terminate": True},
            "plan-duo": {"plans": ["duo"], "may_terminate": True},
        },
        "plans": {
            "alap": {"name": "Alap 100", "variant": "plan-alap"},
            "hang": {"name": "Hang", "variant": None},
            "duo": {"name": "Otthon Duó", "variant": "plan-duo"},
        },
        "general": "general",
        "campaign_record": True,
    }
    assert [fee["new"] for fee in json.loads(version.read("changes.json"))["fees"]] == [
        "6300",
        "5080",
    ]
    assert "Alap 100" not in words_of(load_document(version.read("notices/plan-duo/notice.json")))
    assert release_timeline(version).notify_by == date(2027, 3, 2)


def test_the_redline_and_the_extract_use_the_wording_of_the_workspace(workspace):
    (workspace.source / "wording").mkdir()
    (workspace.source / "wording/redline.toml").write_text('cover.caption = "Fedlap"', "utf-8")
    change(workspace, "provider", "Példa utca", "Új tér")
    folder = release(workspace, effective=EFFECTIVE, today=TODAY, draft=True).path
    for name in ("redline.docx", "nmhh/extract.docx"):
        with ZipFile(folder / name) as word:
            assert b"Fedlap" in word.read("word/document.xml")


def test_a_dry_run_prints_the_timeline_and_the_assessment_and_writes_nothing(workspace):
    change(workspace, *RISE)
    before = contents(workspace)
    output = run(
        workspace, "--today", TODAY, "release", "--effective", EFFECTIVE, "--dry-run"
    ).stdout
    for words in (
        "Post by 2027-02-25",
        "Publish by 2027-03-02",
        "Notify by 2027-03-02",
        "File by 2027-03-02",
        "In force from 2027-04-01",
        "right to terminate within 45 days (Eht. 132. § (5)); plans: alap",
    ):
        assert words in " ".join(output.split())
    assert contents(workspace) == before


def test_a_missing_ground_is_the_last_thing_printed_and_stops_nothing(workspace):
    change(workspace, *RISE)
    change(workspace, "provider", "Példa utca", "Új tér")
    output = run(workspace, "--today", TODAY, "release", "--effective", EFFECTIVE).output
    assert "Released to" in output
    assert "NO GROUND for 2 of 2 changes" in output.splitlines()[-1]
    assert "Cover (address)" in output


def test_a_draft_is_written_under_build_and_marked(workspace):
    change(workspace, *RISE)
    folder = workspace.build / "proba" / "draft"
    (folder / "notices" / "plan-regi").mkdir(parents=True)
    assert released(workspace, EFFECTIVE, "--draft")["path"] == str(folder)
    assert "TERVEZET" in (folder / "notice.html").read_text("utf-8")
    assert [path.name for path in (folder / "notices").iterdir()] == ["general"]
    assert len(Archive(workspace, "proba").releases()) == 1


def test_29_days_are_refused_and_30_are_not(workspace):
    change(workspace, *RISE)
    assert "earliest lawful date is 2027-03-12" in refused(workspace, "2027-03-11")["message"]
    warned = released(workspace, "2027-03-12", "--dry-run")["findings"]
    assert {"tight-lead", "late-post", "no-ground"} <= {finding["rule"] for finding in warned}


def test_formatting_alone_is_no_change(workspace):
    change(workspace, "clauses", "a Példa utcában", "a Példa\nutcában")
    assert refused(workspace, EFFECTIVE)["rule"] == "no-change"


def test_a_check_error_is_refused(workspace):
    change(workspace, "clauses", "[@hibabejelentes]", "[@nincs]")
    assert refused(workspace, EFFECTIVE)["rule"] == "dangling-reference"


def test_a_contradicted_claim_is_refused(workspace):
    change(workspace, *RISE)
    run(workspace, "change", "--claim", "favourable", exit_code=1)
    assert refused(workspace, EFFECTIVE)["rule"] == "false-claim"


def test_a_new_service_needs_no_lead_and_no_notice(workspace):
    plan = "[plans.uj]\nname = 'Új'\nmonthly = { phone = 2540 }\n[plans.hang]"
    change(workspace, "plans", "[plans.hang]", plan)
    assert released(workspace, TODAY, "--dry-run")["kind"] == "new-contracts"
    run(workspace, "change", "--claim", "new-service")
    result = released(workspace, TODAY)
    assert (result["kind"], result["notices"]) == ("new-service", [])
    version = Archive(workspace, "proba").latest()
    notices = json.loads(version.read("notices.json"))
    assert notices["notice_required"] is False
    assert {plan["variant"] for plan in notices["plans"].values()} == {None}
    assert release_timeline(version).file_by == date(2027, 2, 18)


def test_a_second_pending_release_follows_the_first_and_is_compared_with_it(raised, tmp_path):
    workspace = Workspace(shutil.copytree(raised.root, tmp_path / "copy"))
    change(workspace, "provider", "= 72", "= 96")
    result = released(workspace, "2027-04-02", "--dry-run")
    assert result["previous"] == "2027-04-01"
    assert [one["id"] for one in result["changes"]] == ["hiba-hatarido"]


def test_after_an_added_pdf_the_first_release_is_the_baseline_and_says_so(baseline, tmp_path):
    workspace = provider_workspace(tmp_path)
    pdf = Archive(baseline, "proba").latest().read("aszf.pdf")
    Archive(workspace, "proba").add_pdf(pdf, date(2020, 1, 1), None, today=TODAY)
    assert refused(workspace, "2020-01-01")["rule"] == "release-order"
    result = released(workspace, BASELINE, "--dry-run")
    assert result["kind"] == "baseline"
    assert "baseline-after-pdf" in {finding["rule"] for finding in result["findings"]}


def test_sources_edited_during_a_release_are_refused(workspace):
    change(workspace, *RISE)

    def meddle(done, _total):
        if done == 1:
            change(workspace, "provider", "= 72", "= 96")

    with pytest.raises(Refusal, match="sources-changed"):
        release(workspace, effective=EFFECTIVE, today=TODAY, progress=meddle)
    assert len(Archive(workspace, "proba").releases()) == 1


@needs_program("git")
def test_in_git_the_sources_must_be_committed_and_the_commit_is_recorded(workspace):
    git(workspace.root, "init")
    git(workspace.root, "add", ".")
    git(workspace.root, "commit", "-m", "Baseline")
    change(workspace, *RISE)
    finding = refused(workspace, EFFECTIVE)
    assert (finding["rule"], finding["file"]) == (
        "uncommitted",
        "aszf_source/providers/proba/plans.toml",
    )
    assert released(workspace, EFFECTIVE, "--dry-run")["dry_run"]
    git(workspace.root, "commit", "-am", "Raise a fee")
    other = workspace.provider_folder("masik")
    other.mkdir()
    (other / "provider.toml").write_text("unfinished", encoding="utf-8")
    released(workspace, EFFECTIVE, "-p", "proba")
    assert Archive(workspace, "proba").latest().commit == git(workspace.root, "rev-parse", "HEAD")


@needs_program("git")
def test_an_untracked_workspace_in_another_repository_is_outside_git(workspace):
    git(workspace.root.parent, "init")
    git(workspace.root.parent, "commit", "--allow-empty", "-m", "Unrelated")
    change(workspace, *RISE)
    result = released(workspace, EFFECTIVE, "--dry-run")
    assert result["commit"] is None
    assert "uncommitted" not in {finding["rule"] for finding in result["findings"]}


def test_a_terminal_is_asked_before_a_release_as_of_another_day(tmp_path, monkeypatch):
    workspace = provider_workspace(tmp_path)
    terminal = SimpleNamespace(stdin=SimpleNamespace(isatty=lambda: True))
    monkeypatch.setattr("aszf.commands.release.sys", terminal)
    result = run(
        workspace, "--today", "2062-01-01", "release", "--effective", "2062-01-01", exit_code=1
    )
    assert "--today gives 2062-01-01" in result.output
    assert Archive(workspace, "proba").releases() == []


def test_the_pdfs_are_compacted_and_no_file_depends_on_the_threads(workspace, raised, monkeypatch):
    for module in ("aszf.workflows.release.rendering", "builder.runtime.threads"):
        monkeypatch.setattr(f"{module}.worker_count", lambda: 1)
    change(workspace, *RISE)
    change(workspace, "plans", "tv = 3810", "tv = 5080")
    steps = []
    release(workspace, effective=EFFECTIVE, today=TODAY, progress=lambda *step: steps.append(step))
    one, many = (Archive(place, "proba").latest() for place in (workspace, raised))
    names = [name.removeprefix("data/") for name in many.hashes if name.startswith("data/")]
    assert {name: one.read(name) for name in names} == {name: many.read(name) for name in names}
    pdfs = [name for name in names if name.endswith(".pdf")]
    assert any(name.startswith("summaries/") for name in pdfs)
    assert all(b"/ObjStm" in many.read(name) for name in pdfs)
    assert steps == [(done, len(steps)) for done in range(1, len(steps) + 1)]
