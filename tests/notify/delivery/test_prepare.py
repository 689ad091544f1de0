from pathlib import Path

import pytest

from aszf.workflows import delivery
from builder.findings import Refusal
from tests.notify.delivery.campaigns import (
    HEADER,
    TODAY,
    add_release,
    pages_of,
    person,
    prepare,
    send,
    states,
    status,
    subscribers,
    table_of,
    with_baseline,
    write_list,
)

CASES = (Path(__file__).parent / "fixtures" / "routing.txt").read_text("utf-8").split("\n# ")[1:]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.splitlines()[0])
def test_routing(workspace, case):
    _title, *rows, expected = case.strip().splitlines()
    people = [
        dict(zip(HEADER, ["A1", *map(str.strip, row.split(";"))], strict=True)) for row in rows
    ]
    done = prepare(workspace, people)
    (one,) = subscribers(workspace).values()
    assert ["=", one.state, one.variant or "-", *done.causes] == expected.split()


def test_a_list_without_plans_gets_the_general_notice(workspace):
    done = prepare(workspace, [person(1), person(2, plans="telefon")], HEADER[:-1])
    assert done.status.variants == {"all": 2}
    assert [finding.rule for finding in done.findings] == ["no-plans"]


def test_one_subscribers_rows_may_lie_far_apart(workspace, monkeypatch):
    monkeypatch.setattr("notify.delivery.prepare._CHUNK", 7)
    monkeypatch.setattr("notify.delivery.list_loader._CHUNK", 7)
    done = prepare(workspace, [*map(person, range(40)), person(3, plans="tv-alap")])
    assert (done.rows, done.added, done.status.variants) == (41, 40, {"net": 39, "all": 1})


def test_unusable_rows_are_listed_with_row_and_cause(workspace):
    people = [
        person(1),
        person(2, id=""),
        person(3, id="1,23457E+11"),
        person(4, id="U00001"),
        person(5, name="x" * 300),
    ]
    done = prepare(workspace, people)
    expected = [(3, "no-id"), (4, "damaged-id"), (5, "shared-id"), (6, "too-long")]
    assert [(finding.line, finding.rule) for finding in done.findings] == expected
    assert [(int(row["Row"]), row["Cause"]) for row in table_of(done.report)] == expected
    assert (done.status.counts.to_email, done.status.counts.needs_action) == (1, 4)
    assert subscribers(workspace)["U00001"].email == "odon1@posta.example"


def test_many_problems_are_all_in_the_report(workspace):
    people = [*(person(n, plans="régi") for n in range(80)), person(99, id="")]
    done = prepare(workspace, people)
    assert len(done.findings) == 50
    assert done.findings[0].rule == "no-id"
    assert len(table_of(done.report)) == 81


def test_a_corrected_list_adds_the_missing_and_repeats_nobody(workspace, server):
    prepare(workspace, [person(1), person(2, id=""), person(3, email="", street="")])
    send(workspace, server)
    done = prepare(workspace, [person(1, email="uj@posta.example"), *map(person, (2, 3, 4))])
    send(workspace, server)
    assert done.added == 2
    assert sorted(server.recipients) == [f"odon{n}@posta.example" for n in (1, 2, 3, 4)]
    assert set(states(workspace).values()) == {"sent"}


def test_a_supplement_drops_nobody(workspace):
    prepare(workspace, [person(1), person(2, id="")])
    prepare(workspace, [person(3)])
    assert states(workspace) == {"U00001": "email", 3: "action", "U00003": "email"}


def test_a_row_without_id_goes_when_its_list_is_replaced(workspace):
    footer = dict.fromkeys(HEADER, "") | {"id": "Készült: 2027.01.11."}
    assert prepare(workspace, [person(1), footer]).status.counts.needs_action == 1
    assert prepare(workspace, [person(1), footer]).status.counts.needs_action == 1
    assert prepare(workspace, [person(1)]).status.counts.needs_action == 0


