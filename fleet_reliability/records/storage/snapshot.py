"""Everything the analyses need, read in one transaction. Free text stays in the database."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability import _threads
from fleet_reliability.records import fields
from fleet_reliability.records.fleet import placements, settings
from fleet_reliability.records.fleet.settings import Settings
from fleet_reliability.records.storage import bulk, packed, schema
from fleet_reliability.records.storage.database import Database

Revision = tuple[int, str]
_MANY_CARDS = 200_000
_LISTS = ("environments", "workshops", "systems", "parts", "mechanics")
_ORDER_FLAGS = ("opened_at_date_only", "closed_at_date_only", "odometer_doubtful")
CHOICES = {
    "status": fields.STATUSES,
    "kind": fields.KINDS,
    "cause": fields.CAUSES,
    "repeat_verdict": schema.REPEAT_VERDICTS,
}


@dataclass(frozen=True)
class Snapshot:
    """Rows in their stored form. Readings, orders and cards are as `packed.read` gives them."""

    revision: Revision
    settings: Settings
    unit: str
    lists: dict[str, pd.DataFrame]  # by table name, indexed by id
    vehicles: pd.DataFrame
    placements: pd.DataFrame
    readings: pd.DataFrame
    orders: pd.DataFrame
    cards: pd.DataFrame
    # If made from an earlier one: that one's revision, and the vehicles that were read again.
    patched_from: Revision | None = None
    patched_vehicles: tuple[int, ...] = ()
    only_vehicle: int | None = None  # the id of the one whose records it has, if not all

    @property
    def is_large(self) -> bool:
        """Large enough that memory and seconds need care."""
        return len(self.cards) > _MANY_CARDS


def revision(db: Database) -> Revision:
    """Changes with every write to the fleet, from any process."""
    table = schema.revisions
    with db.read() as connection:
        row = connection.execute(table.select().order_by(table.c.id.desc()).limit(1)).first()
    return (row.id, row.token) if row else (0, "")


def is_empty(db: Database) -> bool:
    with db.read() as connection:
        return connection.scalar(sa.select(schema.vehicles.c.id).limit(1)) is None


def load(db: Database, earlier: Snapshot | None = None) -> Snapshot:
    """The records now. Given an earlier snapshot, only vehicles changed since are read again."""
    with db.read() as connection:
        stale = changed_vehicles(connection, earlier.revision) if earlier else None
        large = _read_large_tables(connection, stale)
        if not earlier or stale is None:
            return _with_lists(db, connection, large)
        patch = partial(_patched, earlier, dict(large), stale)
        with _threads.meanwhile(patch, worth_it=earlier.is_large) as patched:
            if same_vehicles(connection, earlier.vehicles, stale):
                large["vehicles"] = earlier.vehicles
            return replace(
                _with_lists(db, connection, large),
                patched_from=earlier.revision,
                patched_vehicles=tuple(stale),
                **patched(),
            )


def of_vehicle(db: Database, vehicle_id: int) -> Snapshot:
    """As if the fleet had this vehicle alone."""
    with db.read() as connection:
        large = _read_large_tables(connection, [vehicle_id])
        return _with_lists(db, connection, large, vehicle_id)


def _with_lists(
    db: Database, connection: sa.Connection, large: dict[str, Any], only: int | None = None
) -> Snapshot:
    def read(name: str, *conditions: Any) -> pd.DataFrame:
        query = schema.metadata.tables[name].select().where(*conditions)
        return bulk.read(connection, query.order_by("id"))

    if "vehicles" not in large:
        large = large | {"vehicles": read("vehicles", *[schema.vehicles.c.id == only] * bool(only))}
    return Snapshot(
        revision=revision(db),
        settings=settings.load(db),
        unit=settings.fleet_unit(db),
        lists={name: read(name).set_index("id") for name in _LISTS},
        placements=placements.load(connection, [only] if only else None),
        only_vehicle=only,
        **large,
    )


def same_vehicles(connection: sa.Connection, kept: pd.DataFrame, stale: list[int]) -> bool:
    """Whether writes to the `stale` vehicles left the `kept` columns alone, as a new card does."""
    table = schema.vehicles
    if len(kept) != connection.scalar(sa.func.count(table.c.id)):
        return False
    query = sa.select(*(table.c[str(name)] for name in kept)).order_by("id")
    now = bulk.read_where(connection, query, table.c.id, stale)
    then = kept[kept["id"].isin(stale)].sort_values("id", ignore_index=True)
    return len(now) == len(then) and bool(
        ((now == then) | (now.isna() & then.isna())).all(axis=None)
    )


def changed_vehicles(connection: sa.Connection, since: Revision) -> list[int] | None:
    """The vehicles written to since a revision; None if more changed, or it is unknown."""
    table = schema.revisions
    rows = connection.execute(table.select().where(table.c.id >= since[0]).order_by("id")).all()
    if not rows or (rows[0].id, rows[0].token) != since:
        return None
    changed = {row.vehicle_id for row in rows[1:]}
    return None if None in changed else sorted(changed)


def has_changed(db: Database, vehicle_id: int, since: Revision) -> bool:
    """Whether a write since that revision may have touched the vehicle."""
    with db.read() as connection:
        changed = changed_vehicles(connection, since)
    return changed is None or vehicle_id in changed


def _read_large_tables(connection: sa.Connection, vehicles: list[int] | None) -> dict[str, Any]:
    order, card, reading = schema.work_orders.c, schema.cards.c, schema.readings.c
    columns = {
        "orders": [
            *order["id", "vehicle_id", "workshop_id", "service_plan_id", "status", *_ORDER_FLAGS],
            *order["opened_at", "closed_at", "odometer", "downtime_hours"],
        ],
        "cards": [
            *card["id", "work_order_id", "system_id", "part_id", "mechanic_id", "renewed"],
            *card["voided", "kind", "cause", "repeat_verdict", "quantity", "labour_hours"],
            *card["labour_cost", "parts_cost", "cost", "system_inferred", "kind_inferred"],
            card.road_call,
        ],
        "readings": [
            *reading["id", "vehicle_id", "read_on", "odometer", "old_odometer", "fuel", "oil"]
        ],
    }
    only: dict[str, list[Any]] = {name: [] for name in columns}
    if vehicles is not None:
        theirs = order.vehicle_id.in_(vehicles)
        only = {
            "orders": [theirs],
            "cards": [card.work_order_id.in_(sa.select(order.id).where(theirs))],
            "readings": [reading.vehicle_id.in_(vehicles)],
        }
    return {name: packed.read(connection, columns[name], CHOICES, *only[name]) for name in columns}


def _patched(earlier: Snapshot, fresh: dict[str, Any], stale: list[int]) -> dict[str, Any]:
    orders = _among(earlier.orders["vehicle_id"], stale)
    gone = {
        "orders": orders,
        "cards": _among(earlier.cards["work_order_id"], earlier.orders["id"].to_numpy()[orders]),
        "readings": _among(earlier.readings["vehicle_id"], stale),
    }
    return {name: _spliced(getattr(earlier, name), gone[name], fresh[name]) for name in gone}


def _among(ids: pd.Series, wanted: Any) -> np.ndarray:
    """The rows that have one of those ids."""
    return np.flatnonzero(np.isin(ids.to_numpy(), np.asarray(wanted, np.int64), kind="table"))


def _spliced(stored: pd.DataFrame, gone: np.ndarray, fresh: pd.DataFrame) -> pd.DataFrame:
    """`fresh` in place of the rows that are gone. Both are in order of id, as is the result."""
    ids, new_ids = stored["id"].to_numpy(), fresh["id"].to_numpy()
    if (
        not np.array_equal(ids[gone], new_ids[: len(gone)])
        or (new_ids[len(gone) :] <= ids.max(initial=0)).any()
    ):
        kept = stored.drop(stored.index[gone])
        return pd.concat([kept, fresh]).sort_values("id", kind="stable", ignore_index=True)
    # As a rule, rows are only changed in place or added at the end.
    columns = {}
    for name in stored:
        old, new = stored[name].to_numpy(), fresh[name].to_numpy()
        if len(new) > len(gone) or not np.array_equal(old[gone], new, equal_nan=True):
            old = np.concatenate([old, new[len(gone) :]])
            old[gone] = new[: len(gone)]
        columns[name] = old
    return pd.DataFrame(columns, copy=False)
