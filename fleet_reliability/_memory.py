"""Handing freed memory back, which allocators do not do unasked in a long-running server."""

import ctypes
import gc
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_KEPT_FREE, _LARGEST_ON_HEAP = 2**29, 2**25  # bytes; glibc allows no more for the second
_LONG_SECONDS = 0.5


def share_between_threads() -> None:
    """Use one glibc heap, so that memory freed by one thread or step can serve the next.

    It keeps what is freed until `release`: fresh pages cost more than the sums done on them.
    Call it before pandas or PyArrow is imported. PyArrow starts a thread, which would get a heap
    of its own, and pages would then fill both.
    """
    _call_glibc("mallopt", _M_ARENA_MAX, 1)
    _call_glibc("mallopt", _M_TRIM_THRESHOLD, _KEPT_FREE)
    _call_glibc("mallopt", _M_MMAP_THRESHOLD, _LARGEST_ON_HEAP)


def freeze_imports() -> None:
    """Hide what is loaded so far from the collector, so that it has less to visit."""
    gc.collect()
    gc.freeze()


@contextmanager
def collecting_after_long_work() -> Iterator[None]:
    """Round a page's run. Large arrays in a reference cycle do not set off a collection."""
    began = time.thread_time()
    try:
        yield
    finally:
        if time.thread_time() - began > _LONG_SECONDS:
            later = threading.Timer(0.1, gc.collect)  # once the run has let go of its frames
            later.daemon = True
            later.start()


def release() -> None:
    """Return freed memory to the system. It slows the next large job, so call it after the last."""
    import pyarrow as pa

    pa.default_memory_pool().release_unused()
    _call_glibc("malloc_trim", 0)


def _call_glibc(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):
            getattr(ctypes.CDLL(None), name)(*arguments)
