"""What a running server does by itself, on a thread of its own."""

import logging
import threading
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass

from fleet_reliability.errors import FleetError
from fleet_reliability.records.storage import daily_backups
from fleet_reliability.records.storage.database import Database
from fleet_reliability.web import access

_LOOK_SECONDS, _RETRY_SECONDS = 60, 1_800
_log = logging.getLogger(__name__)


@dataclass
class Task:
    run_if_due: Callable[[Database], object]
    fault: str | None = None  # why its last try failed
    retry_at: float = 0

    def attempt(self) -> None:
        if time.monotonic() < self.retry_at:
            return
        try:
            self.run_if_due(access.database())
            self.fault = None
        except Exception as error:  # or the thread would end, and nobody would know
            _log.error("%s", error, exc_info=not isinstance(error, FleetError))
            self.fault, self.retry_at = str(error), time.monotonic() + _RETRY_SECONDS


BACKUP = Task(daily_backups.make_if_due)
_TASKS = (BACKUP,)


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    stopped = threading.Event()

    def work() -> None:
        while not stopped.is_set():
            for task in _TASKS:
                task.attempt()
            stopped.wait(_LOOK_SECONDS)

    threading.Thread(target=work, name="schedule", daemon=True).start()
    try:
        yield
    finally:
        stopped.set()
