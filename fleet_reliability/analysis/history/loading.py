"""One timeline a database, shared by all who read it and never older than its last write."""

import gc
import threading
from weakref import WeakKeyDictionary, ref

from fleet_reliability import _memory, _priority
from fleet_reliability.analysis.history.cache import Cache
from fleet_reliability.analysis.history.selection import Selection
from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.analysis.history.view import History
from fleet_reliability.records.accounts.roles import READER
from fleet_reliability.records.storage import encoding, snapshot
from fleet_reliability.records.storage.database import Database


class _Loaded:
    """A database's records in memory, and the cache of what was worked out from them."""

    def __init__(self) -> None:
        self.lock, self.cache = threading.Lock(), Cache()
        self.timeline: Timeline | None = None

    def current(self, db: Database) -> Timeline:
        horizon, old = _horizon(), self.timeline
        if old and (old.snapshot.revision, old.horizon) == (snapshot.revision(db), horizon):
            return old
        earlier, statuses = (old.snapshot, old.status_log) if old else (None, None)
        rows = old.for_patching() if old and _few_changed(db, old, horizon) else None
        del old
        self.unload()  # the old timeline goes before the new one is built
        records, first = snapshot.load(db, earlier), earlier is None
        del earlier
        self.cache = self.cache.successor(one_at_a_time=records.is_large)
        self.timeline = Timeline(db.acting_as(READER), records, horizon, statuses, rows)
        if first:  # later, the answers that were just dropped will want the same room again
            _memory.release()
        return self.timeline

    def unload(self) -> None:
        if self.timeline:
            large, dropped = self.timeline.is_large, ref(self.timeline)
            self.timeline, self.cache = None, self.cache.successor(one_at_a_time=False)
            if large and dropped():
                gc.collect()  # large arrays in a reference cycle do nothing to set it off


def _horizon() -> int:
    """The end of tomorrow: the server's clock may be a time zone behind the workshop's."""
    return (encoding.now() // encoding.DAY + 2) * encoding.DAY


def _few_changed(db: Database, old: Timeline, horizon: float) -> bool:
    with db.read() as connection:
        changed = snapshot.changed_vehicles(connection, old.snapshot.revision)
    return changed is not None and old.horizon == horizon


_loaded: WeakKeyDictionary[object, _Loaded] = WeakKeyDictionary()


def load_history(db: Database, selection: Selection | None = None) -> History:
    loaded, chosen = _loaded.setdefault(db.engine.pool, _Loaded()), selection or Selection()
    _priority.give_way()
    with loaded.lock:
        timeline, cache = loaded.current(db), loaded.cache
        return cache.get(
            chosen, lambda: History(timeline, chosen, cache), wait=False, filters=chosen.filters
        )


def vehicle_history(db: Database, vehicle_id: int) -> History:
    """Every record of one vehicle, for a form: it never waits for the fleet's history."""
    timeline = Timeline(db.acting_as(READER), snapshot.of_vehicle(db, vehicle_id), _horizon())
    return History(timeline, Selection(every_record=True), Cache())


def make_room(db: Database, *, records_too: bool = False) -> None:
    """Before other work of a large fleet's size: its cached answers go, to be made again."""
    loaded = _loaded.setdefault(db.engine.pool, _Loaded())
    with loaded.lock:
        if loaded.timeline and loaded.timeline.is_large:
            loaded.cache.clear(large_only=True)
            if records_too:
                loaded.unload()
            gc.collect()  # short runs of pages leave their answers in reference cycles
    _memory.release()
