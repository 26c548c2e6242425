"""One timeline a database, shared by all who read it and never older than its last write."""

import gc
import threading
from weakref import WeakKeyDictionary, ref

from fleet_reliability import _memory
from fleet_reliability.analysis.history.selection import Selection
from fleet_reliability.analysis.history.timeline import Timeline
from fleet_reliability.analysis.history.view import History
from fleet_reliability.records.accounts.roles import READER
from fleet_reliability.records.storage import encoding, snapshot
from fleet_reliability.records.storage.database import Database

# A view with its answers holds some hundred megabytes at a million cards.
_MOST_VIEWS, _CARDS_IN_ALL_VIEWS = 12, 1_000_000


class _Cache:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        self._outline: History | None = None
        self._views: dict[Selection, History] = {}

    @property
    def is_large(self) -> bool:
        return self._outline is not None and self._outline.timeline.is_large

    def outline(self, db: Database) -> History:
        # Until the end of tomorrow: the server's clock may be a time zone behind the workshop's.
        horizon = (encoding.now() // encoding.DAY + 2) * encoding.DAY
        earlier = self._outline.timeline.snapshot if self._outline else None
        if (
            earlier
            and self._outline
            and (earlier.revision, self._outline.timeline.horizon)
            == (snapshot.revision(db), horizon)
        ):
            return self._outline
        self.make_room(records_too=True)  # the old timeline goes before the new one is built
        records = snapshot.load(db, earlier)
        first = earlier is None
        del earlier
        self._outline = History(Timeline(db.acting_as(READER), records, horizon), Selection())
        if first:  # later, the answers that were just dropped will want the same room again
            _memory.release()
        return self._outline

    def view(self, timeline: Timeline, selection: Selection) -> History:
        history = self._views.pop(selection, None)
        if history is None:
            self._keep(min(_CARDS_IN_ALL_VIEWS // (len(timeline.cards) + 1), _MOST_VIEWS) - 1)
            history = History(timeline, selection)
        self._views[selection] = history
        return history

    def make_room(self, records_too: bool) -> None:
        large = self.is_large
        self._keep(0)
        if records_too and self._outline:
            dropped, self._outline = ref(self._outline.timeline), None
            if large and dropped():
                gc.collect()  # a view that was dropped while in use has answers again

    def _keep(self, newest: int) -> None:
        for selection in list(self._views)[::-1][max(newest, 0) :]:
            large = self._views[selection].timeline.is_large
            self._views[selection].forget()
            dropped = ref(self._views.pop(selection))
            if large and dropped():
                gc.collect()  # large arrays in a reference cycle do nothing to set it off


_caches: WeakKeyDictionary[object, _Cache] = WeakKeyDictionary()


def load_history(db: Database, selection: Selection | None = None) -> History:
    cache = _caches.setdefault(db.engine.pool, _Cache())
    with cache.lock:
        return cache.view(cache.outline(db).timeline, selection or Selection())


def load_outline(db: Database) -> History:
    """All records, for their dates and vehicles only: asking for it drops no cached answer."""
    cache = _caches.setdefault(db.engine.pool, _Cache())
    with cache.lock:
        return cache.outline(db)


def make_room(db: Database, *, records_too: bool = False) -> None:
    """Before other work of a large fleet's size: its cached answers go, to be made again."""
    cache = _caches.setdefault(db.engine.pool, _Cache())
    with cache.lock:
        if cache.is_large:
            cache.make_room(records_too)
    _memory.release()
