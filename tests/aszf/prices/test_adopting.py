from pathlib import Path

import pytest

import aszf
from builder.contracts.offer import Offer
from builder.contracts.summary import Summaries
from builder.resolve import load_terms
from builder.text.prose import read_prose
from tests.builder.prices.annexes import ANNEX, OWN, with_annex
from tests.workspaces import CORPUS, edit, make_workspace, needs_corpus, run, run_json

TABLE = """\
| Csomag | Belépési díj | Havi díj (Nettó) | Havi díj (Bruttó) |
|---|--:|--:|--:|
| Pitypang 30 | 9 900 Ft | 5 669 Ft | **5.953,- Ft/hó** |
| Pitypang 100 | 9 900 Ft | 8 000 Ft | 8 400 Ft |
"""
BY_HAND = [
    '[plans.p30]  # kézzel\rname\xa0= "Pitypang 30"\rmonthly.internet = 5953\r',
    '[plans.p30]  # kézzel\nname = "Pitypang 30"\nmonthly = { internet = 5953 }  # ár\n',
    '[plans.p30]\nname = "Pitypang 30"  # kézzel\nmonthly.internet = "5 953 Ft"\n\n[vat]\ntv = 27',
    '# kézzel\n[plans]\np30 = { name = "Pitypang 30", monthly = { internet = 5953 } }\n',
    '# kézzel\nplans = { p30 = { name = "Pitypang 30", monthly = { internet = 5953 } } }\n',
    '# kézzel\nplans.p30.name = "Pitypang 30"\nplans.p30.monthly.internet = 5953\n',
    '[plans.p30]\nname = "Pitypang 30"  # kézzel\n[plans.p30.monthly]\ninternet = 5953\n'
    '[fees.x]\nname = "X"\namount = 1\n[plans.p30.fees.y]\nname = "Y"\namount = 2\n',
    "[plans.p30]\nname = „Pitypang 30”  # kézzel\nmonthly.internet = 5953\n",
    '\ufeff[plans.p30]\r\nname = "Pitypang 30"  # kézzel\r\nmonthly.internet = 5953\r\n',
]


def stored(workspace):
    return {path: path.read_bytes() for path in workspace.root.rglob("*") if path.is_file()}


def test_only_the_cells_change(tmp_path):
    workspace = with_annex(tmp_path, TABLE)
    adoption = run_json(workspace, "prices", "adopt")
    assert adoption["plans"] == ["pitypang-30", "pitypang-100"]
    assert [(like["reason"], like["lines"]) for like in adoption["left"]] == [("unmarked", [5, 6])]
    assert {finding["rule"] for finding in adoption["findings"]} == {"missing-speed", "missing-fee"}
    assert (workspace.source / ANNEX).read_text(encoding="utf-8").split("\n")[4] == (
        "| {{ plans.pitypang-30.name }} | 9 900 Ft | {{ plans.pitypang-30.monthly.internet.net }} "
        '| **{{ plans.pitypang-30.monthly.internet.gross | like("1.234") }},- Ft/hó** |'
    )

    again = run_json(workspace, "prices", "adopt", "--unmarked", "gross")
    assert (again["plans"], len(again["fees"]), again["left"]) == ([], 2, [])
    assert "nothing new" in run(workspace, "prices", "adopt").stdout


def test_a_dry_run_writes_nothing(tmp_path):
    workspace = with_annex(tmp_path, TABLE)
    before = stored(workspace)
    assert "Would be written" in run(workspace, "prices", "adopt", "--dry-run").stdout
    assert stored(workspace) == before


@pytest.mark.parametrize("plans", BY_HAND)
def test_a_plan_entered_by_hand_keeps_its_id_and_comments(tmp_path, plans):
    workspace = with_annex(tmp_path, TABLE, plans)
    adoption = aszf.adopt_prices(workspace, unmarked="gross")
    plan = load_terms(workspace, "proba").prices.plans["p30"]
    assert adoption.plans == ("pitypang-100",)
    assert (plan.monthly["internet"].net, plan.fees["belepesi-dij"].amount) == (5669, 9900)
    assert "# kézzel" in (workspace.source / OWN / "plans.toml").read_text(encoding="utf-8")
    assert "plans.p30.monthly.internet.net" in (workspace.source / ANNEX).read_text("utf-8")


