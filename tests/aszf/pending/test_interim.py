"""A release that takes effect before a pending one."""

import json
import shutil

import pytest

from aszf.workflows.contract.terms import ContractBases
from aszf.workflows.diff import diff
from aszf.workflows.release import merging
from builder.model.stored import load_document
from tests.aszf.pending.desk import NEW_CHAPTER, NEW_PLAN, OFFICE, REPLY, day, messages, rules
from tests.releases import FILES, state
from tests.repositories import commit
from tests.workspaces import edit, needs_program

EARLY = ("release", "--effective", "2027-02-15")


def test_it_has_only_the_new_edits_and_the_rise_keeps_its_date_and_notice(raised):
    notice = raised.file("2027-03-01", "notice.txt")
    raised.edit(*REPLY)
    result = raised.release("2027-02-15")
    assert [one["id"] for one in result["changes"]] == ["hiba-valasz"]
    assert (result["previous"], result["consolidated"]) == ("2027-01-01", ["2027-03-01"])
    assert [
        ("öt napon" in raised.text(on), "6 300 Ft" in raised.text(on).split("Hang")[0])
        for on in ("2027-02-14", "2027-02-15", "2027-02-28", "2027-03-01")
    ] == [(False, False), (True, False), (True, False), (True, True)]
    own = raised.file("2027-02-15", "notice.txt")
    assert "öt napon" in own and "6 300" not in own
    assert "másik módosítás ettől függetlenül, 2027. március 1-jén lép hatályba" in own
    assert raised.file("2027-03-01", "notice.txt") == notice
    states = [
        (one["state"], one["effective_to"]) for one in raised.run("archive", "list")["versions"]
    ]
    assert states == [
        *(("in-force", "2027-02-14"), ("pending", "2027-02-28")),
        *(("replaced", None), ("pending", None)),
    ]
    assert raised.run("archive", "show", "--at", "2027-03-01")["path"].endswith("2027-03-01_2")
    assert raised.run("archive", "verify")["findings"] == []
    assert raised.status()["unreleased_changes"] == 0
    assert diff(raised.workspace).providers[0].assessment == ()
    assert rules(raised.refused("release", "--effective", "2027-02-20")) == ["no-change"]


def test_the_site_and_the_nmhh_pack_follow(raised):
    raised.edit(*REPLY)
    raised.release("2027-02-15")
    raised.run("site")
    site = raised.workspace.build / "site" / "proba"

    def served(name):
        return (site / name).read_text(encoding="utf-8")

    assert "öt napon" in served("2027-03-01/aszf.html")
    assert served("2027-03-01/notice.pdf") == raised.file("2027-03-01", "notice.pdf")
    listed = json.loads(served("versions.json"))["versions"]
    assert [one["effective_from"] for one in listed] == ["2027-01-01", "2027-02-15", "2027-03-01"]
    changes = json.loads(raised.file("2027-03-01_2", "changes.json"))["changes"]
    assert {one["id"] for one in changes} == {"havi-dijak"}
    pack = raised.workspace.build / "proba" / "nmhh-2027-02-15"
    assert (pack / "aszf-2027-03-01.pdf").read_text("utf-8") == served("2027-03-01/aszf.pdf")
    assert "napja nem változik" in (pack / "cover-letter.pdf").read_text("utf-8")


def test_each_has_its_own_campaign(raised):
    assert raised.prepare()["counts"]["affected"] == 1
    raised.edit(*REPLY)
    raised.release("2027-02-15")
    assert (raised.prepare()["effective"], raised.prepare()["counts"]["affected"]) == (
        "2027-02-15",
        3,
    )
    waiting = [(one["release"], one["counts"]["outstanding"]) for one in raised.status()["notices"]]
    assert waiting == [("2027-02-15", 3), ("2027-03-01", 1)]
    raised.notify("--effective", "2027-03-01")
    assert [one["release"] for one in raised.status()["notices"]] == ["2027-02-15"]


def test_a_contract_rests_on_the_interim_text_and_announces_the_rise_once(raised):
    raised.edit(*REPLY)
    raised.release("2027-02-15")
    bases = ContractBases(raised.workspace, "proba")
    assert (
        bases.on(day("2027-02-20")).sha256
        == raised.archive.bag("2027-02-15").hashes["data/aszf.pdf"]
    )
    assert len(bases.coming("alap", day("2027-02-20"))) == 1
    assert bases.coming("hang", day("2027-02-20")) == ()
    assert len(bases.coming("alap", day("2027-01-20"))) == 2


