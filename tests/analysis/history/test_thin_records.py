"""The history of fleets whose records are thin or spoilt, against what was planted."""

from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fleet_reliability.analysis.history import Caveat, Selection, Why, load_history
from fleet_reliability.demo.spoiling import Flaw
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.fleet import settings as fleet_settings
from fleet_reliability.records.storage import schema
from tests.steady_fleets import steady_fleet, stored

THIN = Flaw.NO_READINGS, Flaw.UNDATED_SALES
BOTH = {"Brakes": 1, "Doors": 1}


def distance_run(records):
    began = records.vehicles.set_index("vehicle")["observed_from_odometer"]
    return (records.readings.groupby("vehicle")["odometer"].max() - began).sum()


def says(history, code):
    return next((note for note in history.notes if note.code is code), None)


@pytest.mark.slow
@pytest.mark.parametrize(("rate", "sold"), [(1, 0), (0.5, 0), (1, 0.2), (4, 0.2)])
@pytest.mark.parametrize("listed", [True, False])
def test_odometers_on_cards_alone_give_the_true_mtbf(rate, sold, listed):
    ratios = []
    for seed in range(8 if rate < 4 else 2):
        records = steady_fleet({"Brakes": rate}, sold=sold, seed=seed)
        with stored(records, *THIN, *[Flaw.NO_VEHICLE_LIST] * (not listed)) as db:
            history = load_history(db)
            mtbf = history.exposure / history.totals()["failures"]
        ratios.append(mtbf / (distance_run(records) / len(records.cards)))
    assert np.mean(ratios) == approx(1, abs=0.05)


def test_regular_readings_give_their_own_distance_and_nothing_is_inferred():
    records = steady_fleet(BOTH, vehicles=30, sold=0.1)
    with stored(records) as db:
        history = load_history(db)
        assert (history.exposure, history.notes) == (approx(distance_run(records)), [])


def test_a_fleet_known_from_its_cards_alone_is_told_what_it_lacks():
    with stored(steady_fleet({"Brakes": 0.5}), *THIN, Flaw.NO_VEHICLE_LIST) as db:
        assert says(load_history(db), Caveat.UNLISTED)


def test_a_model_without_odometers_is_given_no_distance():
    records = steady_fleet(BOTH, vehicles=20)
    trailers = records.vehicles["vehicle"][records.vehicles["model"] == "Model B"]
    cards = records.cards
    blank = records.changing(odometer=cards["odometer"].mask(cards["vehicle"].isin(trailers)))
    with stored(blank, *THIN) as db:
        vehicles = load_history(db, Selection(axis="distance")).vehicles
    assert list(vehicles["exposure"] > 0) == list(vehicles["model"] == "Model A")


@pytest.fixture
def gapped():
    records = steady_fleet(BOTH, vehicles=100, years=4)
    with stored(records, Flaw.GAP) as db:
        yield db, records.cards["opened_at"].max() - pd.Timedelta(days=400)


def test_six_silent_months_are_found_and_give_no_exposure_and_no_life(gapped):
    db, until = gapped
    history = load_history(db, Selection(axis="days"))
    (gap,) = history.unrecorded().to_dict("records")
    assert abs((gap["to"] - until).days) < 10
    assert abs((gap["to"] - gap["from"]).days - 182) < 15
    assert history.exposure == approx(100 * (1_461 - 182), rel=0.02)
    assert says(history, Caveat.GAPS)
    lives = history.lives()
    ended = lives["began"] + pd.to_timedelta(lives["length"], "D")
    assert not ((lives["began"] < gap["from"]) & (ended > gap["to"])).any()


def test_a_gap_can_be_overruled_and_another_added(gapped):
    db, until = gapped
    fleet_settings.save(db, complete=[(until.date() - pd.Timedelta(days=182), until.date())])
    whole = load_history(db, Selection(axis="days"))
    assert whole.unrecorded().empty
    assert whole.exposure == approx(100 * 1_461, rel=0.01)
    fleet_settings.save(db, gaps=[(date(2022, 3, 1), date(2022, 3, 31))])
    less = load_history(db, Selection(axis="days"))
    assert list(less.unrecorded()["why"]) == [Why.SET]
    assert whole.exposure - less.exposure == approx(100 * 31, rel=0.01)
    assert not less.visits["opened_at"].between("2022-03-01", "2022-03-31").any()
    assert len(less.every_record.visits) == len(whole.visits)


@pytest.mark.parametrize(
    ("flaws", "days_early"),
    [([Flaw.LATE_CARD], 0), ([Flaw.BOOKED_AHEAD], 0), ([Flaw.BACKLOG], 56)],
)
def test_the_records_end_where_their_volume_does(flaws, days_early):
    records = steady_fleet({"Brakes": 6}, vehicles=100, years=2, ends_on=date(2022, 12, 31))
    with stored(records, *flaws) as db:
        history = load_history(db)
        assert (date(2022, 12, 31) - history.as_of).days == approx(days_early, abs=7)
        assert bool(says(history, Caveat.ENDED)) == (Flaw.BOOKED_AHEAD not in flaws)
        later = load_history(db, Selection(as_of=date(2024, 6, 30)))
        assert later.exposure == approx(history.exposure, rel=0.02)


