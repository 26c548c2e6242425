"""One write: its ids, its audit trail and the revision that tells readers about it."""

import json
import secrets
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import sqlalchemy as sa

from fleet_reliability.errors import ConflictError, FleetError
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.storage import bulk, encoding, schema
from fleet_reliability.text.messages import tr

_REVISIONS_KEPT = 5_000
MOST_CONFINED = 1_000  # vehicles


class Transaction:
    def __init__(self, connection: sa.Connection, actor: Actor) -> None:
        self.connection = connection
        self.actor = actor
        self.batch_id: int | None = None  # set while an import runs: stamps rows and audit entries
        self.created: dict[str, list[str]] = {}  # names made on the way, by table
        self._batch_has_updates = False
        self._fleet_writes = 0
        self._confined: list[tuple[int, ...]] = []
        self._discarded = False

    def enter(self, changes_fleet: bool) -> None:
        self._fleet_writes += changes_fleet

    def confine(self, *vehicle_ids: int) -> None:
        """Declare that this write touches only these vehicles and their orders, cards and readings.

        Readers then reload those vehicles instead of the fleet.
        """
        self._confined.append(vehicle_ids)

    def discard(self) -> None:
        """Roll back at the end instead of committing."""
        self._discarded = True

    def finish(self) -> None:
        if self._discarded:
            self.connection.rollback()
            return
        if self._fleet_writes:
            vehicles: list[int | None] = [*{int(each) for ids in self._confined for each in ids}]
            if len(self._confined) != self._fleet_writes or not 0 < len(vehicles) <= MOST_CONFINED:
                vehicles = [None]
            revisions, token = schema.revisions, secrets.token_hex(8)
            *_, latest = ids = self.new_ids(revisions, len(vehicles)).tolist()
            rows = [
                {"id": row_id, "token": token, "vehicle_id": vehicle}
                for row_id, vehicle in zip(ids, vehicles, strict=True)
            ]
            self.connection.execute(revisions.insert(), rows)
            self.connection.execute(
                revisions.delete().where(revisions.c.id <= latest - _REVISIONS_KEPT)
            )
        self.connection.commit()

    def open_batch(self, kind: str, source: str) -> int:
        """What is written from here on belongs to a new batch, which can be undone as one."""
        values = {"kind": kind, "source": source, "imported_at": encoding.now()}
        counts = {"actor": self.actor.name, "added": 0, "updated": 0}
        self.batch_id, self.created = self.insert(schema.batches, values | counts, audit=False), {}
        self._batch_has_updates = False
        return self.batch_id

    def close_batch(self, added: int, updated: int) -> bool:
        """End the batch, and say whether it is kept: one that stored nothing is not."""
        batches = schema.batches
        kept = bool(added or updated or self.created or self._batch_has_updates)
        ending = batches.update().values(added=added, updated=updated) if kept else batches.delete()
        self.connection.execute(ending.where(batches.c.id == self.batch_id))
        self.batch_id = None
        return kept

    def new_ids(self, table: sa.Table, count: int) -> np.ndarray:
        counters = schema.counters
        last = self.connection.scalar(
            counters.update()
            .where(counters.c.name == table.name)
            .values(last_id=counters.c.last_id + count)
            .returning(counters.c.last_id)
        )
        if last is None:
            last = count
            self.connection.execute(counters.insert().values(name=table.name, last_id=last))
        return np.arange(last - count + 1, last + 1)

    def get(self, table: sa.Table, row_id: int) -> sa.RowMapping:
        row = self.connection.execute(table.select().where(table.c.id == int(row_id))).first()
        if row is None:
            raise FleetError(tr("That record no longer exists. Reload the page."))
        return row._mapping

    def insert(self, table: sa.Table, values: Mapping[str, Any], *, audit: bool = True) -> int:
        row_id = int(self.new_ids(table, 1)[0])
        self.connection.execute(table.insert().values(id=row_id, **values, **self._stamp(table)))
        if audit:
            self.log("add", table, row_id, None, values)
        return row_id

    def insert_many(self, table: sa.Table, rows: pd.DataFrame) -> np.ndarray:
        """Add rows in their stored form and return their ids. The batch is their audit trail."""
        ids = self.new_ids(table, len(rows))
        bulk.insert(self.connection, table, rows.assign(id=ids, **self._stamp(table)))
        return ids

    def update(
        self,
        table: sa.Table,
        row_id: int,
        values: Mapping[str, Any],
        *,
        action: str = "edit",
        version: int | None = None,
    ) -> bool:
        """Change one row, unless it has moved on from `version`. Says whether anything differed."""
        stored = self.get(table, row_id)
        if version is not None and stored["version"] != version:
            raise ConflictError(
                tr(
                    "Someone else changed this record after you opened it. Nothing was "
                    "overwritten: load their version and make your change again."
                )
            )
        changes = {name: value for name, value in values.items() if stored[name] != value}
        if changes:
            self.connection.execute(
                table.update().where(table.c.id == int(row_id)).values(**changes, **_bump(table))
            )
            self.log(action, table, row_id, {name: stored[name] for name in changes}, changes)
        return bool(changes)

    def update_many(
        self, table: sa.Table, old: pd.DataFrame, new: pd.DataFrame, action: str = "edit"
    ) -> np.ndarray:
        """Store `new` over `old`, both indexed by id. Says for each row whether it differed."""
        old = old.loc[new.index, new.columns]
        differs = np.zeros(len(new), dtype=bool)
        for name in new.columns:
            known = old[name].notna().to_numpy(), new[name].notna().to_numpy()
            both = known[0] & known[1]
            differs |= known[0] != known[1]
            differs[both] |= old[name].to_numpy()[both] != new[name].to_numpy()[both]
        if not differs.any():
            return differs
        self._batch_has_updates = True
        ids, old, new = new.index[differs].to_numpy(np.int64), old[differs], new[differs]
        # A correction of many rows makes few different changes, and each is worked out once.
        pairs = pd.concat([old, new], axis=1, ignore_index=True)
        change = pairs.groupby(list(pairs), sort=False, dropna=False).ngroup().to_numpy()
        first = np.unique(change, return_index=True)[1]
        before, after = (bulk.mappings(table, frame.iloc[first]) for frame in (old, new))
        bulk.update(self.connection, table.update().values(**_bump(table)), ids, change, after)
        entries = []
        for was, row in zip(before, after, strict=True):
            changes = {name: value for name, value in row.items() if was[name] != value}
            previous = {name: was[name] for name in changes}
            entries.append(self._entry(action, table, 0, previous, changes))
        self.insert_many(schema.audit, pd.DataFrame(entries).take(change).assign(entity_id=ids))
        return differs

    def delete(self, table: sa.Table, row_id: int) -> None:
        stored = self.get(table, row_id)
        self.connection.execute(table.delete().where(table.c.id == int(row_id)))
        self.log("delete", table, row_id, dict(stored), None)

    def log(
        self,
        action: str,
        table: sa.Table,
        row_id: int,
        old: Mapping[str, Any] | None,
        new: Mapping[str, Any] | None,
    ) -> None:
        self.insert(schema.audit, self._entry(action, table, row_id, old, new), audit=False)

    def _entry(
        self,
        action: str,
        table: sa.Table,
        row_id: int,
        old: Mapping[str, Any] | None,
        new: Mapping[str, Any] | None,
    ) -> dict[str, Any]:
        return {
            "changed_at": encoding.now(),
            "actor": self.actor.name,
            "action": action,
            "entity": table.name,
            "entity_id": int(row_id),
            "old_values": _as_json(old),
            "new_values": _as_json(new),
        }

    def _stamp(self, table: sa.Table) -> dict[str, int]:
        return {"batch_id": self.batch_id} if self.batch_id and "batch_id" in table.c else {}


def _bump(table: sa.Table) -> dict[str, Any]:
    return {"version": table.c.version + 1} if "version" in table.c else {}


def _as_json(values: Mapping[str, Any] | None) -> str | None:
    if values is None:
        return None
    plain = {name: value for name, value in values.items() if not isinstance(value, bytes)}
    return json.dumps(plain, ensure_ascii=False)
