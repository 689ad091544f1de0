import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from builder.merge.checking import mismatched_changes
from builder.merge.keys import merge_keys
from builder.merge.lines import merge_lines
from builder.merge.trees import merge_trees
from tests.workspaces import document_of

LINES = st.lists(st.sampled_from(["", "a", "b", "c", "d"]), max_size=8)


@given(LINES, LINES)
def test_one_sides_edit_or_the_same_on_both_sides_is_the_result(base, edited):
    for ours, theirs in ((base, edited), (edited, base), (edited, edited)):
        assert merge_lines(base, ours, theirs) == (edited, [])


@pytest.mark.parametrize(
    ("ours", "theirs", "merged", "conflicts"),
    [
        ("Abc", "aBc", "ABc", []),
        ("ABc", "abC", "ABC", []),
        ("axbc", "aybc", "axybc", []),
        ("ac", "abxc", "axc", []),
        ("aXc", "aYc", "aXc", [1]),
        ("ac", "aYc", "ac", [1]),
        ("a", "abxc", "a", [2]),
    ],
)
def test_lines(ours, theirs, merged, conflicts):
    assert merge_lines("abc", ours, theirs) == (list(merged), conflicts)


PLANS = "# Árak\n[plans.a]\nmonthly = { tv = 1, internet = 2 } # bruttó\n\n[plans.b]\nname = 'B'\n"


def test_keys_of_one_line_are_merged_and_comments_stay():
    text, conflicts = merge_keys(PLANS, PLANS.replace("= 1", "= 5"), PLANS.replace("= 2", "= 7"))
    assert (text, conflicts) == (PLANS.replace("= 1", "= 5").replace("= 2", "= 7"), [])


def test_a_key_that_both_sides_add_at_different_places_is_kept_once():
    ours, theirs = PLANS + "closed = true\n", PLANS.replace("name", "closed = true\nname")
    text, conflicts = merge_keys(PLANS, ours, theirs)
    assert (tomllib.loads(text), conflicts) == (tomllib.loads(ours), [])


@pytest.mark.parametrize(
    ("ours", "key"),
    [(PLANS.replace("'B'", "'X'"), "plans.b.name"), (PLANS.split("[plans.b]")[0], "plans.b.name")],
)
def test_a_key_that_both_sides_change_is_a_conflict(ours, key):
    assert merge_keys(PLANS, ours, PLANS.replace("'B'", "'Y'"))[1] == [key]


def test_files_come_and_go_and_conflicts_are_named():
    base = {
        "a.md": b"# C\xc3\xadm {#c}\n\nx\n",
        "gone.md": b"1",
        "logo.png": b"1",
        "edited.md": b"1",
    }
    ours = {
        "a.md": base["a.md"].replace(b"x", b"y"),
        "gone.md": b"1",
        "logo.png": b"2",
        "edited.md": b"2",
    }
    theirs = {"a.md": base["a.md"].replace(b"x", b"z"), "new.md": b"1", "logo.png": b"3"}
    merged, conflicts = merge_trees(base, ours, theirs)
    assert sorted(merged) == ["a.md", "edited.md", "logo.png", "new.md"]
    assert [one.subject for one in conflicts] == ["Cím", "edited.md", "logo.png"]
    assert conflicts[0].origin.line == 3


def test_a_change_is_the_same_under_other_numbers_but_not_at_another_place():
    def terms(*titles):
        return document_of("".join(f"# {title}\n\nLásd a(z) [@a] pontot.\n\n" for title in titles))

    meant = terms("X", "A", "B"), terms("X", "A", "Új", "B")
    assert mismatched_changes(meant, (terms("A", "B"), terms("A", "Új", "B"))) == []
    assert mismatched_changes(meant, (terms("A", "B"), terms("A", "B", "Új"))) == ["3. Új"]
    assert mismatched_changes(meant, (terms("A", "B"), terms("X", "A", "Új", "B"))) == ["1. X"]
