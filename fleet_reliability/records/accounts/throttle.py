"""Limits on guessing passwords, kept in the database so that all processes share them."""

import hashlib
import math
import time

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.messages import tr

WINDOW_SECONDS = 15 * 60
# Failures in the window. The wide limits are higher, so that one person's slips do not lock
# out the rest of a depot, and one stranger cannot lock out a name.
NAME_AT_ADDRESS, ADDRESS, NAME = 5, 30, 50
_attempts = schema.sign_in_attempts


class ThrottledError(FleetError):
    """Too many failed attempts."""


def refuse_if_spent(connection: sa.Connection, name: str, address: str) -> None:
    subject, when, now = _attempts.c.subject, _attempts.c.attempted_at, int(time.time())
    recent = sa.select(when).where(when > now - WINDOW_SECONDS).order_by(when.desc())
    scopes = (
        (subject == _subject(name, address), NAME_AT_ADDRESS),
        (subject.endswith(_digest(address)), ADDRESS),
        (subject.startswith(_digest(name)), NAME),
    )
    spent = [
        connection.scalar(recent.where(scope).offset(most - 1).limit(1)) for scope, most in scopes
    ]
    if latest := max(filter(None, spent), default=None):
        minutes = math.ceil((latest + WINDOW_SECONDS - now) / 60)
        raise ThrottledError(
            tr(
                "Too many wrong attempts. Try again in {minutes} min, or ask a manager for a new "
                "password.",
                minutes=minutes,
            )
        )


def spend(transaction: Transaction, name: str, address: str) -> None:
    """Count an attempt before its password is checked, so that guesses in parallel count too."""
    now = int(time.time())
    refuse_if_spent(transaction.connection, name, address)
    expired = _attempts.c.attempted_at <= now - WINDOW_SECONDS
    transaction.connection.execute(_attempts.delete().where(expired))
    row = {"subject": _subject(name, address), "attempted_at": now}
    transaction.insert(_attempts, row, audit=False)


def forget(transaction: Transaction, name: str, address: str | None = None) -> None:
    start = _digest(name) if address is None else _subject(name, address)
    transaction.connection.execute(_attempts.delete().where(_attempts.c.subject.startswith(start)))


def _subject(name: str, address: str) -> str:
    return f"{_digest(name)}@{_digest(address)}"


def _digest(text: str) -> str:
    """A name's hash, to store in its place: people type passwords into the name field."""
    return hashlib.sha256(names.name_key(text).encode(errors="replace")).hexdigest()[:16]
