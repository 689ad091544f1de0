"""`aszf library update`, from the first release and from libraries yet to come."""

import re
import shutil
from pathlib import Path

import pytest

from aszf.workflows import library, library_status
from aszf.workflows.check import check
from aszf.workflows.library import update_library
from builder.findings import Refusal
from builder.library import base
from builder.library.base import BASE_FILE, LibraryBase, digest, first_release, shipped_library
from builder.workspace import Workspace
from tests.workspaces import PROVIDER, edit, make_workspace, run, run_json

CLAUSES = "aszf_source/clauses/10-szoveg.md"
DEFAULTS = "aszf_source/aszf.toml"
OLD = {
    CLAUSES: """\
# Általános rész {#altalanos}

(1) {#elso} Az első mondat
két sorban áll.

(2) {#masodik} A határidő {{ terms.days }} nap.

# Záró rész {#zaro}

(1) {#harmadik} A harmadik mondat.
""".encode(),
    "aszf_source/clauses/20-masik.md": "# Másik rész {#masik}\n\nSzöveg.\n".encode(),
    DEFAULTS: b"format = 1\n\n[terms]\ndays = 15\nhours = 72\n",
}


def written(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)
    return Workspace.open(root)


def sources(workspace):
    paths = (path for path in workspace.source.rglob("*") if path.is_file())
    return {workspace.name(path): path.read_bytes() for path in paths}


def rules(workspace):
    return [one.rule for one in check(workspace) if re.match("library|old-tool", one.rule)]


@pytest.fixture
def workspace(tmp_path):
    provider = {"aszf_source/providers/proba/provider.toml": PROVIDER.encode()}
    return written(tmp_path, OLD | provider | {BASE_FILE: LibraryBase(OLD).packed()})


@pytest.fixture
def upgrade(monkeypatch):
    """Stands for installing a tool whose library has these replacements and files."""

    def install(*replacements, files=None):
        new = dict(OLD)
        for old, words in replacements:
            (name,) = (name for name in new if old.encode() in new[name])
            new[name] = new[name].replace(old.encode(), words.encode())
        new = {name: data for name, data in (new | (files or {})).items() if data is not None}
        monkeypatch.setattr(library, "shipped_library", lambda: new)
        monkeypatch.setattr(library_status, "shipped_library", lambda: new)

    return install


def test_the_first_releases_library_never_changes():
    assert digest(first_release().files) == "b6751c45fe7f4e89"


def test_the_library_keeps_every_released_id_since_overrides_and_references_name_them():
    def ids(files):
        names = (name for name in files if re.match("aszf_source/(clauses|annexes)/", name))
        return {one for name in names for one in re.findall(rb"\{#([\w-]+)", files[name])}

    assert ids(first_release().files) - ids(shipped_library()) == set()


def test_a_new_workspace_records_the_library_that_it_got(tmp_path):
    run(tmp_path, "init", ".")
    workspace = Workspace.open(tmp_path)
    before = sources(workspace)
    assert base.recorded_base(workspace).files == shipped_library()
    assert "up to date" in run(workspace, "library", "update").stdout
    assert sources(workspace) == before


def test_an_untouched_workspace_of_the_first_release_becomes_a_new_one(tmp_path):
    workspace = written(tmp_path, first_release().files)
    assert rules(workspace) == ["library-update"]
    assert not update_library(workspace).conflicts
    assert sources(workspace) == shipped_library() | {BASE_FILE: sources(workspace)[BASE_FILE]}
    assert check(workspace) == ()


