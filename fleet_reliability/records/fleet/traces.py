"""Driving traces. The samples are kept as they were logged, in one Parquet value a trace."""

import io
from itertools import count

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import bulk, schema
from fleet_reliability.records.storage.database import Database


def entries(db: Database, environment: str | None = None) -> pd.DataFrame:
    """By id, oldest first: environment, trace, synthetic, samples and the stored size."""
    table, places = schema.traces, schema.environments
    size = sa.func.length(table.c.channels, type_=sa.Integer).label("size")
    named = (places.c.name.label("environment"), table.c.name.label("trace"))
    query = sa.select(*named, *table.c["id", "synthetic", "samples"], size).join_from(table, places)
    with db.read() as connection:
        if environment is not None:
            known = names.known_ids(connection, places)
            query = query.where(places.c.id == known.get(names.name_key(environment)))
        return bulk.read(connection, query.order_by(table.c.id)).set_index("id")


def load(db: Database, trace_id: int) -> pd.DataFrame:
    """`seconds`, `speed` in km/h, and whichever other channels the trace has."""
    table = schema.traces
    with db.read() as connection:
        stored = connection.scalar(sa.select(table.c.channels).where(table.c.id == int(trace_id)))
    if stored is None:
        raise FleetError("That trace no longer exists. Reload the page.")
    return pd.read_parquet(io.BytesIO(stored))


def add(
    db: Database, environment: str, name: str, samples: pd.DataFrame, *, synthetic: bool = False
) -> int | None:
    """The new trace's id; None if the environment has these very samples already.

    A second copy would count the same driving twice, and make every interval too narrow.
    """
    name = name.strip()
    for label, text in (("an environment", environment.strip()), ("a name", name)):
        if not 0 < len(text) <= names.LONGEST or not text.isprintable():
            raise FleetError(f"A trace needs {label} of 1 to {names.LONGEST} printable characters.")
    samples = samples.astype(float).reset_index(drop=True)
    with db.write(Permission.MANAGE) as transaction:
        environment_id = names.resolve_one(transaction, schema.environments, environment)
        stored = entries(db, environment)
        alike = stored.index[stored["samples"] == len(samples)]
        if any(load(db, trace_id).equals(samples) for trace_id in alike):
            return None
        # Units give every export the same file name.
        spellings = (name if number == 1 else f"{name} ({number})" for number in count(1))
        values = {
            "environment_id": environment_id,
            "name": next(each for each in spellings if each not in set(stored["trace"])),
            "synthetic": synthetic,
            "samples": len(samples),
            "channels": samples.to_parquet(index=False, compression="zstd"),
        }
        return transaction.insert(schema.traces, values)


def remove(db: Database, trace_id: int) -> None:
    with db.write(Permission.MANAGE) as transaction:
        transaction.delete(schema.traces, trace_id)
