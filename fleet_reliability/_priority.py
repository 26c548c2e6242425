"""Forms go before analyses.

Python runs one thread at a time, and a form that shares it with an analysis waits at each query.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_LONGEST_PAUSE = 2.0  # seconds; then the analysis runs as long, so that it always ends
_forms: set[int] = set()  # the threads that are drawing one
_changed = threading.Condition()
_thread = threading.local()


@contextmanager
def until_it_analyses() -> Iterator[None]:
    """Round a page's run. It counts as a form until its first `give_way`."""
    with _changed:
        _forms.add(threading.get_ident())
    try:
        yield
    finally:
        _leave()


def give_way() -> None:
    """For an analysis, between its steps: wait until no form is being drawn."""
    if not _forms:
        return
    _leave()
    if time.monotonic() < getattr(_thread, "runs_until", 0):
        return
    with _changed:
        if not _changed.wait_for(lambda: not _forms, _LONGEST_PAUSE):
            _thread.runs_until = time.monotonic() + _LONGEST_PAUSE


def _leave() -> None:
    with _changed:
        _forms.discard(threading.get_ident())
        _changed.notify_all()
