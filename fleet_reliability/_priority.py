"""Forms go before analyses.

Python runs one thread at a time, and a form that shares it with an analysis waits at each query.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# All in seconds.
_LONGEST_FORM = 5.0  # a page that takes longer, such as an import, is no longer waited for
_RERUN_GAP = 0.1  # between a save and its redraw
_LONGEST_PAUSE, _TURN = 6.0, 2.0  # under form after form, analyses still get a turn

_forms: dict[int, float] = {}  # the threads that are drawing one, and until when each goes first
_changed = threading.Condition()
_turn_ends = 0.0


@contextmanager
def until_it_analyses() -> Iterator[None]:
    """Round a page's run. It counts as a form until its first `give_way`."""
    _go_first(_LONGEST_FORM)
    try:
        yield
    except BaseException:
        # Streamlit reruns a page by raising. An analysis let in now would run beside the redraw.
        _go_first(_RERUN_GAP if threading.get_ident() in _forms else 0)
        raise
    _go_first(0)


def give_way() -> None:
    """For an analysis, between its steps: wait until no form is being drawn."""
    global _turn_ends
    if not _forms:
        return
    _go_first(0)
    with _changed:
        latest = time.monotonic() + _LONGEST_PAUSE
        while _turn_ends <= (now := time.monotonic()) < (until := max(_forms.values(), default=0)):
            if now < latest:
                _changed.wait(min(until, latest) - now)
            else:
                _turn_ends = now + _TURN
                _changed.notify_all()


def _go_first(seconds: float) -> None:
    with _changed:
        now = time.monotonic()
        _forms[threading.get_ident()] = now + seconds
        for thread in [thread for thread, until in _forms.items() if until <= now]:
            del _forms[thread]
        _changed.notify_all()
