"""Work on two cores. It pays for long arrays, as NumPy, Arrow and SQLite let other threads run."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from typing import TypeVar

_Value = TypeVar("_Value")
_Item = TypeVar("_Item")
_THREADS = 2  # each more would add its arrays to the peak of memory


def side_by_side(work: Callable[[_Item], _Value], items: Iterable[_Item]) -> list[_Value]:
    """`work` for each item, in order. Of several errors, the first item's is raised."""
    with ThreadPoolExecutor(_THREADS) as pool:
        tasks = [pool.submit(copy_context().run, work, item) for item in items]
        return [task.result() for task in tasks]


@contextmanager
def meanwhile(
    work: Callable[[], _Value], *, worth_it: bool = True
) -> Iterator[Callable[[], _Value]]:
    """Do `work` while the block runs. Gives a function that waits for its result.

    If a thread is not `worth_it`, that function does the work. Call it once.
    """
    if not worth_it:
        yield work
        return
    with ThreadPoolExecutor(1) as pool:
        yield pool.submit(copy_context().run, work).result
