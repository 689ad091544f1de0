"""Nobody publishes a promise that they never made."""

import re
import tomllib

import pytest

import aszf
from aszf.workflows.scaffold import add_questions
from builder.checks.rules.unconfirmed_default import DECIDED_CLAUSES
from builder.library.base import first_release
from builder.library.questions import (
    default_questions,
    line_of_question,
    statement_questions,
    with_questions,
)
from builder.model.stored import dump_document
from builder.resolve import load_terms
from builder.settings.provider import SERVICES
from tests.library.samples import SOURCE, by_id, check_new_provider, text_of
from tests.workspaces import REPOSITORY, edit, run

DEFAULTS = tomllib.loads((SOURCE / "aszf.toml").read_text(encoding="utf-8"))["terms"]


def asked(workspace, provider="uj"):
    findings = (one for one in aszf.check(workspace, provider) if one.rule == "unconfirmed-default")
    return {re.search(r"`([\w-]+) = ", one.message)[1]: one for one in findings}


def answer_all(path):
    source = path.read_text(encoding="utf-8")
    source = re.sub(rf"^# ({'|'.join(DEFAULTS)}) =", r"\1 =", source, flags=re.M)
    asking, heading, statements = source.partition("\n[confirmed]")
    path.write_text(asking + heading + statements.replace("= false", "= true"), encoding="utf-8")


@pytest.fixture
def workspace(tmp_path):
    made = aszf.create_workspace(tmp_path)
    aszf.add_provider(made, "uj")
    return made


def test_every_default_has_a_question_and_every_statement_a_clause(workspace):
    assert list(default_questions()) == list(DEFAULTS)
    assert all("?" in question.text for question in default_questions().values())
    path = workspace.provider_folder("uj") / "provider.toml"
    for service in SERVICES[1:]:
        edit(path, f"{service} = false", f"{service} = true")
    promises = {name for name, value in DEFAULTS.items() if value}
    assert set(asked(workspace)) == {
        *(*promises, *DECIDED_CLAUSES, *statement_questions(workspace, "uj"))
    }


def test_a_new_provider_is_warned_at_each_question_until_it_is_answered(workspace):
    path = workspace.provider_folder("uj") / "provider.toml"
    found, lines = asked(workspace), path.read_text(encoding="utf-8").split("\n")
    assert {"latency_ms", "maintenance_window", "payment_methods", "ip-cim"} <= set(found)
    assert not {"failed_calls", "nomadic", "gyerekzar"} & set(found)
    for name, finding in found.items():
        assert lines[finding.line - 1].lstrip("# ").startswith(f"{name} = ")
        assert finding.message.startswith(lines[finding.line - 2].removeprefix("# "))

    before = dump_document(load_terms(workspace, "uj"))
    answer_all(path)
    assert asked(workspace) == {}
    assert dump_document(load_terms(workspace, "uj")) == before


def test_other_ways_to_answer(workspace):
    folder = workspace.provider_folder("uj")
    edit(workspace.source / "aszf.toml", "payment_days = 15", "payment_days = 8")
    edit(
        folder / "provider.toml",
        "\n[confirmed]\n",
        "\n[confirmed]\njitter_ms = 20\nlatency_ms = 9\n",
    )
    (folder / "overrides").mkdir()
    (folder / "overrides" / "a.md").write_text(
        "::: replace ip-cim\n(1) Saját.\n:::\n\n::: drop rendszeres-karbantartas\n:::\n", "utf-8"
    )
    found = asked(workspace)
    assert not {"payment_days", "jitter_ms", "ip-cim", "maintenance_window"} & set(found)
    assert "latency_ms" in found


def test_a_workspace_of_the_first_release_is_asked_and_its_terms_stay(tmp_path):
    for name, content in first_release().files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    workspace = aszf.Workspace.open(tmp_path)
    before, found = load_terms(workspace, "minta-net"), asked(workspace, "minta-net")
    assert "latency_ms" not in found
    assert "aszf provider questions -p minta-net" in found["repair_hours"].message

    path = add_questions(workspace, "minta-net")
    once = path.read_bytes()
    run(workspace, "provider", "questions", "-p", "minta-net")
    assert (path.read_bytes(), asked(workspace, "minta-net").keys()) == (once, found.keys())
    answer_all(path)
    assert (asked(workspace, "minta-net"), load_terms(workspace, "minta-net")) == ({}, before)


def test_a_commented_example_is_not_taken_for_the_question():
    source = with_questions("[terms]\n# repair_hours = 48\n", {"repair_hours": 72}, {})
    assert source.split("\n")[line_of_question(source, "repair_hours") - 1] == "# repair_hours = 72"


def test_imported_terms_promise_nothing_of_the_librarys(workspace):
    run(workspace, "import", REPOSITORY / "aszf/scaffold/demo/pipacs-aszf.docx", "-p", "pipacs")
    assert asked(workspace, "pipacs") == {}
    run(workspace, "provider", "questions", "-p", "pipacs", exit_code=1)


def test_further_offices_are_printed(tmp_path):
    offices = """
[[contacts.offices]]
name = "Példafalvi iroda"
address = "9998 Példafalva, Fő utca 1."
hours = "szerdán 9–15 óráig"
[[contacts.offices]]
address = "9997 Próbahegy, Piac tér 2."
phone = "+36 1 555 0192"
"""
    document, _findings = check_new_provider(tmp_path, ["internet"], terms=offices)
    assert text_of(by_id(document)["tovabbi-irodak"].body).endswith(
        "Példafalvi iroda: 9998 Példafalva, Fő utca 1. nyitvatartás: szerdán 9–15 óráig "
        "9997 Próbahegy, Piac tér 2. telefon: +36 1 555 0192"
    )
