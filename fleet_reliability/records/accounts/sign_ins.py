"""Signing in and out. The browser holds a random token, and the database only its hash.

These writes are open to every role: the password or the token is their authority. Their times
are UTC, unlike the fleet's, as servers that share a database may be in different zones.
"""

import hashlib
import secrets
import time
from contextlib import AbstractContextManager

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts import passwords, throttle, users
from fleet_reliability.records.accounts.roles import Actor, Permission
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr

IDLE_SECONDS = 12 * 3600
LONGEST_SECONDS = 30 * 86_400
_RENEW_AFTER_SECONDS = 600
_WRONG = translatable("The name or the password is wrong.")
_users, _sign_ins = schema.users, schema.sign_ins


def start(db: Database, name: str, password: str, address: str) -> str:
    """The token for a right name and password. `address` is the visitor's, for the throttle."""
    user = _proven(db, name, password, address)
    now = int(time.time())
    token = f"{now}.{secrets.token_urlsafe(32)}"  # the hash vouches for the time too
    with _write(db) as transaction:
        _require_unchanged(transaction, user)
        throttle.forget(transaction, name, address)
        transaction.connection.execute(_sign_ins.delete().where(_sign_ins.c.expires_at <= now))
        row = {"token_hash": _hash(token), "user_id": user.id, "expires_at": now + IDLE_SECONDS}
        transaction.insert(_sign_ins, row, audit=False)
    return token


def actor_of(db: Database, token: str | None) -> Actor | None:
    """Who holds the token, in the role that they have now."""
    found = _live(db, token)
    return Actor(found.name, found.role) if found else None


def renew(db: Database, token: str) -> None:
    """Note that the user is still at work. Most calls write nothing."""
    if not (found := _live(db, token)):
        return
    until = min(int(time.time()) + IDLE_SECONDS, int(token.partition(".")[0]) + LONGEST_SECONDS)
    if until - found.expires_at >= _RENEW_AFTER_SECONDS:
        with _write(db) as transaction:
            change = _sign_ins.update().filter_by(token_hash=_hash(token)).values(expires_at=until)
            transaction.connection.execute(change)


def end(db: Database, token: str) -> None:
    with _write(db) as transaction:
        transaction.connection.execute(_sign_ins.delete().filter_by(token_hash=_hash(token)))


def change_password(db: Database, old: str, new: str, address: str) -> None:
    """Change the acting user's own password, and sign them out everywhere."""
    name = db.actor.name or ""
    hashed = passwords.new_hash(new, name)
    user = _proven(db, name, old, address)
    with _write(db) as transaction:
        _require_unchanged(transaction, user)
        throttle.forget(transaction, name, address)
        users.store_password(transaction, user.id, hashed)


def _write(db: Database) -> AbstractContextManager[Transaction]:
    trusted = db.acting_as(Actor(db.actor.name, "manager"))
    return trusted.write(Permission.MANAGE, changes_fleet=False)


def _proven(db: Database, name: str, password: str, address: str) -> sa.Row:
    with db.read() as connection:  # a refused flood never queues for the write lock
        throttle.refuse_if_spent(connection, name, address)
    key = names.name_key(name)
    with _write(db) as transaction:
        throttle.spend(transaction, name, address)
        query = _users.select().filter_by(name_key=key if key.isprintable() else "")
        user = transaction.connection.execute(query).first()
    if not passwords.matches(user.password_hash if user else None, password) or not user:
        raise FleetError(tr(_WRONG))
    return user


def _require_unchanged(transaction: Transaction, user: sa.Row) -> None:
    """Refuse if the password was reset since it was checked, outside the write lock."""
    same = sa.select(_users.c.id).filter_by(id=user.id, password_hash=user.password_hash)
    if transaction.connection.scalar(same) is None:
        raise FleetError(tr(_WRONG))


def _live(db: Database, token: str | None) -> sa.Row | None:
    if not token:
        return None
    query = (
        sa.select(_users.c.name, _users.c.role, _sign_ins.c.expires_at)
        .join_from(_sign_ins, _users)
        .where(_sign_ins.c.token_hash == _hash(token), _sign_ins.c.expires_at > int(time.time()))
    )
    with db.read() as connection:
        return connection.execute(query).first()


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