def test_a_new_plan_starts_today_and_a_second_release_can_follow_it_that_day(raised):
    raised.edit(*NEW_PLAN)
    first = raised.release(raised.today)
    assert (first["kind"], first["notices"]) == ("new-contracts", [])
    raised.edit(
        "plans",
        "[plans.duo]",
        '[plans.mas]\nname = "Más"\nmonthly = { phone = 1990 }\n\n[plans.duo]',
    )
    assert "same-day" in rules(raised.release(raised.today))
    for on, price in (("2027-01-10", 5250), ("2027-03-01", 6300)):
        prices = raised.archive.in_force(day(on)).document().prices
        assert list(prices.plans) == ["alap", "uj", "hang", "mas", "duo"]
        assert prices.monthly_prices(prices.plans["alap"])["internet"].gross == price
    assert "Another text applied earlier on 2027-01-10" in raised.screen("archive", "show")
    raised.run("site")
    earlier = raised.workspace.build / "site/proba/2027-01-10/earlier-1.pdf"
    assert earlier.read_text("utf-8") == raised.file("2027-01-10", "aszf.pdf")
    assert raised.prepare()["effective"] == "2027-03-01"


def test_a_bundles_other_service_changes_first_and_the_notice_gives_both_totals(desk):
    desk.edit("plans", "internet = 6300", "internet = 7300")
    desk.release("2027-03-01")
    desk.edit("plans", "3810", "4310")
    desk.release("2027-02-15")
    now, later = " ".join(desk.file("2027-02-15", "notice.txt").split()).split("végösszeg helyett")
    assert "10 110 Ft helyett bruttó 10 610 Ft" in now
    assert "10 610 Ft helyett bruttó 11 610 Ft" in later
    assert "10 610" in desk.text("2027-02-15") and "11 610" in desk.text("2027-03-01")
    desk.withdraw("2027-02-15")
    assert "11 110" in desk.text("2027-03-01")
    desk.reinstate("2027-02-15")
    assert "11 610" in desk.text("2027-03-01")


def test_between_two_pending_releases(raised):
    raised.edit(*OFFICE)
    raised.release("2027-05-01")
    raised.edit(*REPLY)
    assert raised.release("2027-04-01")["consolidated"] == ["2027-05-01"]
    raised.edit("provider", "= 72", "= 96")
    assert raised.release("2027-02-15")["consolidated"] == [
        "2027-03-01",
        "2027-04-01",
        "2027-05-01",
    ]
    marks = ("96 órán", "öt napon", "Minta téren")
    assert [
        sum(mark in raised.text(f"2027-{on}") for mark in marks)
        for on in ("02-14", "02-15", "03-31", "04-01", "04-30", "05-01")
    ] == [0, 1, 1, 2, 2, 3]


def test_the_notice_cites_the_numbers_of_the_version_that_it_changes(desk):
    desk.edit(*NEW_CHAPTER)
    desk.release("2027-03-01")
    desk.edit("clauses", "napi 500 Ft", "napi 400 Ft")
    path = desk.workspace.root / desk.run("change")["path"]
    text = path.read_text("utf-8").replace('description = ""', 'description = "Kisebb a kötbér."')
    path.write_text(text.replace('ground = ""', 'ground = "6.1. a)"', 1), "utf-8")
    (change,) = desk.release("2027-02-15")["changes"]
    assert change["place"].startswith("3.2.")
    assert (change["description"], change["ground"]) == ("Kisebb a kötbér.", "ok-koltseg")
    assert "A 3.1. pont megsértése esetén a kötbér napi 400 Ft." in desk.text("2027-02-15")
    assert "A 4.1. pont megsértése esetén a kötbér napi 400 Ft." in desk.text("2027-03-01")
    notice = desk.file("2027-02-15", "notice.txt")
    assert "5.1." in notice and "4.2." not in notice
    between = diff(desk.workspace, old="2027-01-01", new="2027-02-15").providers[0].assessment
    assert between[0].description == "Kisebb a kötbér."


