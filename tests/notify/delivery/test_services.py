"""Microsoft 365 and Gmail: logging in with a token, and keeping to their limits."""

import base64
import os
import shlex
import subprocess
import sys
from contextlib import contextmanager
from datetime import timedelta

import pytest
from aiosmtpd.smtp import SMTP

from aszf.workflows.delivery import sending
from builder.findings import Refusal
from builder.settings.load import load_provider
from notify.delivery.mail.limits import MailLimits, mail_limits_of
from notify.delivery.mail.sending import SendCounts
from tests.notify.delivery.campaigns import (
    TODAY,
    mail_server,
    person,
    prepare,
    released,
    send,
    server_tls,
    status,
)
from tests.workspaces import run

USER = "jogi@proba.example"


@pytest.fixture
def service(workspace, tmp_path, monkeypatch):
    """Opens a mock that takes the tokens in `valid`, and fails as Gmail does, with a challenge."""
    prepare(workspace, map(person, (1, 2, 3)))
    context, trusted = server_tls(tmp_path)
    monkeypatch.setenv("ASZF_SMTP_CA_FILE", str(trusted))
    monkeypatch.setenv("ASZF_SMTP_USER", USER)

    @contextmanager
    def open_service(*valid, failure="535 5.7.3 Authentication unsuccessful", **options):
        attempts = []

        class Service(SMTP):
            async def auth_XOAUTH2(self, *_unused):
                raise AssertionError("only here to be offered")

            async def smtp_AUTH(self, argument):
                mechanism, _space, response = argument.partition(" ")
                if not response:
                    await self.push("334 ")
                    response = await self._reader.readline()
                attempts.append(base64.b64decode(response).decode())
                if attempts[-1] in [f"user={USER}\1auth=Bearer {one}\1\1" for one in valid]:
                    return await self.push("235 2.7.0 Accepted")
                if mechanism == "XOAUTH2":
                    await self.push("334 e30=")
                    assert await self._reader.readline() == b"\r\n"
                return await self.push(failure)

        with mail_server(protocol=Service, **{"tls_context": context} | options) as server:
            server.attempts = attempts
            yield server

    return open_service


@pytest.fixture
def token_command(tmp_path, monkeypatch):
    def set_command(code):
        script = tmp_path / "token szerző.py"
        script.write_text(code, encoding="utf-8")
        join = subprocess.list2cmdline if os.name == "nt" else shlex.join
        monkeypatch.setenv("ASZF_SMTP_TOKEN_COMMAND", join([sys.executable, str(script)]))

    return set_command


COUNTING = """
with open(__file__ + ".runs", "a") as runs:
    runs.write("x")
    print(f"titok.{runs.tell()}")
"""


def test_the_connections_share_one_token(workspace, service, token_command):
    token_command(COUNTING)
    with service("titok.1") as server:
        assert send(workspace, server, connections=3).sent == 3
    assert set(server.attempts) == {f"user={USER}\1auth=Bearer titok.1\1\1"}


def test_a_token_too_long_for_the_command_has_its_own_line(workspace, service, token_command):
    token_command("print('t' * 600)")
    with service("t" * 600) as server:
        assert send(workspace, server, connections=1).sent == 3


@pytest.mark.parametrize("place", [("MAIL", ""), ("DATA", "odon2@posta.example")])
def test_a_token_that_expires_during_the_run_is_renewed(workspace, service, token_command, place):
    token_command(COUNTING)
    with service("titok.1", "titok.2") as server:
        server.answers[place] = [None] * (place[0] == "MAIL") + ["530 5.7.0 Session expired"]
        assert send(workspace, server, connections=1).sent == 3
    assert ["titok.2" in attempt for attempt in server.attempts] == [False, True]


def test_a_wrong_token_is_tried_once_and_never_shown(workspace, service, token_command):
    token_command(COUNTING)
    with service(failure="535 5.7.3 titok.1 is bad") as server, pytest.raises(Refusal) as raised:
        send(workspace, server)
    assert 'refused the token: "535 5.7.3 … is bad"' in str(raised.value)
    assert (len(server.attempts), status(workspace).counts.to_email) == (1, 3)


@pytest.mark.parametrize(
    ("code", "reason"),
    [
        ("print('titok'); raise SystemExit(3)", "exit code 3"),
        ("", "nothing else"),
        ("""print('{"access_token": "titok"}')""", "nothing else"),
        ("print('titok\\nmore')", "nothing else"),
    ],
)
def test_a_command_that_gives_no_token(workspace, service, token_command, code, reason):
    token_command(code)
    with service() as server, pytest.raises(Refusal, match=reason) as raised:
        send(workspace, server)
    assert (server.attempts, "titok" in str(raised.value)) == ([], False)


