"""For each check, its records and the button that mends them."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.data_quality.results import Check, DataQuality
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.importing import corrections
from fleet_reliability.text import formats
from fleet_reliability.ui import grid, navigation, session, show
from fleet_reliability.ui.data_quality import gaps
from fleet_reliability.ui.data_quality.messages import UNDO_HINT

_FOR_REMEDIES_ONLY = ("reading_id", "order_id", "vehicle_id")


def offer(check: Check, result: DataQuality) -> None:
    rows = result.found[check]
    if check == Check.GAPS:
        gaps.found(rows, result.context)
        return
    if check == Check.COLUMNS:
        for number, doubt in enumerate(result.implausible):
            st.text(str(doubt.finding))
            label = f"Set {formats.count(len(doubt.card_ids), 'value')} to unknown"
            _bulk(label, f"clear-{number}", corrections.clear_values, doubt.column, doubt.card_ids)
        return
    columns = grid.known_columns(rows, but=_FOR_REMEDIES_ONLY)
    chosen = show.frame(rows, check, result.context, columns, selectable=check != Check.SPELLINGS)
    if chosen is not None:
        _links(rows.loc[chosen])
        rows = rows.loc[[chosen]]
    elif check != Check.SPELLINGS:
        st.caption("Tick a row to open its records, or to mend that one alone.")
    if check == Check.DUPLICATES:
        label = f"Void {formats.count(len(rows), 'extra card')}"
        _bulk(label, check, corrections.void_duplicates, rows["card_id"])
    elif check == Check.STALE_ORDERS:
        label = f"Mark {formats.count(len(rows), 'order')} done"
        _bulk(label, check, corrections.close_orders, rows["order_id"])
    elif check == Check.SILENT_VEHICLES:
        label = f"Retire {formats.count(len(rows), 'vehicle')} on the likely date"
        _bulk(
            label, check, corrections.retire_vehicles, rows.set_index("vehicle_id")["likely_left"]
        )


def _links(row: pd.Series) -> None:
    if pd.notna(row.get("card_id")):
        navigation.link("repair_card", "Open the card", card=str(row["card_id"]))
    if pd.notna(row.get("order_id")):
        navigation.link("work_orders", "Open the order", order=str(row["order_id"]))
    navigation.link(
        "vehicles", "The vehicle's readings and meter", vehicle=row["vehicle"], view="Readings"
    )


def _bulk(label: str, key: str, correct: Callable[..., int], *arguments: Any) -> None:
    if session.may(Permission.MANAGE) and st.button(label, key=f"mend-{key}"):
        with st.spinner("Correcting…"):
            changed = correct(session.database(), *arguments)
        show.saved(f"Corrected {formats.count(changed, 'record')}. {UNDO_HINT}")
