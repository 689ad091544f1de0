"""Withdrawing, holding and pruning."""

import pytest

from archive.store.archive import event_now
from tests.archive.shelves import day, shelve, stock, tree
from tests.workspaces import run, run_json


def on(today, root, *words, exit_code=0):
    return run_json(root, "--today", today, "archive", *words, exit_code=exit_code)


def states(root, today):
    return [version["state"] for version in on(today, root, "list")["versions"]]


def rules(result):
    return [finding["rule"] for finding in result["findings"]]


def test_a_withdrawn_release_stays_on_record_and_frees_its_date(tmp_path):
    archive = stock(tmp_path, "2090-01-01", "2090-06-01")
    on("2090-05-31", tmp_path, "withdraw", "--effective", "2090-06-01", "--reason", "Elírás")
    assert archive.latest().effective_from == day("2090-01-01")
    assert archive.in_force(day("2090-06-01")).effective_to is None
    assert archive.events()[-1].reason == "Elírás"
    again = shelve(archive, "2090-06-01")
    assert again.path.name == "2090-06-01_2"
    assert archive.in_force(day("2090-06-01")) == again
    assert states(tmp_path, "2090-06-01") == ["public", "withdrawn", "in-force"]
    verified = run_json(tmp_path, "archive", "verify")
    assert (verified["archives"][0]["versions"], verified["findings"]) == (3, [])


@pytest.mark.parametrize(
    ("today", "effective", "rule"),
    [
        ("2090-09-01", "2090-09-01", "in-force"),
        ("2090-05-01", "2090-06-01", "later-release"),
        ("2090-05-01", "2090-06-02", "no-version"),
    ],
)
def test_what_cannot_be_withdrawn(tmp_path, today, effective, rule):
    stock(tmp_path, "2090-01-01", "2090-06-01", "2090-09-01")
    before = tree(tmp_path)
    assert rules(on(today, tmp_path, "withdraw", "--effective", effective, exit_code=1)) == [rule]
    assert tree(tmp_path) == before


def test_a_backdated_withdrawal_shows_for_ever(tmp_path, real_day):
    real_day("2020-01-01")
    stock(tmp_path, "2020-01-01", "2020-06-01")
    real_day("2020-06-01")
    withdrawn = on("2020-05-01", tmp_path, "withdraw", "--effective", "2020-06-01")
    assert rules(withdrawn) == rules(run_json(tmp_path, "archive", "verify")) == ["judged-day"]


def test_today_cannot_go_back_behind_a_day_that_the_ledger_has_seen(tmp_path):
    stock(tmp_path, "2020-01-01", "2020-06-01")
    run(tmp_path, "archive", "hold")
    refused = on("2020-05-01", tmp_path, "withdraw", "--effective", "2020-06-01", exit_code=1)
    assert rules(refused) == ["in-force"]


def test_a_mistyped_future_day_does_not_block_later_withdrawals(tmp_path):
    archive = stock(tmp_path, "2090-01-01", "2090-06-01")
    on("2099-01-01", tmp_path, "hold")
    on("2090-05-01", tmp_path, "withdraw", "--effective", "2090-06-01")
    assert archive.releases()[1].withdrawn


def test_prune_only_lists_without_yes(tmp_path):
    stock(tmp_path, "2010-01-01", "2011-01-01")
    before = tree(tmp_path)
    output = run(tmp_path, "archive", "prune").stdout
    assert "2010-01-01  2010-12-31  may be pruned" in output
    assert "--yes" in output
    assert tree(tmp_path) == before


def test_prune_leaves_the_dates_and_hashes_on_record(tmp_path):
    archive = stock(tmp_path, "2010-01-01", "2011-01-01", "2090-01-01")
    old = archive.releases()[0]
    assert rules(run_json(tmp_path, "archive", "prune", "--yes")) == []
    assert not old.path.exists()
    record = archive.events()[-1]
    assert (record.event, record.effective_to) == ("prune", day("2010-12-31"))
    assert record.files == old.hashes
    assert states(tmp_path, "2030-01-01") == ["pruned", "in-force", "pending"]
    assert run_json(tmp_path, "archive", "verify")["findings"] == []
    shown = run_json(tmp_path, "archive", "show", "--at", "2010-06-01", exit_code=1)
    assert rules(shown) == ["pruned"]
    assert run_json(tmp_path, "archive", "prune", "--yes")["versions"] == []