def test_renumbering_what_a_pending_notice_cites_is_said(desk):
    desk.edit(*REPLY)
    desk.release("2027-03-01")
    desk.edit(*NEW_CHAPTER)
    assert "3.1. pont (2) → 4.1. pont (2)" in messages(desk.release("2027-02-15"))
    assert "akkori számozására" in desk.file("2027-02-15", "notice.txt")


def test_a_change_file_serves_one_release_only(raised):
    raised.edit(*REPLY)
    entry = "ground = 'ok-koltseg'\n[[change]]\nid = 'hiba-valasz'\nclaim = 'favourable'\n"
    path = state(raised.workspace, entry, "2027-03-01")
    assert raised.release("2027-02-15")["changes"][0]["consequence"] == "favourable"
    raised.edit("clauses", "öt napon", "három napon")

    def judged():
        result = raised.release("2027-02-20", "--dry-run")
        return result["changes"][0]["consequence"], result["changes"][0]["ground"], rules(result)

    assert judged()[:2] == ("termination", "")
    assert diff(raised.workspace).providers[0].assessment[0].consequence == "termination"
    assert raised.run("change")["path"].endswith("after-2027-03-01_2.toml")
    path.write_text(path.read_text("utf-8") + "[[change]]\nid = 'mas'\nclaim = 'law'\n", "utf-8")
    assert judged()[:2] == ("termination", "")
    assert "used-change-file" in judged()[2]


@pytest.mark.parametrize(
    ("pending", "new", "name"),
    [
        (("plans", "5250", "6300"), ("plans", "6300", "6500"), "plans.alap.monthly.internet"),
        (REPLY, ("clauses", "a bejelentésre", "a panaszra"), "A hiba bejelentése"),
        (NEW_CHAPTER, ("clauses", "értesítünk.\n", "értesítünk.\n\n(1) Ingyen.\n"), "(1)"),
        (NEW_CHAPTER, ("clauses", "Példa utcában", "[@ertesitesek] pont szerint"), "ertesitesek"),
        (
            ("clauses", "adatokat kezeli.", "adatokat\nkezeli\nés őrzi."),
            ("clauses", "A Szolgáltató a számlázási", "Mi a"),
            "Adatkezelés",
        ),
    ],
)
def test_edits_of_one_clause_or_price_are_refused_by_name(desk, pending, new, name):
    desk.edit(*pending)
    desk.release("2027-03-01")
    desk.edit(*new)
    said = messages(desk.refused(*EARLY))
    assert name in said and "--sources" in said and "lawful" not in said
    desk.release("2027-03-02")


def test_other_keys_of_one_line_are_merged(desk):
    desk.edit("plans", "minimum = 30, normal = 80", "minimum = 40, normal = 80")
    desk.release("2027-03-01")
    desk.edit("plans", "normal = 80", "normal = 90")
    desk.release("2027-02-15")
    speeds = desk.archive.in_force(day("2027-02-15")).document().prices.plans["alap"].download
    assert (speeds.minimum, speeds.normal) == (30, 90)


def test_a_wrong_merge_is_never_published(raised, monkeypatch):
    monkeypatch.setattr(merging, "merge_trees", lambda _base, _ours, theirs: (theirs, []))
    raised.edit(*REPLY)
    assert "plans.alap.monthly.internet" in messages(raised.refused(*EARLY))


def test_subscribers_who_would_go_untold_stop_it(desk):
    desk.edit("clauses", "a Szolgáltató adja", "az előfizető veszi")
    desk.release("2027-03-01")
    desk.edit("plans", "{ phone = 1270 }", '{ phone = 1270, tv = 100 }\nchannels = ["Mese"]')
    result = desk.refused(*EARLY)
    assert "untold-subscribers" in rules(result) and '"Hang"' in messages(result)


@pytest.fixture
def overlapping(desk, tmp_path):
    """A pending edit and a new one in the same sentence, and the interim sources in a folder."""
    folder = shutil.copytree(desk.workspace.source, tmp_path / "kozbenso" / "aszf_source")
    desk.edit(*REPLY)
    desk.release("2027-03-01")
    desk.edit("clauses", "a bejelentésre", "a panaszra")
    edit(folder / FILES["clauses"], "a bejelentésre", "a panaszra")
    return folder


