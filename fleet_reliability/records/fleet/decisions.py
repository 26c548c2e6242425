"""What managers decided about the suggested actions: dismissed, or done on a date."""

from dataclasses import dataclass
from datetime import date

import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import encoding, schema
from fleet_reliability.records.storage.database import Database
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text import formats

_NAMED = ("system", "environment", "vehicle", "workshop", "mechanic")
_NO_VEHICLE = 0


@dataclass(frozen=True)
class Subject:
    """Which action it is. It is stored by ids, so it follows a name that is changed or merged."""

    kind: str
    system: str | None = None
    environment: str | None = None
    vehicle: str | None = None
    workshop: str | None = None
    mechanic: str | None = None
    topic: str | None = None  # what else tells two actions apart, such as fuel from oil


@dataclass(frozen=True)
class Decision:
    subject: Subject
    finding: str
    done: bool  # or else dismissed
    on: date
    since: date | None = None  # the first day of what was found, if it has one


def load(db: Database) -> dict[int, Decision]:
    """By id, oldest first."""
    table = schema.decisions
    query = table.select().order_by(table.c.id)
    for name in _NAMED:
        listed = schema.metadata.tables[f"{name}s"]
        query = query.add_columns(listed.c.name.label(name))
        query = query.outerjoin_from(table, listed, listed.c.id == table.c[f"{name}_id"])
    with db.read() as connection:
        rows = connection.execute(query).mappings().all()
    return {
        row["id"]: Decision(
            Subject(**{name: row[name] for name in ("kind", *_NAMED, "topic")}),
            row["finding"],
            row["decision"] == "done",
            encoding.moment_of(row["decided_on"]).date(),
            None if row["since"] is None else encoding.moment_of(row["since"]).date(),
        )
        for row in rows
    }


def save(db: Database, decision: Decision) -> int:
    """Store it, in place of an earlier one on the same subject and finding."""
    if decision.on > date.today():
        raise FleetError(f"{formats.day(decision.on)} is still to come. Give the day it was done.")
    subject = decision.subject
    with db.write(Permission.MANAGE) as transaction:
        transaction.confine(_NO_VEHICLE)
        for old_id, old in load(db).items():
            if (old.subject, old.finding) == (subject, decision.finding):
                transaction.delete(schema.decisions, old_id)
        values = {f"{name}_id": _id(transaction, name, getattr(subject, name)) for name in _NAMED}
        return transaction.insert(
            schema.decisions,
            {
                "kind": str(subject.kind),
                **values,
                "topic": subject.topic and str(subject.topic),
                "since": decision.since and encoding.seconds_of(decision.since),
                "decision": "done" if decision.done else "dismissed",
                "decided_on": encoding.seconds_of(decision.on),
                "finding": decision.finding,
            },
        )


def take_back(db: Database, decision_id: int) -> None:
    with db.write(Permission.MANAGE) as transaction:
        transaction.confine(_NO_VEHICLE)
        transaction.delete(schema.decisions, decision_id)


def _id(transaction: Transaction, kind: str, name: str | None) -> int | None:
    if name is None:
        return None
    table = schema.metadata.tables[f"{kind}s"]
    query = sa.select(table.c.id).where(table.c.name_key == names.name_key(name))
    if (found := transaction.connection.scalar(query)) is None:
        raise FleetError(f"There is no longer any {kind} called '{name}'. Reload the page.")
    return int(found)
