"""The one cache: all that was worked out from a fleet's records, under one memory budget."""

import threading
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from enum import Enum
from itertools import count
from typing import Any, TypeVar, cast

import numpy as np
import pandas as pd

from fleet_reliability import _priority, _threads

_Value = TypeVar("_Value")
_Item = TypeVar("_Item")
BUDGET = 240 * 2**20  # bytes: about what one selection's answers take at a million cards
_LARGE = 2**16  # a smaller array is not worth telling apart from the entry that holds it
_OURS = __name__.partition(".")[0]
_OVERHEAD = 2**15  # charged to each entry, which also bounds their number


class Uncounted:
    """Marks what stays in memory whatever the cache drops, such as the records themselves."""


@dataclass
class _Entry:
    value: Any
    blocks: dict[int, int]  # bytes by the id of each large array; one more key has the rest
    lasting: bool
    used: int
    filters: Hashable = None


class Cache(Uncounted):
    """Drops the least recently used first. An array that several entries hold counts once.

    What was made for filters that are no longer in use goes before all else, as every filter
    draws on what was made for none.
    """

    def __init__(self, one_at_a_time: bool = False) -> None:
        # On a large fleet, users who computed at once would add up in memory.
        self._computing: AbstractContextManager[Any] = (
            threading.RLock() if one_at_a_time else nullcontext()
        )
        self._is_slow = one_at_a_time
        self._lock, self._clock = threading.RLock(), count()
        self._entries: dict[Hashable, _Entry] = {}
        self._holders: Counter[int] = Counter()
        self._thread = threading.local()
        self._filters: Hashable = None  # the last in use
        self.bytes = 0

    def __contains__(self, key: Hashable) -> bool:
        return key in self._entries

    def get(
        self,
        key: Hashable,
        make: Callable[[], _Value],
        *,
        lasting: bool = False,
        wait: bool = True,
        filters: Hashable = None,
    ) -> _Value:
        """The cached value, or `make()`.

        A `lasting` one outlives writes; a cheap one need not `wait`.
        """
        self._give_way()
        entry = self._touch(key)
        if entry is None:
            with self._turn() if wait else nullcontext():
                self._give_way()
                entry = self._touch(key) or self._make(key, make, lasting, filters)
            self._give_way()
        return cast(_Value, entry.value)

    def each(self, work: Callable[[_Item], _Value], items: Iterable[_Item]) -> list[_Value]:
        """`work` for each item, in order. On a large fleet, two threads share them."""
        if not self._is_slow:
            return [work(item) for item in items]
        began = getattr(self._thread, "began", None)

        def run(item: _Item) -> _Value:
            self._thread.began, self._thread.helps = began, True
            self._give_way()
            return work(item)

        with self._turn():
            return _threads.side_by_side(run, items)

    def clear(self, *, large_only: bool = False) -> None:
        with self._lock:
            for key, entry in list(self._entries.items()):
                if not large_only or len(entry.blocks) > 1:
                    self._drop(key)

    def successor(self, one_at_a_time: bool) -> "Cache":
        """After a write: a new cache with the lasting entries. This one is left empty."""
        after = Cache(one_at_a_time)
        with self._lock:
            for key, entry in self._entries.items():
                if entry.lasting:
                    after._add(key, _Entry(entry.value, entry.blocks, True, -1))
            self.clear()
        return after

    def _turn(self) -> AbstractContextManager[Any]:
        """A helping thread works in the turn of the one that waits for it."""
        return nullcontext() if getattr(self._thread, "helps", False) else self._computing

    def _give_way(self) -> None:
        if self._is_slow:
            _priority.give_way()

    def _touch(self, key: Hashable) -> _Entry | None:
        with self._lock:
            entry = self._entries.pop(key, None)
            if entry:
                self._entries[key], entry.used = entry, next(self._clock)
            return entry

    def _make(
        self, key: Hashable, make: Callable[[], Any], lasting: bool, filters: Hashable
    ) -> _Entry:
        outer = getattr(self._thread, "began", None)
        began = self._thread.began = next(self._clock) if outer is None else outer
        self._filters = filters or self._filters
        try:
            value = make()
        finally:
            self._thread.began = outer
        entry = _Entry(value, _blocks(value), lasting, next(self._clock), filters)
        with self._lock:
            self._add(key, entry)
            if self.bytes > BUDGET:
                self._trim(began)
        return entry

    def _trim(self, began: int) -> None:
        # What the running computation has used stays, or it would be made again and again.
        idle = [key for key, entry in self._entries.items() if entry.used < began]
        idle.sort(key=lambda key: self._entries[key].filters in (None, self._filters))
        for key in idle:
            if self.bytes > BUDGET:
                self._drop(key)

    def _add(self, key: Hashable, entry: _Entry) -> None:
        if key in self._entries:  # another thread was quicker
            self._drop(key)
        self._entries[key] = entry
        self.bytes += sum(size for block, size in entry.blocks.items() if not self._holders[block])
        self._holders.update(entry.blocks.keys())

    def _drop(self, key: Hashable) -> None:
        for block, size in self._entries.pop(key).blocks.items():
            self._holders[block] -= 1
            if not self._holders[block]:
                del self._holders[block]
                self.bytes -= size


def _blocks(value: object) -> dict[int, int]:
    """Roughly, the bytes of the arrays and tables that a value keeps alive."""
    blocks, small, waiting = {}, _OVERHEAD, [value]
    seen: dict[int, object] = {}  # kept alive, so that no id is used again
    while waiting:
        each = waiting.pop()
        if isinstance(each, str | int | float | Enum | Uncounted) or id(each) in seen:
            continue
        seen[id(each)] = each
        if isinstance(each, np.ndarray):
            if isinstance(each.base, np.ndarray):  # tables and slices share their owner's bytes
                waiting.append(each.base)
            elif each.nbytes >= _LARGE:
                blocks[id(each)] = each.nbytes
            else:
                small += each.nbytes
        elif isinstance(each, pd.Series):
            if isinstance(each.dtype, np.dtype):
                waiting.append(each.to_numpy())
            elif isinstance(each.array, pd.Categorical):
                waiting.append(each.array.codes)
            else:
                small += each.nbytes
        elif isinstance(each, pd.DataFrame):
            if len(each) < 1_000:  # asking for the columns takes longer than it is worth
                small += 8 * each.size
            else:
                waiting += [column for _, column in each.items()]
        elif isinstance(each, dict):
            waiting += list(each.values())
        elif isinstance(each, list | tuple):
            waiting += each
        elif type(each).__module__.startswith(_OURS):  # not into an engine or a library's state
            waiting += list(getattr(each, "__dict__", {}).values())
    blocks[id(blocks)] = small  # an id that stays unique, as the entry keeps this very dict
    return blocks
