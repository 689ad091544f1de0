"""Withdrawing a release, and reinstating it."""

from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from archive.store import Archive
from aszf.cli import cli
from aszf.commands import archive as commands
from builder.resolve import terms
from tests.aszf.pending.desk import NEW_PLAN, OFFICE, REPLY, messages, rules

WITHDRAW = ("archive", "withdraw", "--effective", "2027-03-01")
REINSTATE = ("archive", "reinstate", "--effective", "2027-03-01")


def test_it_says_beforehand_who_was_told_and_whether_the_date_can_be_had_again(raised):
    assert raised.withdraw("2027-03-01", "--dry-run")["told"] is None
    raised.notify()
    head = raised.archive.head()
    foreseen = raised.withdraw("2027-03-01", "--dry-run")
    assert (foreseen["told"], foreseen["announce_by"]) == (1, "2027-01-30")
    raised.today = "2027-01-31"
    screen = raised.screen(*WITHDRAW, "--dry-run")
    assert "told of it: 1" in screen and "too late to announce" in screen
    assert raised.archive.head() == head


@pytest.mark.parametrize(("answer", "withdrawn"), [("n", False), ("y", True)])
def test_it_asks_on_a_terminal(raised, monkeypatch, answer, withdrawn):
    monkeypatch.setattr(
        commands, "sys", SimpleNamespace(stdin=SimpleNamespace(isatty=lambda: True))
    )
    words = ["-C", str(raised.workspace.root), "--today", raised.today, *WITHDRAW]
    screen = CliRunner().invoke(cli, words, input=f"{answer}\n").output
    assert screen.index("can still take effect") < screen.index("Withdraw it?")
    assert raised.archive.bag("2027-03-01").withdrawn == withdrawn


def test_it_writes_the_papers_and_the_edits_stay_in_the_sources(raised):
    raised.notify()
    raised.run(
        "archive", "record", "filed", "--effective", "2027-03-01", "--reference", "PP/1/2027"
    )
    result = raised.withdraw("2027-03-01")
    assert "leaves the edits in aszf_source" in messages(result)
    notice = Path(result["path"], "notice.txt").read_text("utf-8")
    assert "2027. január 10-én kiadott" in notice and "2027. március 1-jei" in notice
    assert "nem lép hatályba" in notice and "Alap 100" in notice
    assert "PP/1/2027" in Path(result["path"], "nmhh/cover-letter.docx").read_text("utf-8")
    assert "5 250 Ft" in raised.text("2027-03-01")
    assert "withdrawal-untold" in rules(raised.status())
    raised.edit(*REPLY)
    assert "announces again" in messages(raised.release("2027-04-01", "--dry-run"))


def test_reinstating_gives_back_the_date_the_notice_and_the_campaign(raised):
    raised.notify()
    text = raised.text("2027-03-01")
    raised.today = "2027-02-20"
    folder = Path(raised.withdraw("2027-03-01")["path"])
    assert "withdrawn-edits" not in rules(raised.reinstate("2027-03-01"))
    assert raised.text("2027-03-01") == text
    assert [one.path.name for one in raised.archive.versions()] == ["2027-01-01", "2027-03-01"]
    assert (raised.status()["notices"], rules(raised.status())) == ([], ["old-list"])
    assert not (folder / "notice.pdf").exists()
    assert rules(raised.refused(*REINSTATE)) == ["no-version"]


def test_reinstating_warns_of_undone_edits_and_of_a_notice_that_never_went_out(raised):
    raised.withdraw("2027-03-01")
    raised.edit("plans", "internet = 6300 }", "internet = 5250 }")
    raised.today = "2027-02-20"
    assert {"withdrawn-edits", "late-notice"} <= {*rules(raised.reinstate("2027-03-01"))}


def test_it_cannot_be_undone_once_subscribers_were_told(raised):
    raised.notify()
    raised.withdraw("2027-03-01")
    raised.run("archive", "record", "withdrawal-told", "--effective", "2027-03-01")
    assert "withdrawal-untold" not in rules(raised.status())
    assert rules(raised.refused(*REINSTATE)) == ["withdrawal-told"]


def test_it_cannot_be_undone_once_the_date_has_come(raised):
    raised.withdraw("2027-03-01")
    raised.today = "2027-03-01"
    assert rules(raised.refused(*REINSTATE)) == ["in-force"]