def test_the_interim_sources_can_be_given_as_a_folder(desk, overlapping):
    assert "overlapping-change" in rules(desk.release("2027-02-15", "--sources", overlapping))
    assert "a panaszra nyolc napon" in desk.text("2027-02-28")
    assert "a panaszra öt napon" in desk.text("2027-03-01")


@pytest.mark.parametrize(
    "slip", [OFFICE, ("clauses", "öt napon", "húsz napon"), ("plans", "5250", "5500")]
)
def test_given_sources_let_nothing_in_unannounced(desk, overlapping, slip):
    desk.edit(*slip)
    assert "unannounced-change" in rules(desk.refused(*EARLY, "--sources", overlapping))


def test_given_sources_let_nothing_be_reversed_unannounced(desk, overlapping):
    edit(overlapping / FILES["clauses"], *OFFICE[1:])
    assert "unannounced-change" in rules(desk.refused(*EARLY, "--sources", overlapping))


@needs_program("git")
def test_in_git_the_sources_must_be_committed_and_can_be_a_revision(desk, overlapping):
    desk.edit("clauses", "öt napon", "nyolc napon")
    commit(desk.workspace.root)
    desk.edit(*REPLY)
    assert "uncommitted" in rules(desk.refused(*EARLY, "--sources", "HEAD"))
    commit(desk.workspace.root)
    assert rules(desk.refused(*EARLY, "--sources", "nincs")) == ["unknown-version"]
    desk.release("2027-02-15", "--sources", "HEAD~1")
    assert "a panaszra nyolc napon" in desk.text("2027-02-15")


def test_line_ends_that_git_converted_are_no_edit(raised):
    raised.edit(*REPLY)
    for path in raised.workspace.source_files("proba"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert len(raised.release("2027-02-15")["changes"]) == 1


def test_a_draft_shows_the_interim_text_and_stores_nothing(raised):
    raised.edit(*REPLY)
    head, folder = raised.archive.head(), raised.workspace.build / "proba" / "draft"
    raised.release("2027-02-15", "--draft")
    assert raised.archive.head() == head
    assert "5 250 Ft" in (folder / "aszf.pdf").read_text("utf-8")
    assert not (folder / "sources").exists()
    raised.release("2027-02-15")
    for bag in ("2027-02-15", "2027-03-01_2"):
        assert not load_document(raised.archive.bag(bag).read("document.json")).draft


def test_only_the_law_is_called_law(raised):
    raised.edit(*REPLY)
    late = raised.refused("release", "--effective", "2027-02-01")
    assert "earliest lawful date is 2027-02-09" in messages(late)
    raised.today = "2026-10-01"
    early = raised.refused("release", "--effective", "2026-12-15")
    assert "release-order" in rules(early) and "lawful" not in messages(early)


@pytest.mark.parametrize("typed_first", [False, True])
def test_a_typed_number_cannot_be_right_in_both_numberings(desk, typed_first):
    def typed(number):
        return (
            "clauses",
            "Példa utcában működik.",
            f"Példa utcában működik. Lásd a {number} pontot.",
        )

    desk.edit(*(typed("3.1.") if typed_first else NEW_CHAPTER))
    desk.release("2027-03-01")
    desk.edit(*(NEW_CHAPTER if typed_first else typed("3.1.")))
    assert "redirected-reference" in rules(desk.refused(*EARLY))


@pytest.mark.parametrize("removal_first", [False, True])
def test_moved_subscribers_are_not_left_out_of_their_new_plans_rise(desk, removal_first):
    def remove():
        plans = desk.workspace.source / FILES["plans"]
        text = plans.read_text("utf-8")
        desk.edit("plans", text[text.index("[plans.alap]") : text.index("[plans.hang]")], "")
        entry = f"[[change]]\nid = '{desk.run('change')['changes'][0]['id']}'\nsuccessor = 'duo'\n"
        state(desk.workspace, entry, desk.archive.latest().effective_from)

    def rise():
        desk.edit("plans", "tv = 3810", "tv = 4810")

    (remove if removal_first else rise)()
    desk.release("2027-03-01")
    (rise if removal_first else remove)()
    assert "untold-subscribers" in rules(desk.refused(*EARLY))
    desk.release("2027-03-02")
