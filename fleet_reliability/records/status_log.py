"""Every change of status in the fleet, for the analyses."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import sqlalchemy as sa

from fleet_reliability.records import bulk, schema, snapshot
from fleet_reliability.records.database import Database
from fleet_reliability.records.fields import STATUSES

# Millions of rows: order and status travel as one number, and the ids stay behind.
_CODES = len(STATUSES)


@dataclass(frozen=True)
class StatusLog:
    """The changes in the order they were stored. A status is its place in `STATUSES`."""

    revision: snapshot.Revision
    last_id: int
    order_id: np.ndarray
    status: np.ndarray
    changed_at: np.ndarray


def load(db: Database, earlier: StatusLog | None = None) -> StatusLog:
    """Given an earlier log, and only single vehicles' writes since, just the new rows are read."""
    changes = schema.status_changes.c
    codes = {name: sa.literal_column(str(code), sa.Integer) for code, name in enumerate(STATUSES)}
    packed = sa.cast(changes.work_order_id, sa.BigInteger) * _CODES + sa.case(
        codes, value=changes.status
    )
    with db.read() as connection:
        if earlier and snapshot.changed_vehicles(connection, earlier.revision) is None:
            earlier = None
        columns: list[Any] = [packed.label("packed"), changes.changed_at]
        query = sa.select(*columns)
        query = query.where(changes.id > (earlier.last_id if earlier else 0))
        rows = bulk.read(connection, query.order_by(changes.id))
        last_id = connection.scalar(sa.select(sa.func.max(changes.id))) or 0
        revision = snapshot.revision(db)
    order_id, status = np.divmod(rows["packed"].to_numpy(np.int64), _CODES)
    found = [
        order_id.astype(np.int32),
        status.astype(np.int8),
        rows["changed_at"].to_numpy(float),
    ]
    if earlier:
        known = (earlier.order_id, earlier.status, earlier.changed_at)
        found = [np.r_[old, new] for old, new in zip(known, found, strict=True)]
    return StatusLog(revision, last_id, *found)