def test_a_plan_with_another_price_is_left(tmp_path):
    workspace = with_annex(tmp_path, TABLE, BY_HAND[0].replace("5953", "6200"))
    adoption = aszf.adopt_prices(workspace, unmarked="gross")
    assert [(like.reason, like.names) for like in adoption.left] == [("differs", ("Pitypang 30",))]
    assert load_terms(workspace, "proba").prices.plans["p30"].monthly == {"internet": 6200}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_a_file_keeps_its_encoding_and_line_ends(tmp_path, encoding):
    typed = f"# Díjak\n\n{TABLE}\nŐrizze meg.".replace("\n", "\r\n").replace("8 400", "8\xa0400")
    workspace = with_annex(tmp_path, typed.encode(encoding))
    assert aszf.adopt_prices(workspace).parameters == 6
    text = (workspace.source / ANNEX).read_bytes().decode(encoding)
    assert text.endswith(".gross }} |\r\n\r\nŐrizze meg.")


def test_a_spreadsheet_is_adopted_and_stays_typed(tmp_path):
    workspace = with_annex(tmp_path, "::: table dijak\n:::")
    (workspace.source / OWN / "tables").mkdir()
    sheet = "Csomag;Nettó havi díj;Bruttó havi díj\nAlap;4 000 Ft;4 200 Ft\n"
    (workspace.source / OWN / "tables/dijak.csv").write_text(sheet, encoding="utf-8")
    adoption = aszf.adopt_prices(workspace)
    assert (adoption.plans, [like.reason for like in adoption.left]) == (("alap",), ["stays-typed"])


def test_nothing_is_written_if_the_printed_words_would_change(tmp_path):
    listing = "::: for plan in plans\n- {{ plan.name }}\n:::"
    workspace = with_annex(tmp_path, f"{TABLE}\n{listing}")
    before = stored(workspace)
    assert "not-adopted" in run(workspace, "prices", "adopt", exit_code=1).stderr
    assert stored(workspace) == before


def test_all_files_are_written_or_none(tmp_path, monkeypatch):
    workspace = with_annex(tmp_path, TABLE)
    edit(workspace.source / OWN / "provider.toml", "internet = true", "internet = false")
    before, replace = stored(workspace), Path.replace

    def failing(path, target):
        if Path(target).name == "provider.toml":
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", failing)
        run(workspace, "prices", "adopt", exit_code=1)
    assert stored(workspace) == before
    run(workspace, "prices", "adopt")
    assert load_terms(workspace, "proba").provider.services.internet


@pytest.mark.parametrize(
    ("speeds", "words"),
    [
        ("download.maximum = 30\nupload.maximum = 5", "Letöltés\t–\t–\t30"),
        ("download.maximum = 30", "A maximális letöltési sebesség 30 Mbit/s."),
        ("", "fel nem tüntetett sebességértékekről"),
    ],
)
def test_a_fixed_plan_that_lacks_speeds_is_not_worded_as_mobile(tmp_path, speeds, words):
    plans = f'[plans.a]\nname = "Alap"\nmonthly.internet = 5000\n{speeds}'
    workspace = make_workspace(tmp_path, files={f"{OWN}plans.toml": plans})
    terms = load_terms(workspace, "proba")
    offer = Offer(terms.prices, "a", terms.prices.plans["a"])
    text = read_prose(Summaries(workspace, terms).of(offer, None).body).text
    assert words in text
    assert "becsült" not in text


@needs_corpus
def test_the_reference_document(tmp_path):
    run(tmp_path, "import", CORPUS / "zalaszam-2021.md", "-p", "z")
    workspace = aszf.Workspace.open(tmp_path)
    adoption = aszf.adopt_prices(workspace)
    plan = load_terms(workspace, "z").prices.plans["zipnet-30m-egyeni"]
    assert len(adoption.plans) >= 90
    assert (plan.name, plan.audience) == ("ZiPnet 30M", "residential")
    assert (plan.monthly["internet"].net, plan.monthly["internet"].gross) == (5669, 5953)
    assert (plan.download.minimum, plan.download.normal, plan.upload.maximum) == (15, 17.5, 30)
    assert ("net-and-gross", ("ZiPAir 40u",)) in [(one.reason, one.names) for one in adoption.left]
    assert len(adoption.findings) <= 3


def test_add_ons_that_were_entered_first_keep_their_side(tmp_path):
    workspace = with_annex(
        tmp_path, "| Csomag | Nettó havi díj |\n|---|--:|\n| Net 30 | 4 000 Ft |"
    )
    add_on = '[options.ip]\nname = "Fix IP"\nservice = "internet"\nmonthly = 2100\n'
    (workspace.source / OWN / "plans.toml").write_text(add_on, encoding="utf-8")
    (plan,) = aszf.adopt_prices(workspace).plans
    prices = load_terms(workspace, workspace.only_provider(None)).prices
    assert (plan, prices.prices) == ("net-30", "gross")
