"""The vehicles' names for every form and search, kept until one of them changes.

SQLite's driver lets other threads in at each row, so beside an analysis a long list takes seconds.
"""

from weakref import WeakKeyDictionary

import pandas as pd
import sqlalchemy as sa

from fleet_reliability.records.fleet import names
from fleet_reliability.records.storage import bulk, schema, snapshot
from fleet_reliability.records.storage.database import Database

_VEHICLES = schema.vehicles.c
_kept: WeakKeyDictionary[object, tuple[snapshot.Revision, pd.DataFrame]] = WeakKeyDictionary()


def load(db: Database) -> pd.DataFrame:
    """Every vehicle by id, those in service first."""
    with db.read() as connection:
        if db.is_writing:  # what it sees has no revision yet, and may be rolled back
            return _read(connection)
        revision, kept = snapshot.revision(db), _kept.get(db.engine.pool)
        if kept and (kept[0] == revision or _is_unchanged(connection, *kept)):
            found = kept[1]
        else:
            found = _read(connection)
    _kept[db.engine.pool] = revision, found
    return found.copy(deep=False)


def _is_unchanged(connection: sa.Connection, since: snapshot.Revision, kept: pd.DataFrame) -> bool:
    changed = snapshot.changed_vehicles(connection, since)
    return changed is not None and snapshot.same_vehicles(connection, kept.reset_index(), changed)


def _read(connection: sa.Connection) -> pd.DataFrame:
    query = sa.select(*_VEHICLES["id", "name", "registration", "retired_on"])
    found = names.by_name(bulk.read(connection, query.order_by(_VEHICLES.name_key)))
    return found.sort_values("retired_on", key=pd.Series.notna, kind="stable").set_index("id")
