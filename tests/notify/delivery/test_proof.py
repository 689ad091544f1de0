import hashlib
from datetime import date, timedelta

from aszf.workflows import delivery
from builder.law import deadlines
from tests.notify.delivery.campaigns import (
    LAST_DAY,
    TODAY,
    attachment,
    bounce,
    pages_of,
    person,
    prepare,
    proof_text,
    released,
    send,
    table_of,
)
from tests.workspaces import run

NET = hashlib.sha256(attachment("net")).hexdigest()


def test_an_email_with_its_hash_reply_and_deadline(workspace, server, monkeypatch):
    morning = deadlines.now().replace(2027, 1, 11, 9, 30, 5)
    for module in ("builder.law.deadlines", "notify.delivery.mail.sending"):
        monkeypatch.setattr(f"{module}.now", lambda: morning)
    prepare(workspace, [person(1)])
    send(workspace, server, today=None)
    text = proof_text(workspace, "U00001")
    for words in (
        *("Minta Ödön 1", "odon1@posta.example", "2027. január 11. 09:30:05", "queued as 4F2A"),
        *("A felmondás határideje 2027. február 25.", "Határidőben igen", "a feladás napján"),
    ):
        assert words in text
    assert NET in text.replace(" ", "")
    assert server.message("odon1@posta.example")["Message-ID"] in text.replace(" ", "")
    assert "eltérő napot" not in text


def test_the_45_days_run_from_the_letter_that_followed_a_bounce(tmp_path, server):
    workspace = released(tmp_path, "post_receipt_days = 3")
    prepare(workspace, [person(1)])
    send(workspace, server)
    (tmp_path / "r.eml").write_bytes(bounce(server.received[0][1], "odon1@posta.example"))
    delivery.read_bounces(workspace, reports=[tmp_path / "r.eml"], today=TODAY)
    assert "még nem kapta meg" in proof_text(workspace, "U00001")
    delivery.print_letters(workspace, today=TODAY)
    delivery.record_posting(workspace, today=date(2027, 1, 24), receipt="EF-17")
    text = proof_text(workspace, "U00001")
    # Received on 27 January; the 45th day is Saturday 13 March, and the 15th is a holiday.
    for words in ("határideje 2027. március 16.", "követő 3. napon", "EF-17", "visszaérkezett"):
        assert words in text
    assert "még nem kapta meg" not in text


def test_a_proof_hides_nothing(workspace, server):
    prepare(workspace, [person(1, name="王 #x", plans="tv-alap")])
    send(workspace, server, today=LAST_DAY + timedelta(1), late=True)
    run(workspace, "--today", TODAY, "archive", "withdraw", "--effective", "2027-03-01")
    text = proof_text(workspace, "U00001")
    for words in ("nem, késve", "visszavonta", "eltérő napot", "[U+738B] #x", "nincs felmondási"):
        assert words in text


def test_the_whole_campaign(workspace, server):
    people = [person(1, name="=1+1"), person(2, e_notice="nem"), person(3, id="")]
    prepare(workspace, [*people, person(4, plans="telefon")])
    send(workspace, server, letters=True)
    delivery.record_posting(workspace, today=TODAY)
    proof = delivery.write_proof(workspace)
    text = " ".join(pages_of(proof.path))
    for words in ("Érintett előfizetők 3", "1 érintett előfizető még nem", "Minta Ödön 2", NET):
        assert words in text
    assert hashlib.sha256(proof.table.read_bytes()).hexdigest() in text.replace(" ", "")
    columns = ("Név", "Mód", "A megküldés napja", "A felmondás határideje")
    assert [tuple(row[column] for column in columns) for row in table_of(proof.table)] == [
        ("Minta Ödön 3", "", "", ""),
        ("'=1+1", "e-mail", "2027-01-11", "2027-02-25"),
        ("Minta Ödön 2", "postai levél", "2027-01-11", "2027-03-02"),
    ]


def test_a_large_campaign_names_its_subscribers_in_the_table_only(workspace, monkeypatch):
    monkeypatch.setattr("notify.delivery.proof.campaign.MOST_NAMED", 2)
    prepare(workspace, map(person, range(3)))
    proof = delivery.write_proof(workspace)
    assert "Minta Ödön" not in " ".join(pages_of(proof.path))
    assert len(table_of(proof.table)) == 3
