import socket
from datetime import timedelta

import pytest
from aiosmtpd.smtp import SMTP, AuthResult

from aszf.workflows import delivery
from builder.findings import Refusal
from notify.delivery.mail import sending
from notify.delivery.mail.server import Server, parse_server
from tests.notify.delivery.campaigns import (
    LAST_DAY,
    history,
    mail_server,
    pages_of,
    person,
    prepare,
    send,
    server_tls,
    states,
    status,
)
from tests.workspaces import run

ONE = "odon1@posta.example"
PASSWORD = "titkos jelszó"


@pytest.fixture(autouse=True)
def three_waiting(workspace):
    prepare(workspace, map(person, (1, 2, 3)))


@pytest.fixture
def credentials(monkeypatch):
    monkeypatch.setenv("ASZF_SMTP_USER", "jogi")
    monkeypatch.setenv("ASZF_SMTP_PASSWORD", PASSWORD)


def accounts(attempts, password=PASSWORD):
    def authenticate(server, session, envelope, mechanism, data):
        attempts.append((mechanism, data.login.decode(), data.password.decode()))
        return AuthResult(success=data.password.decode() == password, handled=False)

    return authenticate


def refused(workspace, server, message):
    with pytest.raises(Refusal, match=message) as raised:
        send(workspace, server)
    assert status(workspace).counts.to_email == 3
    return str(raised.value)


def test_each_message_has_one_recipient_and_its_reply_is_kept(workspace, server):
    assert send(workspace, server).sent == 3
    assert sorted(server.recipients) == [f"odon{n}@posta.example" for n in (1, 2, 3)]
    assert (server.sender, server.greeted_as) == ("ugyfel@proba.example", "[127.0.0.1]")
    (event,) = history(workspace, "U00001")
    assert (event.kind, event.reply) == ("sent", "250 2.0.0 queued as 4F2A")
    assert event.reference == server.message(ONE)["Message-ID"]
    assert send(workspace, server).sent == 0


@pytest.mark.parametrize("command", ["RCPT", "DATA"])
@pytest.mark.parametrize("answer", ["421 closing", "451 try later", "452 full", "drop"])
def test_temporary_failures_are_retried(workspace, server, command, answer):
    server.answers[command, ONE] = [answer, answer]
    assert send(workspace, server, connections=1).sent == len(server.received) == 3
    assert [e.kind for e in history(workspace, "U00001")] == ["deferred", "deferred", "sent"]
    assert server.sessions == (1 if answer.startswith("45") else 3)


@pytest.mark.parametrize("answer", ["421 too busy", "451 try later", "drop"])
def test_a_server_that_stumbles_at_the_sender_is_reconnected(workspace, server, answer):
    server.answers["MAIL", ""] = [answer, answer]
    assert send(workspace, server, connections=1).sent == len(server.received) == 3


def test_a_drop_before_the_acknowledgement_repeats_the_same_message_id(workspace, server):
    server.answers["STORED", ONE] = ["drop"]
    send(workspace, server)
    copies = [content for recipient, content in server.received if recipient == ONE]
    assert len(copies) == 2
    assert len({copy.split(b"\r\n")[1] for copy in copies}) == 1


def test_what_stays_deferred_waits_for_the_next_run(workspace, server):
    server.answers["RCPT", ONE] = ["451 greylisted"] * 4
    arguments = ("--today", "2027-01-11", "notify", "send", "--smtp", server.url)
    assert "did not take 1 of the e-mails" in run(workspace, *arguments, exit_code=1).stderr
    assert states(workspace)["U00001"] == "email"
    run(workspace, *arguments)
    assert len(server.received) == 3


@pytest.mark.parametrize("command", ["RCPT", "DATA"])
def test_a_permanent_rejection_moves_to_post(workspace, server, command):
    server.answers[command, ONE] = ["550 5.1.1 User unknown in relay recipient table"]
    done = send(workspace, server, letters=True)
    assert (done.sent, done.rejected) == (2, 1)
    assert "Minta Ödön 1" in pages_of(done.batches[0].path)[0]


def test_a_rejection_without_postal_address_needs_action(workspace, server):
    prepare(workspace, [person(1, street="")])
    server.answers["RCPT", ONE] = ["550 no such user"]
    assert [finding.rule for finding in send(workspace, server).findings] == ["needs-action"]


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        ("MAIL", "550 5.7.1 not your address"),
        ("RCPT", "554 5.7.1 <{}>: Relay access denied"),
        ("RCPT", "530 5.7.0 Authentication required"),
    ],
)
def test_the_senders_own_fault_moves_nobody_to_post(workspace, server, command, answer):
    for address in ["", *(f"odon{n}@posta.example" for n in (1, 2, 3))]:
        server.answers[command, address] = [answer.format(address)] * 9
    assert "odon" not in refused(workspace, server, "does not take mail from")


def test_a_run_of_rejections_stops_the_send(workspace, server, monkeypatch):
    monkeypatch.setattr(sending, "REJECTIONS_IN_A_ROW", 2)
    server.answers = {("RCPT", f"odon{n}@posta.example"): ["550 5.1.1 no"] for n in (1, 2, 3)}
    with pytest.raises(Refusal, match="2 e-mails in a row"):
        send(workspace, server, connections=1)
    assert list(states(workspace).values()) == ["post", "post", "email"]


def test_a_message_over_the_size_limit_moves_nobody_to_post(workspace):
    with mail_server(data_size_limit=500) as server:
        refused(workspace, server, "552")


def test_a_server_that_stays_down(workspace, server):
    server.answers["MAIL", ""] = ["421 shutting down"] * 99
    refused(workspace, server, "takes no mail now: 421")


