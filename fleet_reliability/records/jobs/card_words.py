"""The short texts of cards that only the analyses of parts need, so the history reads them late."""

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


@dataclass(frozen=True, eq=False)
class Texts:
    revision: snapshot.Revision
    rows: pd.DataFrame  # `id`, and the texts


def load(db: Database, name: str, earlier: Texts | None = None) -> Texts:
    """`ON_LIVES`; or `failure_mode` or `remedy`, as a categorical, of the cards that have one.

    After writes to a few vehicles, only theirs are read again.
    """
    read = _on_lives if name == ON_LIVES else _column
    with db.read() as connection:
        stale = snapshot.changed_vehicles(connection, earlier.revision) if earlier else None
        if not earlier or stale is None:
            return Texts(snapshot.revision(db), read(connection, name))
        order = schema.work_orders.c
        theirs = _CARDS.work_order_id.in_(sa.select(order.id).where(order.vehicle_id.in_(stale)))
        ids = connection.scalars(sa.select(_CARDS.id).where(theirs)).all()
        sides = [earlier.rows[~earlier.rows["id"].isin(ids)], read(connection, name, theirs)]
        if name == ON_LIVES:
            rows = pd.concat(sides).sort_values("id", ignore_index=True)
        else:
            texts = union_categoricals([side[name] for side in sides])
            rows = pd.DataFrame({"id": np.concatenate([side["id"] for side in sides]), name: texts})
        return Texts(snapshot.revision(db), rows)


def _on_lives(connection: sa.Connection, _name: str, *conditions: Any) -> pd.DataFrame:
    planned = (_CARDS.kind != "corrective") & _CARDS.part_id.is_not(None)
    query = sa.select(*_CARDS["id", "position", "remedy"]).order_by(_CARDS.id)
    return bulk.read(connection, query.where(_CARDS.position.is_not(None) | planned, *conditions))


def _column(connection: sa.Connection, name: str, *conditions: Any) -> pd.DataFrame:
    """One row comes for each distinct text, as the driver's cost is by the cell."""
    ids = sa.func.aggregate_strings(sa.cast(_CARDS.id, sa.Text), " ").label("ids")
    query: sa.Select[Any] = sa.select(*[_CARDS[name], ids]).where(
        _CARDS[name].is_not(None), *conditions
    )
    found = bulk.read(connection, query.group_by(_CARDS[name]))
    codes = np.repeat(np.arange(len(found)), found["ids"].str.count(" ").to_numpy(int) + 1)
    return pd.DataFrame(
        {
            "id": np.fromstring(" ".join(found["ids"]), np.int64, sep=" "),
            name: pd.Categorical.from_codes(codes, pd.Index(found[name])),
        }
    )
