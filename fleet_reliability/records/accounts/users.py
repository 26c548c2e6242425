"""The people who may sign in, and their roles."""

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts import passwords, throttle
from fleet_reliability.records.accounts.roles import Actor, Permission
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text import language

_LONGEST_NAME = 100
_users = schema.users


def exist(db: Database) -> bool:
    with db.read() as connection:
        return connection.scalar(sa.select(_users.c.id).limit(1)) is not None


def roles(db: Database) -> dict[str, str]:
    """Each account's role, in name order."""
    query = sa.select(_users.c.name, _users.c.role).order_by(_users.c.name_key)
    with db.read() as connection:
        return {row.name: row.role for row in connection.execute(query)}


def id_of(db: Database, name: str) -> int:
    with db.read() as connection:
        key = names.name_key(names.find(name, list(roles(db)), "account"))
        return int(connection.execute(sa.select(_users.c.id).filter_by(name_key=key)).scalar_one())


def add(db: Database, name: str, role: str, password: str, code: str | None = None) -> None:
    """Add an account. `code` is its language."""
    db.actor.require(Permission.MANAGE)
    name = " ".join(name.split())
    if not 0 < len(name) <= _LONGEST_NAME or not name.isprintable():
        raise FleetError(f"Give a name of 1 to {_LONGEST_NAME} printable characters.")
    _check_role(role)
    row = {"name": name, "name_key": names.name_key(name), "role": role}
    hashed = passwords.new_hash(password, name)  # slow on purpose, so before the write lock
    with db.write(Permission.MANAGE, changes_fleet=False) as transaction:
        if row["name_key"] in map(names.name_key, roles(db)):
            raise FleetError(f"There is already an account called '{name}'.")
        user_id = transaction.insert(_users, row | {"password_hash": hashed}, audit=False)
        transaction.log("add", _users, user_id, None, row)
        throttle.forget(transaction, name)
        if code:
            set_language(db, name, code)


def set_role(db: Database, name: str, role: str) -> None:
    """Change a role. It holds from the user's next click."""
    _check_role(role)
    with db.write(Permission.MANAGE, changes_fleet=False) as transaction:
        transaction.update(_users, id_of(db, name), {"role": role})
        _keep_a_manager(db)


def language_of(db: Database, name: str | None) -> str | None:
    """The language that the account chose. With None, the fleet's applies."""
    query = sa.select(_users.c.language).filter_by(name_key=names.name_key(name or ""))
    with db.read() as connection:
        return connection.scalar(query)


def set_language(db: Database, name: str, code: str | None) -> None:
    """Anyone may choose their own language, and a manager anyone's."""
    if code not in (None, *language.available()):
        raise FleetError(f"The language must be one of {', '.join(language.available())}.")
    if name == db.actor.name:
        db = db.acting_as(Actor(name, "manager"))
    with db.write(Permission.MANAGE, changes_fleet=False) as transaction:
        transaction.update(_users, id_of(db, name), {"language": code})


def reset_password(db: Database, name: str, password: str) -> None:
    """Set a new password, sign the user out everywhere, and lift any lock."""
    db.actor.require(Permission.MANAGE)
    hashed = passwords.new_hash(password, name)
    with db.write(Permission.MANAGE, changes_fleet=False) as transaction:
        store_password(transaction, id_of(db, name), hashed)
        throttle.forget(transaction, name)


def remove(db: Database, name: str) -> None:
    """Remove an account. The audit trail keeps its name."""
    with db.write(Permission.MANAGE, changes_fleet=False) as transaction:
        user = transaction.get(_users, id_of(db, name))
        _sign_out_everywhere(transaction, user["id"])
        transaction.connection.execute(_users.delete().filter_by(id=user["id"]))
        old = {"name": user["name"], "role": user["role"]}
        transaction.log("delete", _users, user["id"], old, None)
        _keep_a_manager(db)


def store_password(transaction: Transaction, user_id: int, hashed: str) -> None:
    """Store a hash directly, as `Transaction.update` would put it in the audit trail."""
    change = _users.update().filter_by(id=user_id).values(password_hash=hashed)
    transaction.connection.execute(change)
    transaction.log("password", _users, user_id, None, None)
    _sign_out_everywhere(transaction, user_id)


def _sign_out_everywhere(transaction: Transaction, user_id: int) -> None:
    transaction.connection.execute(schema.sign_ins.delete().filter_by(user_id=user_id))


def _check_role(role: str) -> None:
    if role not in schema.ROLES:
        raise FleetError(f"The role must be one of {', '.join(schema.ROLES)}.")


def _keep_a_manager(db: Database) -> None:
    """Refuse to leave no manager, except on the command line, which can always add one."""
    if db.actor.name and "manager" not in roles(db).values():
        raise FleetError("This is the only manager. Make someone else a manager first.")
