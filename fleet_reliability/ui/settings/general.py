"""Unit, currency and the other fleet-wide preferences."""

import streamlit as st

from fleet_reliability.files.typed import parse_money
from fleet_reliability.records.fleet import settings
from fleet_reliability.text import formats
from fleet_reliability.ui import demo_mode, inputs, session, show


def section() -> None:
    db = session.database()
    stored = settings.load(db)
    with st.form("general", width=520):
        unit = inputs.unit(
            "Unit of results",
            settings.fleet_unit(db),
            help="Vehicles with a unit of their own are converted to it. "
            "The odometers of those imported without one are read in it.",
        )
        currency = st.text_input(
            "Currency",
            stored.currency,
            8,
            placeholder="EUR, USD, zł",
            help="A label only: amounts are not converted.",
        )
        rate = st.text_input(
            "Labour cost of an hour",
            "" if stored.labour_rate is None else formats.fixed(stored.labour_rate, 2),
            help="Fills in the labour cost of a new card from its hours.",
        )
        silent = st.number_input(
            "Days without a record before a vehicle counts as gone",
            1,
            36_500,
            stored.silent_after_days,
            30,
            placeholder="Judged from its records",
            help="Left empty, each silence is weighed against that vehicle's usual wait. With a "
            "number, a vehicle that is silent for longer is observed up to its last record only.",
        )
        if st.form_submit_button("Save", type="primary"):
            settings.save(
                db,
                unit=unit,
                currency=currency.strip(),
                labour_rate=parse_money(rate),
                silent_after_days=silent,
            )
            show.saved("Saved the settings.")
    if not session.in_demo():
        st.button("Look at the demo fleet", on_click=demo_mode.switch, args=(True,))
