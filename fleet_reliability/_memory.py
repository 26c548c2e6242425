"""Handing freed memory back, which allocators do not do unasked in a long-running server."""

import ctypes
import sys
from contextlib import suppress

import pyarrow as pa

_M_ARENA_MAX = -8


def share_between_threads() -> None:
    """Use one glibc heap, so that memory freed by one page's thread can serve the next."""
    _call_glibc("mallopt", _M_ARENA_MAX, 1)


def release() -> None:
    """Return freed memory to the system. It slows the next large job, so call it after the last."""
    pa.default_memory_pool().release_unused()
    _call_glibc("malloc_trim", 0)


def _call_glibc(name: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError, OSError):
            getattr(ctypes.CDLL(None), name)(*arguments)