def test_a_port_on_which_nothing_listens(workspace):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(Refusal, match="takes no mail now"):
            delivery.send_notices(
                workspace, smtp=f"smtp://127.0.0.1:{unused.getsockname()[1]}", today=LAST_DAY
            )


def test_a_server_that_allows_one_connection(workspace):
    class OneAtATime(SMTP):
        first = None

        async def smtp_EHLO(self, hostname):
            OneAtATime.first = OneAtATime.first or self
            if OneAtATime.first is not self:
                return await self.push("421 too many connections")
            return await super().smtp_EHLO(hostname)

        async def smtp_HELO(self, hostname):
            await self.push("421 too many connections")

    with mail_server(protocol=OneAtATime) as server:
        assert send(workspace, server, connections=3).sent == 3


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("mechanism", ["PLAIN", "LOGIN"])
@pytest.mark.parametrize("implicit", [False, True])
def test_tls_and_login(workspace, tmp_path, monkeypatch, credentials, implicit, mechanism):
    context, trusted = server_tls(tmp_path)
    monkeypatch.setenv("ASZF_SMTP_CA_FILE", str(trusted))
    attempts = []
    options = {"authenticator": accounts(attempts)}
    options |= {"auth_exclude_mechanism": {"PLAIN", "LOGIN"} - {mechanism}}
    if implicit:
        options |= {"implicit_tls": context, "auth_require_tls": False}
    else:
        options |= {"tls_context": context, "require_starttls": True, "auth_required": True}
    with mail_server(**options) as server:
        assert send(workspace, server, connections=1).sent == 3
    assert attempts == [(mechanism, "jogi", PASSWORD)]


def test_a_wrong_password_is_tried_once(workspace, tmp_path, monkeypatch, credentials):
    context, trusted = server_tls(tmp_path)
    monkeypatch.setenv("ASZF_SMTP_CA_FILE", str(trusted))
    attempts = []
    with mail_server(tls_context=context, authenticator=accounts(attempts, "más")) as server:
        assert PASSWORD not in refused(workspace, server, "refused the user name or the password")
    assert len(attempts) == 1


@pytest.mark.parametrize("implicit", [False, True])
@pytest.mark.parametrize("fault", ["self.signed", "mismatch"])
def test_a_bad_certificate(workspace, tmp_path, monkeypatch, credentials, implicit, fault):
    context, trusted = server_tls(tmp_path, "" if fault == "mismatch" else "127.0.0.1")
    if fault == "mismatch":
        monkeypatch.setenv("ASZF_SMTP_CA_FILE", str(trusted))
    attempts = []
    options = {"implicit_tls" if implicit else "tls_context": context, "auth_require_tls": False}
    with mail_server(authenticator=accounts(attempts), **options) as server:
        refused(workspace, server, f"is not trusted: .*{fault}")
    assert attempts == server.received == []


@pytest.mark.parametrize("scheme", ["smtp", "smtp+plain"])
def test_credentials_never_travel_in_plain_text(workspace, credentials, scheme):
    attempts = []
    with mail_server(authenticator=accounts(attempts), auth_require_tls=False) as server:
        server.url = server.url.replace("smtp", scheme)
        refused(workspace, server, "the password was not sent")
    assert attempts == []


def test_plain_text_to_another_machine_must_be_asked_for(workspace, server, monkeypatch):
    monkeypatch.setattr(Server, "on_this_machine", False)
    refused(workspace, server, "offers no STARTTLS")
    server.url = server.url.replace("smtp", "smtp+plain")
    assert send(workspace, server).sent == 3


@pytest.mark.parametrize(
    "url",
    [
        *("", "posta.example:25", "http://posta.example:25", "smtp://", "smtp://posta.example:x"),
        *("smtp://posta.example:99999", "smtp://jogi:titok@posta.example", "smtp://a..example"),
    ],
)
def test_unreadable_urls_are_refused_without_echo(url):
    with pytest.raises(Refusal, match="smtp-url") as raised:
        parse_server(url, {})
    assert "titok" not in str(raised.value)


def test_urls():
    servers = [parse_server(url, {}) for url in ("smtps://posta.example", "smtp://[::1]:25/")]
    assert [(str(one), one.on_this_machine) for one in servers] == [
        ("posta.example:465", False),
        ("[::1]:25", True),
    ]


def test_the_rate_limit_spaces_messages_over_all_connections(workspace, server, monkeypatch):
    turns = []
    take_turn = sending._SendingRun._rate_delay
    monkeypatch.setattr(sending, "monotonic", lambda: 100.0)
    monkeypatch.setattr(
        sending._SendingRun, "_rate_delay", lambda run: turns.append(take_turn(run)) or 0
    )
    send(workspace, server, connections=3, rate=0.5)
    assert sorted(turns) == [0, 2, 4]


def test_a_run_stops_when_the_last_day_ends(workspace, server, monkeypatch):
    evening = sending.now().replace(LAST_DAY.year, LAST_DAY.month, LAST_DAY.day)
    monkeypatch.setattr("builder.law.deadlines.now", lambda: evening)
    monkeypatch.setattr(sending, "now", lambda: evening + timedelta(len(server.received) // 2))
    with pytest.raises(Refusal, match="late-notice"):
        send(workspace, server, connections=1, today=None)
    assert list(states(workspace).values()) == ["sent", "sent", "email"]


def test_a_test_send_records_nothing(workspace, server):
    run(workspace, "notify", "send", "--smtp", server.url, "--test", "jogi@proba.example")
    assert server.recipients == ["jogi@proba.example"] * 3
    assert server.message("jogi@proba.example")["To"] == "Minta Anna <jogi@proba.example>"
    assert status(workspace).counts.to_email == 3
