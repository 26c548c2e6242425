"""The gaps in the records, and a manager's word on them."""

import pandas as pd
import streamlit as st

from fleet_reliability.analysis.history import Scope, Why
from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import settings
from fleet_reliability.text.tables import Context
from fleet_reliability.ui import inputs, session, show
from fleet_reliability.ui.text import literal

_SAID = {"gaps": "Records are missing", "complete": "Records are complete"}


def found(rows: pd.DataFrame, context: Context) -> None:
    chosen = show.frame(rows, "gaps", context, selectable=len(rows) > 1)
    if not session.may(Permission.MANAGE):
        return
    if chosen is None and len(rows) > 1:
        st.caption("Tick a row to count those days after all.")
        return
    gap = rows.iloc[0] if chosen is None else rows.loc[chosen]
    period = gap["from"].date(), gap["to"].date()
    if st.button("These records are complete", key="overrule-gap"):
        if gap["why"] == Why.SET:
            _withdraw("gaps", period)
        _add("complete", period)


def section() -> None:
    """Add a gap that was not found, or take back what was said."""
    if not session.may(Permission.MANAGE):
        return
    with st.expander("Leave out a period whose records are missing"), show.refusals():
        with (
            st.form("gap", border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            first, last = inputs.day("From", None), inputs.day("To", None)
            pressed = st.form_submit_button("Leave out")
        if pressed:
            if not (first and last):
                raise FleetError("Give the first and the last day that are missing.")
            _add("gaps", (first, last))
        stored = settings.load(session.database())
        for name, said in _SAID.items():
            for period in getattr(stored, name):
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.markdown(literal(f"{said}: {Scope.PERIOD(first=period[0], last=period[1])}"))
                    if st.button("Take back", key=f"{name}-{period}"):
                        _withdraw(name, period)


def _add(name: str, period: settings.Period) -> None:
    db = session.database()
    settings.save(db, **{name: sorted({*getattr(settings.load(db), name), period})})
    show.saved(f"{_SAID[name]}: {Scope.PERIOD(first=period[0], last=period[1])}.")


def _withdraw(name: str, period: settings.Period) -> None:
    db = session.database()
    settings.save(db, **{name: sorted(set(getattr(settings.load(db), name)) - {period})})
    show.saved("Those days are judged from the records again.")
