"""Handing freed memory back, which allocators do not do unasked in a long-running server."""

import ctypes
import sys
from contextlib import suppress

import pyarrow as pa

_M_ARENA_MAX = -8


def share_between_threads() -> None:
    """glibc keeps what one thread has freed from all others, and each page run is a thread."""
    _call_glibc("mallopt", _M_ARENA_MAX, 1)


def release() -> None:
    """For the end of a large job: the next one has to fetch its pages from the system again."""
    pa.default_memory_pool().release_unused()
    _call_glibc("malloc_trim", 0)


def _call_glibc(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):
            getattr(ctypes.CDLL(None), name)(*arguments)