def test_years_in_service_before_the_logbook_began_are_no_exposure():
    records = steady_fleet(BOTH, vehicles=50, years=3)
    vehicles = records.vehicles.assign(observed_from=pd.Timestamp("2015-01-01"))
    with stored(replace(records, vehicles=vehicles), *THIN) as db:
        history = load_history(db, Selection(axis="days"))
        assert history.exposure == approx(50 * 3 * 365.25, rel=0.03)
        assert says(history, Caveat.NOT_BEGUN)


def test_a_summer_break_and_a_fleet_that_shrank_are_no_gaps():
    records = steady_fleet({"Brakes": 6}, vehicles=100, years=4)
    opened = records.cards["opened_at"]
    school = records.keeping(~opened.dt.month.isin([7, 8]))
    shrunk = records.keeping((opened < "2024-01-01") | (records.cards["vehicle"] <= "V0010"))
    for each in (school, shrunk):
        with stored(each, *THIN) as db:
            assert load_history(db).unrecorded().empty


@pytest.mark.slow
@settings(max_examples=25)
@given(st.integers(3, 60), st.floats(0.3, 12), st.integers(0, 10_000))
def test_steady_records_have_no_gap_and_every_failure_lies_in_a_stay(vehicles, rate, seed):
    records = steady_fleet({"Brakes": rate}, vehicles=vehicles, years=3, sold=0.1, seed=seed)
    with stored(records, *THIN) as db:
        history = load_history(db, Selection(axis="days"))
        assert history.unrecorded().empty
        assert len(history.cards) == len(records.cards)
        assert history.exposure <= vehicles * 1_096


@pytest.fixture
def partly_fitted():
    with stored(steady_fleet({"Lift": 1.2, "Doors": 1}, vehicles=60), Flaw.PARTLY_FITTED) as db:
        yield db


def test_only_the_models_that_have_a_system_give_it_exposure(partly_fitted):
    history = load_history(partly_fitted)
    assert (history.models_without("Lift"), history.models_without("Doors")) == (["Model B"], [])
    assert history.exposure_of("Lift") == approx(history.select(model="Model A").exposure)
    assert set(history.lives("Lift")["model"]) == {"Model A"}


def test_what_is_fitted_can_be_set_and_follows_a_renamed_system(partly_fitted):
    db = partly_fitted
    fleet_settings.set_not_fitted(db, "Lift", [])
    systems = catalogue.entries(db, "systems")["name"]
    catalogue.save_entry(db, "systems", int(systems.index[systems == "Lift"][0]), {"name": "Ramp"})
    assert load_history(db).fitted("Ramp").all()
    fleet_settings.set_not_fitted(db, "Ramp", None)
    assert load_history(db).models_without("Ramp") == ["Model B"]


def test_a_model_too_young_to_have_failed_still_has_the_system():
    records = steady_fleet({"Clutch": 1}, vehicles=60)
    young = records.vehicles["model"] == "Model B"
    older = (~young).set_axis(records.vehicles["vehicle"]) * 1e6
    aged = replace(
        records,
        vehicles=records.vehicles.assign(
            observed_from_odometer=records.vehicles["observed_from_odometer"] + older.to_numpy()
        ),
        cards=records.cards.assign(
            odometer=records.cards["odometer"] + records.cards["vehicle"].map(older)
        ),
        readings=records.readings.assign(
            odometer=records.readings["odometer"] + records.readings["vehicle"].map(older)
        ),
    )
    with stored(aged.keeping(aged.cards["vehicle"].map(older) > 0)) as db:
        assert load_history(db).fitted("Clutch").all()


def test_stops_on_one_date_add_up_but_long_jobs_overlap(fleet):
    for order, (day, hours) in enumerate(
        [("03-14", 1.5), ("03-14", 0.5), ("03-14", 2), ("04-20", 72), ("04-20", 48)]
    ):
        fleet.card(f"2024-{day}", work_order=str(order), downtime_hours=hours)
    assert list(fleet.history().visits["downtime_hours"]) == [4, 72]
    for stop in range(2):  # on the last day of the records, and without numbers
        fleet.card("2024-05-02", downtime_hours=3, description=f"Stop {stop}")
    assert fleet.history().totals()["downtime_hours"] == 4 + 72 + 6


def test_the_age_of_open_orders_is_no_downtime_where_no_finished_one_is_timed(fleet):
    days = pd.date_range("2024-01-02", periods=25, freq="3D").strftime("%F")
    fleet.store("cards", [{"vehicle": "A", "opened_at": day} for day in days])
    fleet.card(days[-3], vehicle="B", status="open")
    assert fleet.history().downtime.empty


def test_the_default_that_older_releases_stored_is_no_choice(db):
    with db.engine.begin() as connection:
        connection.execute(schema.settings.insert(), {"name": "silent_after_days", "value": "365"})
    assert fleet_settings.load(db).silent_after_days is None
    fleet_settings.save(db, silent_after_days=365)
    assert fleet_settings.load(db).silent_after_days == 365
