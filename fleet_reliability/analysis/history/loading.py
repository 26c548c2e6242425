"""One timeline a database, shared by all who read it and never older than its last write."""

import threading
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

from fleet_reliability.analysis.history.selection import Selection
from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.analysis.history.view import History
from fleet_reliability.records import encoding, snapshot
from fleet_reliability.records.database import Database
from fleet_reliability.records.roles import READER

_VIEWS_KEPT = 2  # each holds some hundred megabytes at a million cards


@dataclass
class _Cache:
    lock: threading.Lock = field(default_factory=threading.Lock)
    timeline: Timeline | None = None
    views: dict[Selection, History] = field(default_factory=dict)


_caches: WeakKeyDictionary[object, _Cache] = WeakKeyDictionary()


def load_history(db: Database, selection: Selection | None = None) -> History:
    selection = selection or Selection()
    cache = _caches.setdefault(db.engine.pool, _Cache())
    # Until the end of tomorrow: the server's clock may be a time zone behind the workshop's.
    horizon = (encoding.now() // encoding.DAY + 2) * encoding.DAY
    with cache.lock:
        timeline = cache.timeline
        if not timeline or (timeline.snapshot.revision, timeline.horizon) != (
            snapshot.revision(db),
            horizon,
        ):
            earlier = timeline.snapshot if timeline else None
            timeline = cache.timeline = None  # let the old one go before the new one is built
            cache.views.clear()
            records = snapshot.load(db, earlier)
            del earlier
            timeline = cache.timeline = Timeline(db.acting_as(READER), records, horizon)
        history = cache.views.pop(selection, None) or History(timeline, selection)
        cache.views[selection] = history
        while len(cache.views) > _VIEWS_KEPT:
            del cache.views[next(iter(cache.views))]
        return history
