"""After a write: the rows of a few vehicles made again, and set among the others' earlier rows."""

from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np
import pandas as pd

from fleet_reliability import _priority
from fleet_reliability.analysis import arrays
from fleet_reliability.records.jobs import card_words
from fleet_reliability.records.storage.snapshot import Revision, Snapshot

_FEEDING_POINTS = ("unit", "start_odometer")


@dataclass(frozen=True, eq=False)
class Earlier:
    """What a patch takes from the last timeline. Each part is let go once it has been used."""

    revision: Revision
    ids: dict[str, np.ndarray]  # of each list, whose rows are the codes
    vehicles: pd.DataFrame
    tables: dict[str, pd.DataFrame]
    clocks: dict[str, arrays.Clock]
    card_texts: dict[str, card_words.Texts]

    def fits(self, snapshot: Snapshot) -> bool:
        """Whether its codes still mean the same: the lists may only have grown."""
        now = {name: rows.index.to_numpy() for name, rows in snapshot.lists.items()}
        now["vehicles"] = snapshot.vehicles["id"].to_numpy()
        return snapshot.patched_from == self.revision and all(
            np.array_equal(ids, now[name][: len(ids)]) for name, ids in self.ids.items()
        )

    def outdated(
        self, snapshot: Snapshot, vehicles: pd.DataFrame, orders: pd.DataFrame
    ) -> np.ndarray:
        """By vehicle: it was written to, or what the fleet's records imply for it has moved."""
        before, old = self.vehicles.reindex(vehicles.index), self.tables["orders"]
        moved = _differs(before["start"], vehicles["start"]) & vehicles["start_odometer"].notna()
        for name in ("id", *_FEEDING_POINTS):
            moved |= _differs(before[name], vehicles[name])
        found = (moved | vehicles["id"].isin(snapshot.patched_vehicles)).to_numpy(copy=True)
        # An open order's downtime runs to the fleet's latest record.
        found[old["vehicle"].to_numpy()[old["is_open"].to_numpy()]] = True
        if old["month_only"].any() or orders["month_only"].any():
            rows = arrays.rows_of(orders["id"].to_numpy(), old["id"].to_numpy())
            rounded = np.append(orders["month_only"], False)[rows]
            found[old["vehicle"].to_numpy()[rounded != old["month_only"].to_numpy()]] = True
        return np.asarray(found)


def _differs(before: pd.Series, now: pd.Series) -> pd.Series:
    return (before != now) & (before.notna() | now.notna())


class Patch:
    """Joins new rows of the vehicles that are `remade` with earlier rows of the rest.

    With nothing earlier, every vehicle is remade and the new rows pass through.
    """

    def __init__(self, earlier: Earlier | None, remade: np.ndarray) -> None:
        self.earlier, self.remade = None if remade.all() else earlier, remade
        self._edges = np.r_[np.flatnonzero(arrays.starts(remade)), len(remade)]
        self._is_new = remade[self._edges[:-1]].astype(int)
        # By table: where each run of vehicles begins, in the earlier rows and in the new.
        self._firsts: dict[str, np.ndarray] = {}

    def own(self, rows: pd.DataFrame) -> pd.DataFrame:
        if self.remade.all():
            return rows
        return rows[self.remade[rows["vehicle"].to_numpy()]].reset_index(drop=True)

    def others(self, table: str, *columns: str) -> list[int]:
        """How many rows of the other vehicles have each flag."""
        if not self.earlier:
            return [0] * len(columns)
        rows = self.earlier.tables[table]
        kept = ~self.remade[rows["vehicle"].to_numpy()]
        return [int(np.count_nonzero(rows[name].to_numpy() & kept)) for name in columns]

    def table(self, name: str, new: pd.DataFrame, **links: str) -> pd.DataFrame:
        """`links` are the columns that number the rows of a table that was joined before."""
        if not self.earlier:
            return new
        sides = self.earlier.tables.pop(name), new
        if "vehicle" in new:
            firsts = [np.searchsorted(side["vehicle"], self._edges) for side in sides]
        else:
            column, other = next(iter(links.items()))
            firsts = list(
                map(np.searchsorted, (each[column] for each in sides), self._firsts[other])
            )
        self._firsts[name] = np.array(firsts)
        pieces, columns = self._pieces(self._firsts[name]), {}
        lengths = [rows.stop - rows.start for _, rows in pieces]
        # An empty side may have another type, which would spread to the rest.
        filled = list(compress(pieces, lengths)) or [(1, slice(None))]
        for column in map(str, new):
            _priority.give_way()
            values = [side[column].to_numpy() for side in sides]
            columns[column] = np.concatenate([values[side][rows] for side, rows in filled])
            if column in links:
                columns[column] += np.repeat(self._shifts(links[column]), lengths)
        return pd.DataFrame(columns, copy=False)

    def clock(self, name: str, new: arrays.Clock) -> arrays.Clock:
        if not self.earlier:
            return new
        sides = old, _ = self.earlier.clocks.pop(name), new
        edges = arrays.key(self._edges, np.full(len(self._edges), -np.inf))
        pieces = self._pieces(np.array([np.searchsorted(side.keys, edges) for side in sides]))
        kept = np.flatnonzero(~self.remade)
        first, last = new.first.copy(), new.last.copy()
        first[kept], last[kept] = old.first[kept], old.last[kept]
        return arrays.Clock(
            np.concatenate([sides[side].keys[rows] for side, rows in pieces]),
            np.concatenate([sides[side].values[rows] for side, rows in pieces]),
            first,
            last,
        )

    def _pieces(self, firsts: np.ndarray) -> list[tuple[int, slice]]:
        runs = [list(pairwise(side)) for side in firsts.tolist()]
        return [(side, slice(*runs[side][run])) for run, side in enumerate(self._is_new.tolist())]

    def _shifts(self, table: str) -> np.ndarray:
        """For each run, how far its rows of that table have moved."""
        firsts, runs = self._firsts[table], np.arange(len(self._is_new))
        begins, lengths = firsts[self._is_new, runs], np.diff(firsts)[self._is_new, runs]
        return np.asarray(np.cumsum(lengths) - lengths - begins)
