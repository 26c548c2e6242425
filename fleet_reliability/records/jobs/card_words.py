"""The short texts of cards that only parts and services need, so the history reads them late."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa
from pandas.api.types import union_categoricals

from fleet_reliability.records.storage import bulk, schema, snapshot
from fleet_reliability.records.storage.database import Database

# `position` and `remedy` of the cards with a position, or with a part and no failure.
ON_LIVES = "on_lives"
_CARDS = schema.cards.c
# By name: a column, and the cards that it is read for.
_COLUMNS: dict[str, tuple[Any, Any]] = {
    **{name: (_CARDS[name], sa.true()) for name in ("failure_mode", "remedy", "service_plans")},
    "service": (_CARDS.description, _CARDS.kind.in_(["preventive", "overhaul"])),
    "maybe_service": (_CARDS.description, (_CARDS.kind == "corrective") & _CARDS.kind_inferred),
}


@dataclass(frozen=True, eq=False)
class Texts:
    revision: snapshot.Revision
    rows: pd.DataFrame  # `id`, and the texts


def load(
    db: Database, name: str, earlier: Texts | None = None, vehicle_id: int | None = None
) -> Texts:
    """`ON_LIVES`; or one of `_COLUMNS`, as a categorical, of the cards that have it.

    After writes to a few vehicles, only theirs are read again.
    """
    read = _on_lives if name == ON_LIVES else _column
    with db.read() as connection:
        stale = snapshot.changed_vehicles(connection, earlier.revision) if earlier else None
        if not earlier or stale is None:
            only = [_of_vehicles([vehicle_id])] if vehicle_id else []
            return Texts(snapshot.revision(db), read(connection, name, *only))
        theirs = _of_vehicles(stale)
        ids = connection.scalars(sa.select(_CARDS.id).where(theirs)).all()
        sides = [earlier.rows[~earlier.rows["id"].isin(ids)], read(connection, name, theirs)]
        if name == ON_LIVES:
            rows = pd.concat(sides).sort_values("id", ignore_index=True)
        else:
            texts = union_categoricals([side[name] for side in sides])
            rows = pd.DataFrame({"id": np.concatenate([side["id"] for side in sides]), name: texts})
        return Texts(snapshot.revision(db), rows)


def _of_vehicles(ids: list[int]) -> Any:
    order = schema.work_orders.c
    return _CARDS.work_order_id.in_(sa.select(order.id).where(order.vehicle_id.in_(ids)))


def _on_lives(connection: sa.Connection, _name: str, *conditions: Any) -> pd.DataFrame:
    planned = (_CARDS.kind != "corrective") & _CARDS.part_id.is_not(None)
    query = sa.select(*_CARDS["id", "position", "remedy"]).order_by(_CARDS.id)
    return bulk.read(connection, query.where(_CARDS.position.is_not(None) | planned, *conditions))


def _column(connection: sa.Connection, name: str, *conditions: Any) -> pd.DataFrame:
    """One row comes for each distinct text, as the driver's cost is by the cell."""
    ids = sa.func.aggregate_strings(sa.cast(_CARDS.id, sa.Text), " ").label("ids")
    text, wanted = _COLUMNS[name]
    query: sa.Select[Any] = sa.select(*[text.label(name), ids])
    found = bulk.read(
        connection, query.where(text.is_not(None), wanted, *conditions).group_by(text)
    )
    codes = np.repeat(np.arange(len(found)), found["ids"].str.count(" ").to_numpy(int) + 1)
    return pd.DataFrame(
        {
            "id": np.fromstring(" ".join(found["ids"]), np.int64, sep=" "),
            name: pd.Categorical.from_codes(codes, pd.Index(found[name])),
        }
    )