def test_a_correction_reaches_an_edited_and_released_workspace_of_the_first_release(tmp_path):
    files = first_release().files.items()
    workspace = written(tmp_path, {n: data for n, data in files if not re.search("kabel|voip", n)})
    chapter = workspace.source / "clauses" / "70-modositas.md"
    edit(chapter, "Áthelyezés {#", "Költözés {#")
    chapter.write_bytes(chapter.read_bytes().replace(b"\n", b"\r\n"))
    edit(workspace.root / DEFAULTS, "payment_days = 15", "payment_days = 8")
    own = workspace.provider_folder("minta-net") / "provider.toml"
    edit(own, "Minta-Net Távközlési", "Valódi")
    settings = own.read_bytes()
    run(workspace, "release", "--effective", "2026-01-01")
    (status,) = run_json(workspace, "status")["providers"]
    assert status["unreleased_changes"] == 0
    assert "library-update" in [one["rule"] for one in status["findings"]]

    before = sources(workspace)
    shown = run(workspace, "library", "update", "--dry-run").stdout
    assert ("#uj-szolgaltatas" in shown, sources(workspace)) == (True, before)
    update = update_library(workspace)

    assert library.LibraryFile(workspace.name(chapter), "merged") in update.files
    defaults = shipped_library()[DEFAULTS].replace(b"payment_days = 15", b"payment_days = 8")
    assert sources(workspace)[DEFAULTS] == defaults
    merged = chapter.read_bytes().decode()
    assert "Költözés {#" in merged
    assert "már megkötött előfizetői szerződéseket nem érintik" in merged
    assert merged.count("\n") == merged.count("\r\n")
    assert (own.read_bytes(), workspace.provider_ids()) == (settings, ["minta-net"])
    assert (update.kept / workspace.name(chapter)).read_bytes() == before[workspace.name(chapter)]
    assert "#uj-szolgaltatas" in run(workspace, "diff").stdout
    assert rules(workspace) == []


def test_edits_and_deletions_last_through_two_later_libraries(workspace, upgrade):
    edit(workspace.root / CLAUSES, "Az első", "A legelső")
    edit(workspace.root / CLAUSES, "\n(2) {#masodik} A határidő {{ terms.days }} nap.\n", "")
    edit(workspace.root / DEFAULTS, "days = 15", "days = 8")
    added = "aszf_source/clauses/30-uj.md"
    second = {added: "# Új\n\nSzöveg.\n".encode(), "aszf_source/clauses/20-masik.md": None}
    upgrade(("harmadik mondat", "javított mondat"), ("hours = 72", "hours = 48"), files=second)
    assert [one.action for one in update_library(workspace).files] == [
        *("merged", "merged", "removed", "added")
    ]
    edit(workspace.root / DEFAULTS, "hours = 48", "hours = 72")
    upgrade(("harmadik mondat", "újabb mondat"), ("hours = 72", "hours = 48"), files=second)
    update = update_library(workspace)

    assert (update.conflicts, update.providers[0].changes) == ((), ("2. pont (1) Záró rész",))
    text = (workspace.root / CLAUSES).read_text("utf-8")
    assert ("legelső" in text, "újabb" in text, "határidő" in text) == (True, True, False)
    assert b"days = 8\nhours = 72" in sources(workspace)[DEFAULTS]


@pytest.mark.parametrize(
    ("file", "ours", "theirs"),
    [
        (CLAUSES, ("Az első", "A mi"), ("két sorban", "másképp")),
        (DEFAULTS, ("days = 15", "days = 8"), ("days = 15", "days = 30")),
    ],
)
def test_a_conflict_keeps_our_text_and_is_reported_until_settled(
    workspace, upgrade, file, ours, theirs
):
    edit(workspace.root / file, *ours)
    upgrade(theirs, ("harmadik mondat", "javított mondat"), ("hours = 72", "hours = 48"))
    assert "first" in run(workspace, "library", "update", "--settled", exit_code=1).stderr
    for _again in range(2):
        (conflict,) = update_library(workspace).conflicts
        assert (conflict.file, theirs[1] in conflict.new) == (file, True)
        text = (workspace.root / file).read_text("utf-8")
        assert ours[1] in text.split("\n")[conflict.line - 1]
        assert theirs[1] not in text
        assert rules(workspace) == ["library-update"]
    assert theirs[1] in run(workspace, "library", "update").stdout
    run(workspace, "library", "update", "--settled")
    assert (rules(workspace), (workspace.root / file).read_text("utf-8")) == ([], text)


def test_our_comments_outlast_a_new_layout_of_the_defaults(workspace, upgrade):
    edit(workspace.root / DEFAULTS, "days = 15", "# Az igazgató kérte.\ndays = 8  # 2026 óta")
    layout = "format = 1\n\n[terms]\n# Hány nap?\ndays = 15 # nap\nweeks = 2\nhours = 72 # óra\n"
    upgrade(files={DEFAULTS: layout.encode()})
    assert not update_library(workspace).conflicts
    merged = (workspace.root / DEFAULTS).read_text("utf-8")
    assert "# Hány nap?\n# Az igazgató kérte.\n# 2026 óta\ndays = 8 # nap\nweeks = 2" in merged


