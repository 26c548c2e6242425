"""Every change of status in the fleet, for the analyses."""

from dataclasses import dataclass

import numpy as np
import sqlalchemy as sa

from fleet_reliability.records.fields import STATUSES
from fleet_reliability.records.storage import packed, schema, snapshot
from fleet_reliability.records.storage.database import Database


@dataclass(frozen=True)
class StatusLog:
    """The changes in the order they were stored. A status is its place in `STATUSES`."""

    revision: snapshot.Revision
    last_id: int
    order_id: np.ndarray
    status: np.ndarray
    changed_at: np.ndarray


def load(db: Database, earlier: StatusLog | None = None) -> StatusLog:
    """Read the log. After writes to single vehicles, only rows new since `earlier` are read."""
    changes = schema.status_changes.c
    with db.read() as connection:
        if earlier and snapshot.changed_vehicles(connection, earlier.revision) is None:
            earlier = None
        columns = list(changes["work_order_id", "status", "changed_at"])
        new = changes.id > (earlier.last_id if earlier else 0)
        rows = packed.read(connection, columns, {"status": STATUSES}, new)
        last_id = connection.scalar(sa.select(sa.func.max(changes.id))) or 0
        revision = snapshot.revision(db)
    found = [rows[column.name].to_numpy() for column in columns]
    if earlier:
        known = (earlier.order_id, earlier.status, earlier.changed_at)
        found = [np.r_[old, new] for old, new in zip(known, found, strict=True)]
    return StatusLog(revision, last_id, *found)