@pytest.mark.parametrize("command", ["nincs-ilyen-parancs", '"nincs'])
def test_a_command_that_cannot_run(workspace, service, monkeypatch, command):
    monkeypatch.setenv("ASZF_SMTP_TOKEN_COMMAND", command)
    with service() as server, pytest.raises(Refusal, match="smtp-token"):
        send(workspace, server)


def test_a_token_never_travels_in_plain_text(workspace, service, token_command):
    token_command(COUNTING)
    with (
        service(tls_context=None, auth_require_tls=False) as server,
        pytest.raises(Refusal, match="not encrypted"),
    ):
        send(workspace, server)
    assert server.attempts == []


@pytest.mark.parametrize(
    ("failure", "remedy"),
    [
        ("550 5.7.30 Basic authentication is not supported", "ASZF_SMTP_TOKEN_COMMAND"),
        ("535 5.7.139 Unsuccessful, basic authentication is disabled", "ASZF_SMTP_TOKEN_COMMAND"),
        ("534 5.7.9 Application-specific password required", "app password"),
        ("535 5.7.139 SmtpClientAuthentication is disabled for the Tenant", "Authenticated SMTP"),
    ],
)
def test_a_service_that_takes_no_password(workspace, service, monkeypatch, failure, remedy):
    monkeypatch.setenv("ASZF_SMTP_PASSWORD", "helyes jelszó")
    with service(failure=failure) as server, pytest.raises(Refusal, match=remedy) as raised:
        send(workspace, server)
    assert failure in str(raised.value)
    assert "Correct ASZF" not in str(raised.value)


@pytest.mark.parametrize(
    ("settings", "host", "allowance"),
    [
        ("", "smtp.office365.com", MailLimits(10_000, 0.5, 3)),
        ("", "smtp.gmail.com", MailLimits(2_000)),
        ("", "smtp-relay.gmail.com", MailLimits(10_000)),
        ("", "posta.example", MailLimits()),
        ('sender = "kitalalt-szolgaltato@gmail.com"', None, MailLimits(500)),
        ('sender = "kitalalt-szolgaltato@gmail.com"', "smtp.gmail.com", MailLimits(500)),
        ('service = "microsoft-365"\ndaily_limit = 5000', None, MailLimits(5_000, 0.5, 3)),
    ],
)
def test_what_a_service_allows(tmp_path, settings, host, allowance):
    """A table look-up: no connection is made."""
    assert mail_limits_of(load_provider(released(tmp_path, settings), "proba"), host) == allowance


def test_the_services_pace_is_the_default(tmp_path, server, monkeypatch):
    workspace, used = released(tmp_path, 'service = "microsoft-365"'), []
    prepare(workspace, [person(1)])
    monkeypatch.setattr(
        sending, "send_waiting", lambda *given: used.append(given[-1]) or SendCounts()
    )
    run(workspace, "notify", "send", "--smtp", server.url, exit_code=1)
    send(workspace, server, connections=1, rate=9)
    assert [(one.connections, one.rate) for one in used] == [(3, 0.5), (1, 9)]


def test_the_daily_limit_holds_over_24_hours(tmp_path, server, clock):
    workspace = released(tmp_path, "daily_limit = 3")
    prepare(workspace, [*map(person, range(7)), person(8, e_notice="nem")])
    done = send(workspace, server, letters=True)
    assert (done.sent, len(done.batches), done.findings[0].rule) == (3, 1, "daily-limit")
    assert "4 still wait. Send again after 2027-01-12 09:30" in done.findings[0].message
    clock(TODAY + timedelta(1), 8)
    run(workspace, "notify", "send", "--smtp", server.url, exit_code=1)
    assert len(server.received) == 3
    clock(TODAY + timedelta(1), 10)
    assert send(workspace, server, today=None).sent == 3


@pytest.mark.parametrize(("people", "rules"), [(40, []), (41, ["daily-limit"])])
def test_prepare_warns_where_the_limit_would_miss_the_deadline(tmp_path, people, rules):
    # From 11 to 30 January there are 20 days.
    done = prepare(released(tmp_path, "daily_limit = 2"), map(person, range(people)))
    assert [finding.rule for finding in done.findings] == rules
