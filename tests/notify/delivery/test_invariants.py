import logging
import random
from collections import Counter

import pytest

from aszf.workflows import delivery
from tests.notify.delivery.campaigns import (
    TODAY,
    attachment,
    bounce,
    pages_of,
    person,
    prepare,
    send,
    states,
    status,
    table_of,
    write_list,
)
from tests.workspaces import PROVIDER, edit, make_workspace, run

NEEDS = {"net-100": {"net"}, "TV Alap": {"tv"}, "telefon": set(), "régi": {"all"}, "": {"all"}}
FAULTS = [{}] * 4 + [
    {"e_notice": "nem"},
    {"email": "x"},
    {"street": ""},
    {"name": "王"},
    {"id": ""},
]
ANSWERS = [[]] * 4 + [
    ["550 no such user"],
    ["451 later"],
    ["421 bye"],
    ["drop"],
    ["451 later"] * 99,
]


@pytest.mark.parametrize("seed", range(4))
def test_every_affected_subscriber_is_sent_posted_or_listed(workspace, server, tmp_path, seed):
    """Judged by what the server got and what stands on paper."""
    chance = random.Random(seed)
    plans = {n: chance.sample(sorted(NEEDS), chance.randint(1, 2)) for n in range(60)}
    paper, returned = [], set()
    for _round in range(2):
        faults = {n: chance.choice(FAULTS) | chance.choice(FAULTS) for n in plans}
        rows = [person(n, plans=plan, **faults[n]) for n in plans for plan in plans[n]]
        chance.shuffle(rows)
        prepare(workspace, rows)
        server.answers = {("RCPT", person(n)["email"]): [*chance.choice(ANSWERS)] for n in plans}
        batches = send(workspace, server, letters=True).batches
        for recipient, content in chance.sample(server.received, 3):
            (tmp_path / "r.eml").write_bytes(bounce(content, recipient))
            delivery.read_bounces(workspace, reports=[tmp_path / "r.eml"], today=TODAY)
            returned.add(recipient)
        batches += delivery.print_letters(workspace, waiting=True, today=TODAY).batches
        delivery.record_posting(workspace, today=TODAY)
        paper += [page for batch in batches for page in pages_of(batch.path)]

    listed = table_of(delivery.list_subscribers(workspace))
    stuck = [row for row in listed if row["State"] == "needs action" and row["Cause"]]
    for n in plans:
        needs, one = set().union(*(NEEDS[plan] for plan in plans[n])), person(n)
        got = [v for v in ("net", "tv", "all") for p in paper if one["id"] in p and f"({v})" in p]
        if one["email"] in set(server.recipients) - returned:
            pdf = next(server.message(one["email"]).iter_attachments()).get_content()
            got += [v for v in ("net", "tv", "all") if pdf == attachment(v)]
        assert len(got) <= (1 if needs else 0)
        own_rows = {
            str(line)
            for line, row in enumerate(rows, 2)
            if row == person(n, plans=row["plans"], **faults[n])
        }
        is_listed = any(row["Row"] in own_rows for row in stuck)
        assert "all" in got or needs <= set(got) or is_listed
    counts, tally = status(workspace).counts, Counter(row["State"] for row in listed)
    assert counts.outstanding == counts.needs_action == len(stuck)
    assert (counts.sent, counts.posted) == (tally["sent by e-mail"], tally["posted"])
    assert counts.affected == counts.sent + counts.posted + counts.needs_action


def test_no_personal_data_leaves_the_private_folder(tmp_path, server, caplog):
    """Checked over a real release, every command and the site."""
    caplog.set_level(logging.DEBUG)
    clauses = "# Díjak {#dijak}\n\nA hibát 72 órán belül elhárítjuk.\n"
    provider = PROVIDER + "\n[document]\nlibrary = false\n"
    files = {"providers/proba/provider.toml": provider, "providers/proba/clauses/a.md": clauses}
    workspace = make_workspace(tmp_path / "munka", files=files)
    shown = []

    def aszf(*arguments, exit_code=0):
        shown.append(run(workspace, "--today", TODAY, *arguments, exit_code=exit_code).output)

    def outside():
        found = (path for path in workspace.root.rglob("*") if path.is_file())
        return {path: path.read_bytes() for path in found if workspace.private not in path.parents}

    aszf("release", "-p", "proba", "--effective", "2027-01-11")
    edit(workspace.provider_folder("proba") / "clauses" / "a.md", "72", "96")
    aszf("release", "-p", "proba", "--effective", "2027-03-01")
    aszf("site")
    before = outside()

    faults = [{}, {}, {}, {"e_notice": "nem"}, {"email": "odon@"}, {"id": ""}, {"e_notice": "Ödön"}]
    people = [person(n, **fault) | {"plans": ""} for n, fault in enumerate(faults)]
    path = write_list(tmp_path / "lista.csv", people)
    server.answers["RCPT", "odon1@posta.example"] = ["550 <odon1@posta.example> unknown"]
    server.answers["RCPT", "odon2@posta.example"] = ["554 <odon2@posta.example>: Relay denied"]
    for form in ("text", "json"):
        aszf("notify", "prepare", "-p", "proba", "--subscribers", path, "--format", form)
        aszf("notify", "send", "-p", "proba", "--format", form)
    aszf("notify", "send", "--smtp", server.url, "--connections", "1", exit_code=1)
    aszf("notify", "send", "--smtp", server.url)
    (tmp_path / "r.eml").write_bytes(bounce(server.received[0][1], "odon0@posta.example"))
    aszf("notify", "bounces", tmp_path / "r.eml")
    aszf("notify", "letters")
    aszf("notify", "posted", "--date", "2027.01.11.")
    for form in ("text", "json"):
        aszf("notify", "status", "--list", "--format", form)
        aszf("notify", "proof", "--subscriber", "U00000", "--format", form)
    aszf("notify", "proof")
    aszf("notify", "purge")
    aszf("site")
    aszf("archive", "verify")

    assert Counter(states(workspace).values()) == {"sent": 1, "posted": 5, "action": 1}
    archived = next(workspace.archive.rglob("notices/*/notice.pdf")).read_bytes()
    assert next(server.message("odon2@posta.example").iter_attachments()).get_content() == archived
    assert "96" in pages_of(status(workspace).path / "letters" / "batch-0001.pdf")[0]
    after = outside()
    shown.append(after.pop(workspace.archive / ".campaigns/proba/2027-03-01.json").decode())
    assert after == before
    # "mail.log" is the test server's own log.
    logged = [record.getMessage() for record in caplog.records if record.name != "mail.log"]
    for trace in ("Ödön", "odon", "Kitalált", "Mintafalva", "U0000"):
        assert trace not in "".join([*shown, *logged])
