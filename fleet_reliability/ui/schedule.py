"""What a running server does by itself, on a thread of its own, and its warnings."""

import logging
import threading
import time
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import backups, daily_backups
from fleet_reliability.records.storage.database import Database
from fleet_reliability.reports import mail
from fleet_reliability.text import formats
from fleet_reliability.ui import session, show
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


def _send_digest_if_due(db: Database) -> None:
    if mail.is_set_up():  # the analyses are loaded only where they are wanted
        from fleet_reliability.reports import digest

        digest.send_if_due(db)


BACKUP = Task(daily_backups.make_if_due)
DIGEST = Task(_send_digest_if_due)
_TASKS = (BACKUP, DIGEST)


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


def warnings() -> None:
    """For a manager, on every page: a task failed, or the last good backup is old."""
    if session.in_demo() or not session.may(Permission.MANAGE):
        return
    if DIGEST.fault:
        show.warning(f"The weekly digest was not sent. {DIGEST.fault}")
    if not daily_backups.number_kept():
        return
    newest, fault = next(iter(backups.kept(session.database())), None), BACKUP.fault
    if fault or (newest and daily_backups.is_old(newest)):
        last = "There is no backup."
        if newest:
            last = f"The last good backup is from {formats.day(newest.made_at)}."
        why = f"The daily one failed: {fault}" if fault else "Make one in Settings, under Backups."
        show.warning(f"{last} {why}")
