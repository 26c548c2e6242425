"""The list of cards behind a clicked figure, over the page that it was clicked on."""

import numpy as np
import pandas as pd
import streamlit as st

from fleet_reliability.analysis import behind
from fleet_reliability.analysis.behind import Behind, Measure
from fleet_reliability.analysis.history import History, Scope, Selection, load_history
from fleet_reliability.charts import theme
from fleet_reliability.records import exporting
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Template
from fleet_reliability.ui import clicks, grid, navigation, session, show
from fleet_reliability.ui.cards import words
from fleet_reliability.ui.text import literal

_MOST_DESCRIBED = 20_000
_DETAILS = ["vehicle", "system", "part", "description", "kind", "mechanic", "work_order"]


class Total(Template):
    COST = "{total:number} on {cards:# card|# cards}."
    HOURS = "{total:number} h off the road, on {cards:# card|# cards}."
    LABOUR = "{total:number} h of labour, on {cards:# card|# cards}."
    PRIMARY = "{total:# failure|# failures}, repeats left out."
    FAILURES = "{total:# failure|# failures}, on {cards:# card|# cards}."
    REPEATS = "{total:# repeat|# repeats}: failures that came soon after a repair."
    CAME_BACK = "{total:# repair|# repairs} that a repeat followed."


_MEASURES: dict[str, tuple[Total, str]] = {
    Measure.COST: (Total.COST, "cost"),
    Measure.REPAIR_COST: (Total.COST, "cost"),
    Measure.DOWNTIME: (Total.HOURS, "downtime_hours"),
    Measure.REPAIR_DOWNTIME: (Total.HOURS, "downtime_hours"),
    Measure.LABOUR: (Total.LABOUR, "labour_hours"),
    Measure.PRIMARY: (Total.PRIMARY, "failures"),
    Measure.FAILURES: (Total.FAILURES, "failures"),
    Measure.RATED_FAILURES: (Total.FAILURES, "failures"),
    Measure.REPEATS: (Total.REPEATS, "repeats"),
    Measure.CAME_BACK: (Total.CAME_BACK, "repeats"),
}


def offer(selection: Selection) -> None:
    if address := st.query_params.get(clicks.PARAMETER):
        _dialog(selection, address)


def _close() -> None:
    st.query_params.pop(clicks.PARAMETER, None)


# It takes the selection and not the history, since the session keeps a dialog's arguments.
@st.dialog("The cards behind it", width="large", on_dismiss=_close)
def _dialog(selection: Selection, address: str) -> None:
    clicks.follow()
    wanted = Behind.at(address)
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Back", icon=":material/arrow_back:", key="cards-back"):
            _close()
            st.rerun()
        if wanted.vehicle:
            label = literal(f"Open vehicle {wanted.vehicle}")
            navigation.link("vehicles", label, vehicle=wanted.vehicle)
    with show.refusals(), st.spinner("Finding the cards…"):
        _listing(load_history(session.database(), selection), wanted)


def _listing(history: History, wanted: Behind) -> None:
    found = behind.cards(history, wanted)
    sentence, column = _MEASURES[str(wanted.measure)]
    amount = float(found["amount"].sum())
    totals = {Total.COST: history.money(amount), Total.HOURS: amount, Total.LABOUR: amount}
    total = sentence(total=totals.get(sentence, round(amount)), cards=len(found))
    show.summary(f"{_subject(wanted)}: {total}", "-cards")
    show.caption(history.context.scope)
    if found.empty:
        return
    written = exporting.cards_by_id(history.db, found["id"].head(_MOST_DESCRIBED).tolist())
    rows = pd.DataFrame(
        {
            "opened_at": found["opened_at"].dt.floor("D"),
            column: found["amount"],
            "card": found["id"],
        }
    ).join(written[_DETAILS].assign(kind=written["kind"].map(words.KINDS)), on="card")
    columns = grid.known_columns(rows, ["opened_at", "vehicle", column, *_DETAILS[1:]])
    opens = theme.opens(None, rows[["card"]].head(show.ROWS_SHOWN))
    show.frame(rows, "cards", history.context, columns, key="-behind", opens=opens)
    if len(rows) > _MOST_DESCRIBED:
        newest = formats.integer(_MOST_DESCRIBED)
        show.caption(f"Beyond the newest {newest}, the files give the card, date and amount only.")


def _subject(wanted: Behind) -> str:
    kind = wanted.kind and words.KINDS.get(wanted.kind, wanted.kind)
    vehicles = (wanted.vehicle, wanted.model, wanted.vehicle_class, wanted.year)
    places = (wanted.environment, wanted.workshop, wanted.mechanic)
    stage = wanted.stage and words.plain(wanted.stage)
    cause = wanted.cause and words.plain(wanted.cause)
    when: object = wanted.month
    if not when and wanted.period:
        first, last = (
            np.datetime64(str(each), "D").item() for each in (wanted.since, wanted.until)
        )
        when = Scope.PERIOD(first=first, last=last)
    named = words.joined(wanted.system, wanted.part, *vehicles, *places, kind, cause, stage, when)
    return named or "All vehicles"
