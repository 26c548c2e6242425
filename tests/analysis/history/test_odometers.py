"""Meter changes, gaps and slips."""

import pandas as pd
import pytest

from fleet_reliability.records import exporting

DAYS = pd.date_range("2020-01-31", periods=9, freq="30D").strftime("%Y-%m-%d")
TRUE = [3_000 * step for step in range(1, 10)]


def history_of(fleet, odometers, from_new=True):
    if from_new:
        fleet.new_vehicle()
    rows = zip(DAYS, odometers, strict=False)
    fleet.store(
        "cards",
        [
            {"vehicle": "A", "opened_at": day, "odometer": km, "system": "Brakes"}
            for day, km in rows
        ],
    )
    return fleet.history(axis="distance")


def test_lifetime_distance_keeps_rising_across_a_meter_change(fleet):
    fleet.new_vehicle()
    fleet.card("2020-03-01", 6_000)
    fleet.card("2020-04-01 08:00", 8_990)
    fleet.reading("2020-04-01", 10, old_odometer=9_000)
    fleet.card("2020-04-01 16:00", 60)
    fleet.card("2020-05-01", 3_010)
    history = fleet.history()
    assert list(history.failures()["position"]) == [6_000, 8_990, 9_050, 12_000]
    assert history.notes == []


def test_a_missing_odometer_is_interpolated_and_marked(fleet):
    history = history_of(fleet, [3_000, None, 9_000])
    assert list(history.visits["position"]) == [3_000, 6_000, 9_000]
    assert list(history.visits["interpolated"]) == [False, True, False]


def test_a_failure_after_the_last_reading_is_placed_at_the_vehicles_pace_and_said_so(fleet):
    history = history_of(fleet, [3_000, 6_000, None])
    assert list(history.failures()["counted"]) == [True, True, True]
    assert list(history.failures()["position"]) == pytest.approx(TRUE[:3])
    assert any("33% of the distance lies beyond" in note for note in map(str, history.notes))


def test_a_reading_a_month_out_is_ordinary_and_stays(fleet):
    fleet.new_vehicle()
    fleet.reading("2020-04-25", 14_500)
    history = history_of(fleet, TRUE)
    assert list(history.visits["position"]) == TRUE
    assert not history.coded.odometers.outlier.any()


@pytest.mark.slow
@pytest.mark.parametrize("slip", [10, 0.1])
@pytest.mark.parametrize("place", [3, 5, 7])
def test_a_gross_outlier_is_flagged_and_interpolated_but_never_rewritten(fleet, place, slip):
    typed = [km * slip if row == place else km for row, km in enumerate(TRUE)]
    history = history_of(fleet, typed)
    assert list(history.visits["position"]) == TRUE
    assert list(history.visits.index[history.visits["interpolated"]]) == [place]
    assert list(exporting.rows(fleet.db, "cards")["odometer"]) == typed


@pytest.mark.slow
@pytest.mark.parametrize(
    ("typed", "exposure"),
    [
        ([*TRUE[:-1], 270_000], 24_000),
        ([*TRUE[:-1], 2_700], 24_000),
        ([300_000, *TRUE[1:]], 24_000),
        ([3_000, 6_000, 90_000, 120_000, *TRUE[4:]], 24_000),
        ([103_000, 1_060_000, 109_000], 6_000),
        ([103_000, 106_000, 10_900], 6_000),
        ([10_300, 106_000, 109_000], 6_000),
    ],
)
def test_slips_at_the_ends_in_pairs_or_among_few_readings_do_not_reach_exposure(
    fleet, typed, exposure
):
    assert history_of(fleet, typed, from_new=False).exposure == exposure


def test_an_unrecorded_meter_change_is_bridged_and_flagged(fleet):
    history = history_of(fleet, [*TRUE[:5], 500, 3_500, 6_500, 9_500])
    assert list(history.visits["position"]) == TRUE
    assert any("unrecorded meter change" in note for note in map(str, history.notes))


def test_a_vehicle_that_stood_for_a_year_is_not_doubted(fleet):
    fleet.reading("2021-10-01", 27_010)
    fleet.reading("2021-11-01", 30_000)
    history = history_of(fleet, TRUE)
    assert (history.exposure, history.notes) == (30_000, [])


def test_an_odometer_kept_as_doubtful_is_not_used(fleet):
    fleet.card("2020-02-15", 3_100, odometer_doubtful=True)
    assert list(history_of(fleet, TRUE[:2]).visits["position"]) == [3_000, 4_500, 6_000]


def test_no_life_is_zero_or_negative(fleet):
    history = history_of(fleet, [3_000, 3_000, 2_900, 6_000])
    found = history.lives()
    assert list(found["length"]) == [3_000, 3_000]
    assert (found.attrs["zero_lives"], history.failures()["counted"].sum()) == (2, 4)
