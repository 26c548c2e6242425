"""Finding a vehicle."""

from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.analysis import vehicle_record
from fleet_reliability.charts import theme
from fleet_reliability.text import formats
from fleet_reliability.text.language import translated
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import filters, grid, show

Vehicle = dict[str, Any]
_FIRST = ["vehicle", "registration", "state"]  # what a phone has room for


def picker(listing: pd.DataFrame) -> Vehicle | None:
    """The chosen vehicle's `id`, `version` and import fields, with None for unknown."""
    if listing.empty:
        return None
    # The URL decides, so that the browser's Back returns to the list.
    wanted = st.session_state.pop("show_vehicle", None) or st.query_params.get("vehicle")
    st.session_state["chosen_vehicle"] = wanted if wanted in list(listing["vehicle"]) else None
    plates = listing.dropna(subset="registration").set_index("vehicle")["registration"].to_dict()
    name = st.selectbox(
        tr("Vehicle"),
        listing["vehicle"],
        None,
        lambda each: f"{each} · {plates[each]}" if each in plates else each,
        key="chosen_vehicle",
        placeholder=tr("All vehicles: type a number or plate"),
        on_change=_choose,
        width=420,
        label_visibility="collapsed",
    )
    if name is None:
        return None
    st.query_params["vehicle"] = name
    row = listing[listing["vehicle"] == name].iloc[0]
    return {"id": int(row.name)} | {
        key: None if pd.isna(value) else value for key, value in row.items()
    }


def _choose() -> None:
    if name := st.session_state["chosen_vehicle"]:
        st.query_params["vehicle"] = name
    else:
        st.query_params.pop("vehicle", None)


def table(listing: pd.DataFrame) -> None:
    if listing.empty:
        st.text(tr("There are no vehicles yet."))
        return
    figures = filters.whole_history().remember(vehicle_record.roster)
    rows = listing[["vehicle", "registration", "model", "environment"]].join(figures)
    rows["state"] = rows["state"].map(translated, na_action="ignore")
    hidden = [] if rows["odometer"].notna().any() else ["unit"]
    columns = grid.known_columns(rows, [*_FIRST, *rows.columns.drop(_FIRST)], but=hidden)
    opens = theme.opens(None, rows[["vehicle"]].head(show.ROWS_SHOWN))
    show.frame(rows, "vehicles", columns=columns, opens=opens)


def describe(vehicle: Vehicle) -> str:
    facts = [vehicle["model"], vehicle["environment"]]
    for field, words in (("in_service_on", tr("in service since")), ("retired_on", tr("retired"))):
        facts.append(vehicle[field] and f"{words} {formats.day(vehicle[field])}")
    return " · ".join(filter(None, facts))