def test_it_cannot_be_undone_once_its_edits_were_released_again(raised):
    raised.withdraw("2027-03-01")
    raised.release("2027-04-01")
    assert "later-release" in rules(raised.refused(*REINSTATE))


def test_later_versions_lose_an_interim_release_and_get_it_back(raised):
    before = raised.text("2027-03-01")
    raised.edit(*REPLY)
    raised.release("2027-02-15")
    both = raised.text("2027-03-01")
    result = raised.withdraw("2027-02-15")
    assert [one["state"] for one in result["versions"]] == ["withdrawn", "pending"]
    assert (raised.text("2027-02-20"), raised.text("2027-03-01")) == (
        raised.text("2027-01-01"),
        before,
    )
    assert "öt napon" not in Path(result["path"], "nmhh/aszf-2027-03-01.pdf").read_text("utf-8")
    assert [one["release"] for one in raised.status()["notices"]] == ["2027-03-01"]
    raised.reinstate("2027-02-15")
    assert raised.text("2027-03-01") == both and "öt napon" in raised.text("2027-02-15")


def test_a_release_that_was_consolidated_again_is_withdrawn_whole(raised):
    raised.edit(*NEW_PLAN)
    raised.release(raised.today)
    raised.withdraw("2027-03-01")
    assert [one.path.name for one in raised.archive.versions()] == ["2027-01-01", "2027-01-10"]
    raised.reinstate("2027-03-01")
    assert "Új" in raised.text("2027-03-01") and "5 250" not in raised.text("2027-03-01")
    assert raised.status()["unreleased_changes"] == 0


def test_what_another_release_builds_on_is_refused_with_a_way_forward(raised):
    raised.edit("plans", "internet = 6300 }", "internet = 7000 }")
    raised.release("2027-04-01")
    said = messages(raised.refused(*WITHDRAW))
    assert "plans.alap.monthly.internet" in said and "(2027-04-01)" in said
    raised.withdraw("2027-04-01")
    raised.withdraw("2027-03-01")
    assert "later-release" in rules(
        raised.refused("archive", "reinstate", "--effective", "2027-04-01")
    )
    raised.reinstate("2027-03-01")
    raised.reinstate("2027-04-01")
    assert "7 000 Ft" in raised.text("2027-04-01")


@pytest.mark.parametrize(("name", "left"), [("2027-03-01", "rise"), ("2027-03-01/1", "office")])
def test_one_of_two_releases_for_a_date(raised, name, left):
    raised.edit(*OFFICE)
    raised.release("2027-03-01")
    assert "still-announced" in rules(raised.withdraw(name))
    text = raised.text("2027-03-01")
    assert ("5 250" not in text, "Minta téren" in text) == (left == "rise", left == "office")
    raised.reinstate("2027-03-01")
    assert raised.status()["unreleased_changes"] == 0


def test_a_withdrawal_lets_in_no_correction_of_an_older_tools_reading(raised, monkeypatch):

    raised.edit(*REPLY)
    raised.release("2027-04-01")
    read = terms.read_source
    monkeypatch.setattr(terms, "read_source", lambda *names: read(*names).replace(*OFFICE[1:]))
    assert "Általános rész" in messages(raised.refused(*WITHDRAW))
    result = raised.release("2027-02-15")
    assert "corrected-reading" in rules(result)
    assert [one["id"] for one in result["changes"]] == ["altalanos"]


@pytest.mark.parametrize("words", [("release", "--effective", "2027-02-15"), WITHDRAW, REINSTATE])
def test_a_command_that_was_cut_off_just_after_its_entry_is_not_done_twice(
    raised, words, monkeypatch
):
    raised.edit(*OFFICE)
    raised.release("2027-03-01")
    raised.edit(*REPLY)
    if words == REINSTATE:
        raised.withdraw("2027-03-01")
        raised.withdraw("2027-03-01")
    first, head = raised.run(*words), raised.archive.head()
    lock = Archive.lock

    @contextmanager
    def abandoned(archive):
        with lock(archive):
            yield True

    monkeypatch.setattr(Archive, "lock", abandoned)
    assert raised.run(*words) | {"findings": []} == first | {"findings": []}
    assert raised.archive.head() == head
