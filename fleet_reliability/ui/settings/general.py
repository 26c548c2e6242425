"""Unit, currency and the other fleet-wide preferences."""

import re
from functools import cache

import streamlit as st
from babel import Locale
from babel.localedata import locale_identifiers

from fleet_reliability.files.typed import parse_money
from fleet_reliability.records.fleet import settings
from fleet_reliability.text import formats, language
from fleet_reliability.ui import demo_mode, inputs, session, show

_AMOUNTS = {
    "labour_rate": ("Labour cost of an hour", "Fills in a new card's labour cost from its hours."),
    "downtime_cost": ("Cost of an hour off the road", "Lost work, or a spare vehicle."),
    "breakdown_cost": ("Cost of a breakdown", "What a failure adds to its cards, such as towing."),
    "fuel_price": ("Price of fuel", "For the unit that the readings count it in."),
    "oil_price": ("Price of oil", "For the unit that the readings count it in."),
    "budget": ("Budget for a year", "For all work on the cards."),
}


def _typed(amount: float | None) -> str:
    if amount is None:
        return ""
    # Three decimals could be read as thousands.
    return formats.fixed(amount, 2 if round(amount, 2) == amount else 4)


def _locales(stored: str | None) -> dict[str, str]:
    """The locales of the languages that there are. The command line can set any other."""
    spoken = language.available()
    codes = [each for each in locale_identifiers() if re.fullmatch("[a-z]+_[A-Z]{2}", each)]
    codes = [each for each in codes if each in spoken or each.partition("_")[0] in spoken]
    names = {code: _locale_name(code) for code in sorted({*codes, *filter(None, [stored])})}
    return {"": "English, with dates as 2024-05-31", **names}


@cache
def _locale_name(code: str) -> str:
    return f"{Locale.parse(code.replace('-', '_')).english_name}, {code}"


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
        locales = _locales(stored.locale)
        locale = st.selectbox(
            "Language, dates and numbers",
            list(locales),
            list(locales).index(stored.locale or ""),
            locales.__getitem__,
            help="The language is that of the mechanics' pages, for accounts that chose none. "
            "Its translation is model-made. Files and JSON stay as they are.",
        )
        amounts = {
            name: st.text_input(label, _typed(getattr(stored, name)), help=hint)
            for name, (label, hint) in _AMOUNTS.items()
        }
        months = formats.LOCALE.months["stand-alone"]["wide"]
        starts = st.selectbox(
            "The budget's year starts in", range(1, 13), stored.year_starts - 1, months.__getitem__
        )
        inflation = st.number_input(
            "Inflation, % a year",
            0.0,
            99.0,
            stored.inflation and 100 * stored.inflation,
            0.5,
            placeholder="Not allowed for",
            help="Or rising prices would pass for the cost of growing old.",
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
                locale=locale or None,
                **{name: parse_money(text) for name, text in amounts.items()},
                year_starts=starts,
                inflation=inflation and round(inflation / 100, 6),
                silent_after_days=silent,
            )
            show.saved("Saved the settings.")
    if not session.in_demo():
        st.button("Look at the demo fleet", on_click=demo_mode.switch, args=(True,))
