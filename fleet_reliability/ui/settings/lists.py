"""Systems, parts, environments and workshops: a list, and a form for the chosen entry."""

from collections.abc import Callable
from datetime import time
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability._frames import each_row
from fleet_reliability.records.fields import MOST_FITTED
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.fleet.catalogue import ListName
from fleet_reliability.ui import grid, session, show
from fleet_reliability.ui.cards import start
from fleet_reliability.ui.settings import fitment

_Entry = dict[str, Any]
_DAYS = dict(zip("1234567", ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"), strict=True))


def systems() -> None:
    entries = catalogue.entries(session.database(), "systems")
    with st.expander("Add a starter catalogue", expanded=entries.empty):
        start.starter_buttons()
    _editor("systems", entries, entries[["name", "code", "aliases"]], _code)
    fitment.section(entries)


def parts() -> None:
    db = session.database()
    owners = catalogue.entries(db, "systems")["name"].to_dict()
    if not owners:
        st.info("Parts belong to systems. Add a system first.")
        return
    system_id = st.selectbox("Of the system", owners, format_func=owners.__getitem__, width=360)
    entries = catalogue.entries(db, "parts")
    entries = entries[entries["system_id"] == system_id]
    _editor(
        "parts",
        entries,
        entries[["name", "code", "fitted", "aliases"]],
        lambda entry: _code(entry) | _fitted(entry) | {"system_id": system_id},
    )


def environments() -> None:
    st.caption("A depot, city or duty under which vehicles run.")
    entries = catalogue.entries(session.database(), "environments")
    _editor("environments", entries, entries[["name", "aliases"]], lambda _entry: {})


def workshops() -> None:
    st.caption("Bays and opening hours are needed for occupancy and for capacity in forecasts.")
    entries = catalogue.entries(session.database(), "workshops")
    shown = entries[["name", "bays"]].assign(
        open=pd.Series(map(_hours_text, each_row(entries)), entries.index, "str")
    )
    _editor("workshops", entries, shown, _capacity)


def _editor(
    kind: ListName, entries: pd.DataFrame, shown: pd.DataFrame, more: Callable[[_Entry], _Entry]
) -> None:
    db, noun = session.database(), kind.removesuffix("s")
    listed, editing = st.columns(2)
    with listed:
        st.caption("Tick a row to edit it." if len(entries) else f"There are no {kind} yet.")
        if "aliases" in shown:
            shown = shown.assign(aliases=shown["aliases"].map(lambda each: ", ".join(each) or None))
        chosen = show.frame(shown, kind, columns=grid.known_columns(shown), selectable=True)
    entry_id = None if chosen is None else int(chosen)
    entry = {} if chosen is None else entries.loc[chosen].dropna().to_dict()
    with editing, st.form(f"{kind}-{entry_id}-{len(entries)}"), show.refusals():
        st.markdown(f"**{'Edit this' if entry else 'Add a new'} {noun}**")
        name = st.text_input("Name", entry.get("name", ""))
        values = {"name": name} | more(entry)
        aliases = st.text_area(
            "Other spellings, one a line",
            "\n".join(entry.get("aliases", [])),
            help="An import reads these as this entry.",
        )
        with st.container(horizontal=True):
            save = st.form_submit_button("Save" if entry else "Add", type="primary")
            remove = bool(entry) and st.form_submit_button("Remove")
        if save:
            catalogue.save_entry(db, kind, entry_id, values, aliases.splitlines())
            show.saved(f"Saved {name.strip()}.")
        if remove and entry_id:
            catalogue.remove_entry(db, kind, entry_id)
            show.saved(f"Removed {entry['name']}.")


def _code(entry: _Entry) -> _Entry:
    return {"code": st.text_input("Code", entry.get("code", "")).strip() or None}


def _fitted(entry: _Entry) -> _Entry:
    stored = int(entry["fitted"]) if "fitted" in entry else None
    return {"fitted": st.number_input("Number fitted to a vehicle", 1, MOST_FITTED, stored)}


def _capacity(entry: _Entry) -> _Entry:
    bays = st.number_input("Bays", 1, 10_000, int(entry["bays"]) if "bays" in entry else None)
    days = st.pills(
        "Open on",
        _DAYS,
        selection_mode="multi",
        default=list(entry.get("open_days", "")),
        format_func=_DAYS.__getitem__,
    )
    values: _Entry = {"bays": bays, "open_days": "".join(sorted(days)) or None}
    with st.container(horizontal=True):
        for field, label in (("opens_minute", "Opens"), ("closes_minute", "Closes")):
            stored = _clock(entry[field]) if field in entry else None
            at = st.time_input(label, stored, help="The same time twice means all day and night.")
            values[field] = None if at is None else 60 * at.hour + at.minute
    return values


def _clock(minute: float) -> time:
    return time(*divmod(int(minute) % 1440, 60))


def _hours_text(row: Any) -> str | None:
    if pd.isna(row.open_days):
        return None
    names = [_DAYS[day] for day in row.open_days]
    in_a_row = len(names) > 2 and row.open_days in "".join(_DAYS)
    days = f"{names[0]}–{names[-1]}" if in_a_row else " ".join(names)
    return f"{days}, {_clock(row.opens_minute):%H:%M}–{_clock(row.closes_minute):%H:%M}"