def test_a_further_plan_brings_the_changes_that_were_not_sent(workspace, server):
    prepare(workspace, [person(1), person(2, plans="")])
    send(workspace, server)
    done = prepare(workspace, [person(n, plans="net-100; tv-alap") for n in (1, 2)])
    assert done.causes == {"further-notice": 1}
    first = server.message("odon1@posta.example")["Message-ID"]
    assert send(workspace, server).sent == 1
    assert server.message("odon1@posta.example")["Message-ID"] != first
    prepare(workspace, [person(1), person(2)])
    assert send(workspace, server).sent == 0


def test_a_later_list_without_plans_repeats_nobody(workspace, server):
    prepare(workspace, [person(1), person(2, plans="telefon")])
    send(workspace, server)
    prepare(workspace, [person(1), person(2)], HEADER[:-1])
    assert states(workspace) == {"U00001": "sent", "U00002": "unaffected"}


def test_withdrawn_consent_and_a_changed_plan_count_before_sending(workspace):
    prepare(workspace, [person(1), person(2), person(3)])
    done = prepare(
        workspace,
        [person(1, e_notice="nem"), person(2, plans="telefon"), person(3, e_notice="nem", name="")],
    )
    assert list(states(workspace).values()) == ["post", "unaffected", "action"]
    assert done.causes == {"now-unaffected": 1, "no-name": 1}


def test_a_rejected_address_is_tried_again_only_once_corrected(workspace, server):
    server.answers["RCPT", "odon1@posta.example"] = ["550 no such user"]
    prepare(workspace, [person(1)])
    send(workspace, server)
    assert prepare(workspace, [person(1)]).status.counts.to_print == 1
    assert prepare(workspace, [person(1, email="jo@posta.example")]).status.counts.to_email == 1


def test_a_corrected_address_voids_the_printed_letter(workspace):
    prepare(workspace, [person(n, e_notice="nem") for n in (1, 2)])
    delivery.print_letters(workspace, today=TODAY)
    moved = person(2, e_notice="nem", street="Új utca 9.")
    assert prepare(workspace, [person(1, e_notice="nem"), moved]).causes == {"letter-void": 1}
    assert delivery.record_posting(workspace, today=TODAY).letters == 1
    (batch,) = delivery.print_letters(workspace, today=TODAY).batches
    assert "Új utca 9." in pages_of(batch.path)[0]


def test_a_list_that_breaks_halfway_changes_nothing(workspace, tmp_path):
    prepare(workspace, [person(1)])
    path = tmp_path / "lista.csv"
    path.write_bytes(path.read_bytes().replace(b"U00001", b"U7") + b'U8,"Minta,,,,,,\n')
    with pytest.raises(Refusal, match=r"lista.csv:3: .*quotation mark"):
        delivery.prepare_campaign(workspace, subscribers=path, today=TODAY)
    assert states(workspace) == {"U00001": "email"}


def test_a_new_service_needs_no_notice(tmp_path):
    workspace = with_baseline(tmp_path)
    add_release(workspace, required=False)
    assert [finding.rule for finding in prepare(workspace, [person(1)]).findings] == ["no-notice"]
    assert status(workspace).counts.affected == 0


def test_the_baseline_has_no_campaign(tmp_path):
    workspace = with_baseline(tmp_path)
    with pytest.raises(Refusal, match="needs no notice"):
        prepare(workspace, [person(1)])
    assert not workspace.private.exists()


def test_a_first_list_that_is_refused_leaves_no_campaign(workspace, tmp_path):
    path = write_list(tmp_path / "lista.csv", [person(1)])
    path.write_bytes(path.read_bytes() + b'U8,"Minta,,,,,,\n')
    with pytest.raises(Refusal, match="quotation mark"):
        delivery.prepare_campaign(workspace, subscribers=path, today=TODAY)
    assert delivery.outstanding_notices(workspace) is None
    assert prepare(workspace, [person(1)]).added == 1