def test_a_mistyped_year_prunes_only_what_is_really_due(tmp_path, real_day):
    real_day("2026-12-20")
    archive = stock(tmp_path, "2010-01-01", "2026-01-01", "2027-03-01")
    listed = on("2062-12-20", tmp_path, "prune")
    assert (len(listed["versions"]), rules(listed)) == (2, ["not-due", "not-due"])
    pruned = on("2062-12-20", tmp_path, "prune", "--yes")
    assert (pruned["versions"], rules(pruned)) == ([], ["not-due", "not-due"])
    real_day("2031-01-01")
    pruned = on("2062-12-20", tmp_path, "prune", "--yes")
    assert [version["effective_from"] for version in pruned["versions"]] == ["2010-01-01"]
    assert "must be kept until 2032-02-28" in pruned["findings"][0]["message"]
    assert [one.path.exists() for one in archive.releases()] == [False, True, True]


@pytest.mark.parametrize(
    ("real", "today", "count"),
    [
        ("2032-02-28", "2062-01-01", 0),
        ("2032-02-29", "2062-01-01", 1),
        ("2040-01-01", "2030-01-01", 0),
    ],
)
def test_both_clocks_must_allow_a_deletion(tmp_path, real_day, real, today, count):
    stock(tmp_path, "2026-01-01", "2027-03-01")
    real_day(real)
    assert len(on(today, tmp_path, "prune", "--yes")["versions"]) == count


def test_a_backdated_withdrawal_does_not_shorten_the_keeping_period(tmp_path, real_day):
    real_day("2015-01-01")
    archive = stock(tmp_path, "2015-01-01", "2015-06-01")
    real_day("2026-12-20")
    on("2015-05-01", tmp_path, "withdraw", "--effective", "2015-06-01")
    assert rules(run_json(tmp_path, "archive", "prune", "--yes")) == ["not-due"]
    assert archive.releases()[1].path.exists()
    real_day("2031-12-21")
    assert len(run_json(tmp_path, "archive", "prune", "--yes")["versions"]) == 1


def test_an_early_deletion_by_an_older_version_shows_for_ever(tmp_path):
    archive = stock(tmp_path, "2080-01-01", "2081-01-01")
    with archive.lock():
        archive.storage.commit(event_now("prune", day("2090-01-01"), "2080-01-01"))
        archive.storage.discard("2080-01-01")
    assert rules(run_json(tmp_path, "archive", "verify")) == ["judged-day"]


def test_a_bag_with_a_users_file_is_not_pruned(tmp_path):
    old = stock(tmp_path, "2010-01-01", "2011-01-01").releases()[0]
    old.file("desktop.ini").write_bytes(b"")
    (letter := old.file("aláírt levél.pdf")).write_bytes(b"signed")
    (finding,) = run_json(tmp_path, "archive", "prune", "--yes")["findings"]
    assert (finding["rule"], tmp_path / finding["file"]) == ("foreign-file", letter)
    letter.rename(tmp_path / letter.name)
    run(tmp_path, "archive", "prune", "--yes")
    assert not old.path.exists()


def test_a_withdrawn_release_is_kept_five_years_too(tmp_path):
    stock(tmp_path, "2090-01-01", "2090-06-01")
    on("2090-05-01", tmp_path, "withdraw", "--effective", "2090-06-01")
    assert states(tmp_path, "2095-06-01") == ["in-force", "withdrawn"]
    assert states(tmp_path, "2095-06-02") == ["in-force", "prunable"]


def test_a_hold_bars_pruning_until_every_dispute_has_ended(tmp_path):
    stock(tmp_path, "2010-01-01", "2011-01-01", "2012-01-01")
    for case in ("P-1", "P-2", "P-2"):
        run(tmp_path, "archive", "hold", "--at", "2010-07-15", "--reason", case)
    run(tmp_path, "archive", "prune", "--yes")
    assert states(tmp_path, "2030-01-01") == ["kept", "pruned", "in-force"]
    assert ": P-1; held since" in run(tmp_path, "archive", "list").stdout
    lift = ("archive", "hold", "--lift", "--at", "2010-01-01")
    assert '"P-1", "P-2"' in run(tmp_path, *lift, exit_code=1).stderr
    run(tmp_path, *lift, "--reason", "P-1")
    assert states(tmp_path, "2030-01-01")[0] == "kept"
    run(tmp_path, *lift)
    assert states(tmp_path, "2030-01-01")[0] == "prunable"
    assert "no such hold" in run(tmp_path, *lift, exit_code=1).stderr


def test_a_general_hold_covers_later_versions(tmp_path):
    archive = stock(tmp_path, "2010-01-01")
    run(tmp_path, "archive", "hold")
    for effective in ("2011-01-01", "2012-01-01"):
        shelve(archive, effective)
    assert run_json(tmp_path, "archive", "prune", "--yes")["versions"] == []
    run(tmp_path, "archive", "hold", "--lift")
    assert len(run_json(tmp_path, "archive", "prune", "--yes")["versions"]) == 2
