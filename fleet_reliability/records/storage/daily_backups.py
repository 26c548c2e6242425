"""The backup that a running server makes each day, and the pruning of those."""

import hashlib
import os
import re
import shutil
from datetime import datetime, timedelta
from pathlib import Path

from fleet_reliability.errors import FleetError
from fleet_reliability.records.storage import backup_files, backups, engines
from fleet_reliability.records.storage.database import Database

OCCASION = "daily"
_USUALLY_KEPT = 14
_DAY, _OLD = timedelta(days=1), timedelta(days=2)


def number_kept() -> int:
    """With 0, none are made."""
    text = os.environ.get("FLEET_DAILY_BACKUPS", "").strip() or str(_USUALLY_KEPT)
    if not text.isdecimal():
        raise FleetError(f"FLEET_DAILY_BACKUPS is '{text}'. Give how many to keep, or 0 for none.")
    return int(text)


def make_if_due(db: Database) -> Path | None:
    """Older ones are removed only once a new one has passed its checks."""
    kept, own = number_kept(), _own(db)
    # A date in the future comes of a wrong clock, and must not put the backups off.
    done = any(timedelta(0) <= _age(path) < _DAY for path in own)
    if not kept or done or not backups.contents(db).vehicles:
        return None
    made = backup_files.keep(db.engine, _occasion(db))
    with backup_files.file_errors(made.parent):
        for path in own[kept - 1 :]:
            path.unlink(missing_ok=True)
        for path in made.parent.glob(f"{backup_files.PARTIAL}*"):  # left by a killed process
            if _age(path) > _OLD:
                shutil.rmtree(path, ignore_errors=True)
    return made


def is_old(backup: backups.Kept) -> bool:
    return datetime.now() - backup.made_at > _OLD


def _occasion(db: Database) -> str:
    """Two databases can share a folder, and neither may prune the other's backups."""
    source = engines.address(db.engine).encode(errors="replace")
    return f"{OCCASION}-{hashlib.sha256(source).hexdigest()[:6]}"


def _own(db: Database) -> list[Path]:
    """Newest first."""
    name = re.compile(rf"\d{{4}}-\d\d-\d\d-\d{{6}}-{_occasion(db)}(-\d+)?\.db")
    found = (path for path in backups.folder(db).glob("*.db") if name.fullmatch(path.name))
    return sorted(found, key=_age)


def _age(path: Path) -> timedelta:
    return datetime.now() - datetime.fromtimestamp(path.stat().st_mtime)
