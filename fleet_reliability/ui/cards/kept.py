"""Copies of the unsaved forms, which outlive a reload, a restart and a sign-in.

They are files in the data folder, as the database may be what is down. The address holds only the
browser tab's random name, and only the same account in the same fleet gets a copy back.
"""

import hashlib
import json
import logging
import re
import secrets
import time as clock
from contextlib import suppress
from datetime import date, time
from pathlib import Path
from typing import Any

import streamlit as st

from fleet_reliability import locations
from fleet_reliability.records.storage.database import configured_target
from fleet_reliability.ui import session

Copy = dict[str, Any]
_PARAMETER = "draft"
_KEPT_SECONDS = 7 * 86_400
_unwritten: dict[Path, str] = {}  # what a full or read-only disk refused
_log = logging.getLogger(__name__)


def tab() -> str:
    """The tab's name. The address loses it on another page, and the session on a reload."""
    in_address = st.query_params.get(_PARAMETER, "")
    if "tab" not in st.session_state:
        known = re.fullmatch("[0-9a-f]{16}", in_address)
        st.session_state["tab"] = in_address if known else secrets.token_hex(8)
        _remove_old()
    if in_address != st.session_state["tab"]:
        st.query_params[_PARAMETER] = st.session_state["tab"]
    return str(st.session_state["tab"])


def write(form: str, copy: Copy) -> None:
    path, text = _path(form, tab()), json.dumps(copy, default=_tagged)
    if text == _text(path):
        return
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        partial = path.with_suffix(f".{secrets.token_hex(4)}")
        partial.write_text(text, encoding="utf-8")
        partial.replace(path)
        _unwritten.pop(path, None)
    except OSError as fault:
        if not _unwritten:
            _log.warning("Unsaved forms will not outlive a restart: %s", fault)
        _unwritten[path] = text


def read(form: str, of_tab: str | None = None) -> Copy | None:
    try:
        copy: Copy = json.loads(_text(_path(form, of_tab or tab())), object_hook=_untagged)
    except ValueError:  # there is none, or a power cut left it empty
        return None
    return copy


def remove(form: str, of_tab: str | None = None) -> None:
    path = _path(form, of_tab or tab())
    _unwritten.pop(path, None)
    with suppress(OSError):
        path.unlink()


def left_elsewhere(form: str) -> str | None:
    """The tab in which this account last began that form, and did not save it."""
    with suppress(OSError):
        paths = sorted(_folder().glob(f"{form}.*.json"), key=lambda path: -path.stat().st_mtime)
        for other in (path.name.split(".")[1] for path in paths):
            if other != tab() and (read(form, other) or {}).get("begun"):
                return other
    return None


def _text(path: Path) -> str:
    try:
        return _unwritten.get(path) or path.read_text(encoding="utf-8")
    except OSError:
        return ""


def _path(form: str, of_tab: str) -> Path:
    return _folder() / f"{form}.{of_tab}.json"


def _folder() -> Path:
    owner = json.dumps([configured_target(), session.in_demo(), session.last_actor().name])
    return locations.data_folder() / "drafts" / hashlib.sha256(owner.encode()).hexdigest()[:32]


def _remove_old() -> None:
    with suppress(OSError):
        for path in _folder().parent.glob("*/*"):
            if path.stat().st_mtime < clock.time() - _KEPT_SECONDS:
                path.unlink()


def _tagged(value: Any) -> Any:
    if isinstance(value, date | time):
        return {"$date" if isinstance(value, date) else "$time": value.isoformat()}
    return value.item()  # one of numpy's


def _untagged(value: dict[str, Any]) -> Any:
    if "$date" in value:
        return date.fromisoformat(value["$date"])
    return time.fromisoformat(value["$time"]) if "$time" in value else value
