"""One vehicle's timeline."""

import streamlit as st

from fleet_reliability.analysis import vehicle_record
from fleet_reliability.charts import vehicle as charts
from fleet_reliability.ui import filters, grid, navigation, show
from fleet_reliability.ui.cards import words
from fleet_reliability.ui.vehicles.roster import Vehicle


def section(vehicle: Vehicle) -> None:
    story = filters.whole_history().remember(vehicle_record.story, vehicle["id"])
    show.summary(story)
    show.chart(charts.timeline(story, words.KINDS))
    show.chart(charts.odometer(story))
    cards = story.cards
    if cards.empty:
        return
    cards = cards.assign(
        opened_at=cards["opened_at"].dt.floor("D"),  # many cards have no time of day
        kind=cards["kind"].map(words.KINDS),
        status=cards["status"].map(words.plain),
    )
    st.caption("Tick a row to open the card.")
    card = show.frame(cards, "cards", story.context, grid.known_columns(cards), selectable=True)
    if card is not None:
        navigation.link("repair_card", "Open the card", card=str(card))
