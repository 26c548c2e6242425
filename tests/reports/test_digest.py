"""The digest, printed and mailed to a server on loopback, and the calendar file."""

import email
import email.policy
import os
from datetime import date, timedelta

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from fleet_reliability.records.fleet import reminders
from fleet_reliability.records.jobs import work_requests
from fleet_reliability.ui import schedule
from tests.browsing import free_port
from tests.pages import open_app, words
from tests.real_fleets import command, json_of

LATE, SOON = date.today() - timedelta(9), date.today() + timedelta(20)


class Inbox(list):
    full = False

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("gone"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        if self.full:
            return "452 Mailbox full"
        self.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@pytest.fixture
def inbox(monkeypatch):
    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=given.password == b"p@ss", handled=False)

    inbox, port = Inbox(), free_port()
    server = Controller(inbox, "127.0.0.1", port, authenticator=check, auth_require_tls=False)
    server.start()
    monkeypatch.setenv("FLEET_SMTP", f"smtp://fleet:p%40ss@127.0.0.1:{port}")
    monkeypatch.setenv("FLEET_MAIL_TO", "manager@example.invalid")
    yield inbox
    server.stop()


@pytest.fixture(autouse=True)
def vans(db, fleet, db_target, monkeypatch):
    fleet.vehicle("Ł1, red")
    reminders.save(db, 1, {"reminder": "Tax", "due_on": LATE})
    reminders.save(db, 1, {"reminder": "MOT", "due_on": SOON})
    work_requests.report(db, 1, "Cracked\r\nBcc: x@example.invalid")
    monkeypatch.setenv("FLEET_DB", db_target)
    monkeypatch.setattr(schedule, "DIGEST", schedule.Task(schedule.DIGEST.run_if_due))


def test_it_is_printed_with_a_calendar_and_mails_nothing_unasked(db_target, inbox, tmp_path):
    code, text, _ = command(db_target, "digest", "--calendar", tmp_path / "due.ics")
    assert code == 0 and f"- Ł1, red: Tax, overdue ({LATE})" in text and "Cracked Bcc" in text
    assert [row["plan"] for row in json_of(db_target, "digest", "--days", 5)["tables"]["due"]] == [
        "Tax"
    ]
    lines = (tmp_path / "due.ics").read_bytes().decode().split("\r\n")
    assert {"SUMMARY:Ł1\\, red: MOT", f"DTSTART;VALUE=DATE:{SOON:%Y%m%d}"} <= set(lines)
    assert lines.count("BEGIN:VEVENT") == 2 and not inbox


def test_it_is_mailed(db_target, inbox):
    assert command(db_target, "digest", "--send")[:2] == (0, "Sent to manager@example.invalid.\n")
    (message,) = inbox
    assert message["Subject"] == "Fleet digest: 1 overdue, 1 reported" and not message["Bcc"]
    assert "Ł1, red: Tax, overdue" in message.get_content()


@pytest.mark.parametrize(
    ("variable", "change", "cause"),
    [
        ("FLEET_SMTP", ("p%40ss", "secret"), "failed: (535"),
        ("FLEET_SMTP", ("smtp:", "smtps:"), "failed: [SSL"),
        ("FLEET_SMTP", ("smtp:", "http:"), "Set FLEET_SMTP"),
        ("FLEET_SMTP", ("smtp:", "smtp+plain:"), "would show the password"),
        ("FLEET_MAIL_TO", ("@", " "), "Set FLEET_MAIL_TO"),
    ],
)
def test_a_failure_names_its_cause(db_target, inbox, monkeypatch, variable, change, cause):
    monkeypatch.setenv(variable, os.environ[variable].replace(*change))
    code, _, errors = command(db_target, "digest", "--send")
    assert code == 1 and cause in errors and "secret" not in errors and not inbox


def test_a_server_sends_nothing_until_it_is_set_up(db_target):
    schedule.DIGEST.attempt()
    assert schedule.DIGEST.fault is None
    assert "Set FLEET_SMTP" in command(db_target, "digest", "--send")[2]


def test_a_server_sends_once_a_week_and_shows_a_failure(db_target, inbox, set_clock):
    def attempt(on):
        set_clock(on)
        schedule.DIGEST.retry_at = 0
        schedule.DIGEST.attempt()
        return len(inbox)

    assert [attempt(f"2024-06-{day:02}") for day in (3, 3, 9, 10)] == [1, 1, 1, 2]
    inbox.full = True
    assert attempt("2024-06-17") == 2
    assert "digest was not sent" in words(open_app(db_target)) and "452" in schedule.DIGEST.fault
    inbox.full = False
    assert attempt("2024-06-17") == 3 and schedule.DIGEST.fault is None


def test_a_refused_recipient_is_named_and_the_others_get_one_copy(inbox, monkeypatch):
    monkeypatch.setenv("FLEET_MAIL_TO", "manager@example.invalid, gone@example.invalid")
    schedule.DIGEST.attempt()
    assert "refused gone@example.invalid" in schedule.DIGEST.fault
    schedule.DIGEST.retry_at = 0
    schedule.DIGEST.attempt()
    assert len(inbox) == 1