def test_a_file_whose_change_would_break_the_terms_is_held_back(workspace, upgrade):
    (workspace.source / "clauses" / "20-masik.md").unlink()
    upgrade(("A harmadik mondat", "Lásd a(z) [@masik] fejezetet"), ("hours = 72", "hours = 48"))
    update = update_library(workspace)
    assert [one.file for one in (*update.files, *update.conflicts)] == [DEFAULTS, CLAUSES]
    assert "[@masik]" in update.conflicts[0].reason
    assert sources(workspace)[CLAUSES] == OLD[CLAUSES]
    assert rules(workspace) == ["library-update"]


def test_overrides_stay_and_are_named_where_they_hide_a_correction(workspace, upgrade):
    own = "aszf_source/providers/proba/"
    override = "::: replace zaro\n# Saját\n\nSzöveg.\n:::\n".encode()
    written(workspace.root, {own + "overrides/a.md": override})
    written(workspace.root, {own + "clauses/20-masik.md": OLD["aszf_source/clauses/20-masik.md"]})
    before = sources(workspace)
    upgrade(("{#zaro}", "{#vege}"))
    with pytest.raises(Refusal, match=r"overrides/a\.md:1.*Nothing was updated"):
        update_library(workspace)
    assert sources(workspace) == before

    upgrade(("harmadik mondat", "javított mondat"), ("Szöveg.", "Más szöveg."))
    update = update_library(workspace)
    assert [one.file for one in update.findings] == [
        *(own + "clauses/20-masik.md", own + "overrides/a.md")
    ]
    assert update.providers[0].changes == ()


def test_a_failed_write_changes_nothing_and_a_killed_one_stops_all_else(
    workspace, upgrade, monkeypatch
):
    upgrade(("harmadik mondat", "javított mondat"), ("hours = 72", "hours = 48"))
    before, replace = sources(workspace), Path.replace

    def locked(path, target):
        if target.name == "10-szoveg.md":
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    def killed(workspace, files):
        written(workspace.root, {DEFAULTS: files[DEFAULTS][1]})
        raise SystemExit

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", locked)
        run(workspace, "library", "update", exit_code=1)
        assert sources(workspace) == before
        patch.setattr(library, "write_sources", killed)
        with pytest.raises(SystemExit):
            update_library(workspace)
    for command in (["build"], ["release", "--effective", "2026-01-01"]):
        assert "cut off" in run(workspace, *command, exit_code=1).output
    assert not update_library(workspace).conflicts
    assert (rules(workspace), "javított".encode() in sources(workspace)[CLAUSES]) == ([], True)


def test_an_older_tool_does_not_undo_corrections(workspace, upgrade):
    upgrade(("harmadik mondat", "javított mondat"))
    update_library(workspace)
    upgrade()
    assert "Upgrade aszf" in run(workspace, "library", "update", exit_code=1).stderr
    (workspace.root / BASE_FILE).write_bytes(LibraryBase({CLAUSES: b"x"}, tool="99.0.0").packed())
    assert rules(workspace) == ["old-tool"]


@pytest.mark.parametrize("damage", [b"", b"PK\x03\x04", LibraryBase(OLD).packed()[:200]])
def test_a_damaged_base_stops_only_the_update(workspace, damage):
    (workspace.root / BASE_FILE).write_bytes(damage)
    assert "damaged" in run(workspace, "library", "update", exit_code=1).stderr
    assert rules(workspace) == ["library-base"]


def test_a_workspace_without_the_library_gets_none(tmp_path, workspace, upgrade):
    own = make_workspace(tmp_path / "own")
    before = sources(own)
    assert (update_library(own).uses_library, sources(own), rules(own)) == (False, before, [])

    shutil.rmtree(workspace.source / "clauses")
    upgrade(("harmadik", "javított"), files={"aszf_source/clauses/30-uj.md": b"# A\n"})
    update = update_library(workspace)
    assert (update.files, update.conflicts) == ((), ())
