from datetime import date

import numpy as np
import pandas as pd
import pytest

from fleet_reliability.demo import study
from fleet_reliability.demo.generator import generate
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import FIELDS, OPEN_STATUSES
from tests.shared_data import PUBLISHED

ENDS_ON = date(2024, 6, 30)


@pytest.fixture(scope="module")
def demo():
    return generate(ends_on=ENDS_ON)


def test_the_mean_lives_are_the_published_ones():
    table = pd.read_csv(PUBLISHED / "bus_mean_life.csv", index_col=0)
    table = table.drop("Whole vehicle").rename(lambda name: name[3:])[list(study.DEPOTS)]
    assert {name: tuple(row) for name, row in table.iterrows()} == study.PUBLISHED_MEAN_LIFE


def test_frames_hold_only_import_fields(demo):
    for kind in ("vehicles", "cards", "readings"):
        columns = {name.removesuffix("_date_only") for name in getattr(demo, kind)}
        assert columns <= {field.name for field in FIELDS[kind]}


def test_a_seed_gives_the_same_figures_on_any_day(demo):
    later = generate(ends_on=date(2025, 2, 12))
    moments = ["opened_at", "closed_at"]
    pd.testing.assert_frame_equal(
        later.cards.drop(columns=moments), demo.cards.drop(columns=moments)
    )
    assert (later.cards[moments] - demo.cards[moments]).stack().nunique() == 1
    assert not generate(seed=2, ends_on=ENDS_ON).cards["odometer"].equals(demo.cards["odometer"])


def test_nothing_is_dated_after_the_end(demo):
    latest = max(demo.status_changes["changed_at"].max(), demo.readings["read_on"].max())
    assert latest.date() == demo.truth.ends_on <= ENDS_ON


def test_a_bus_is_in_one_visit_at_a_time(demo):
    orders = demo.cards.drop_duplicates("work_order")
    next_opened = orders.groupby("vehicle")["opened_at"].shift(-1)
    assert (next_opened.isna() | (next_opened > orders["closed_at"])).all()


def test_histories_run_from_open_to_the_orders_status(demo):
    histories = demo.status_changes.groupby("work_order")
    orders = demo.cards.drop_duplicates("work_order").set_index("work_order").sort_index()
    assert (histories["status"].first() == "open").all()
    assert histories["status"].last().equals(orders["status"])
    assert histories["changed_at"].diff().min() > pd.Timedelta(0)
    assert orders["status"].value_counts()[list(OPEN_STATUSES)].between(2, 10).all()


def test_work_starts_and_ends_in_opening_hours(demo):
    orders = demo.cards.drop_duplicates("work_order")[["work_order", "workshop"]]
    steps = demo.status_changes.query("status != 'open'").merge(orders)
    steps = steps.merge(demo.workshops, left_on="workshop", right_on="name")
    clock = steps["changed_at"].dt
    assert (
        (clock.hour * 60 + clock.minute)
        .between(steps["opens_minute"], steps["closes_minute"])
        .all()
    )
    assert (clock.day_of_week < steps["open_days"].str.len()).all()


def test_odometers_fall_only_at_the_slips_and_the_meter_change(demo):
    cards = demo.cards[~demo.cards["work_order"].isin(demo.truth.slipped_odometers["work_order"])]
    readings = demo.readings.assign(opened_at=demo.readings["read_on"] + pd.Timedelta("23:59:00"))
    seen = pd.concat([cards, readings], ignore_index=True).sort_values("opened_at")
    falls = seen[seen.groupby("vehicle")["odometer"].diff() < 0]
    assert falls["vehicle"].tolist() == [demo.truth.meter_changed_vehicle]
    assert falls["old_odometer"].notna().all()
    assert len(demo.truth.slipped_odometers) == 5


def test_a_large_fleet_fails_at_the_planted_rates():
    fleet = generate(vehicles=1000, ends_on=ENDS_ON)
    vehicles = fleet.vehicles.set_index("vehicle").query("observed_from_odometer > 0")
    vehicles = vehicles.drop(
        [*fleet.transfers["vehicle"], fleet.truth.meter_changed_vehicle], errors="ignore"
    )
    driven = (
        fleet.readings.groupby("vehicle")["odometer"].last() - vehicles["observed_from_odometer"]
    )
    exposure = (driven * fleet.truth.proneness).groupby(vehicles["environment"]).sum()
    failures = fleet.cards.query("kind == 'corrective'").join(vehicles, on="vehicle", how="inner")
    counted = failures.groupby(["system", "environment"]).size().unstack()
    expected = (exposure / fleet.truth.mean_life).reindex_like(counted)
    assert (np.abs(counted - expected) < 4.5 * np.sqrt(expected)).all(axis=None)
    assert counted.sum(axis=None) == pytest.approx(expected.sum(axis=None), rel=0.01)


@pytest.mark.parametrize("vehicles", [1, 2, 7, 30])
def test_small_fleets_have_cards(vehicles):
    fleet = generate(vehicles=vehicles, years=0.25, ends_on=ENDS_ON)
    assert len(fleet.vehicles) == vehicles <= len(fleet.cards)


@pytest.mark.parametrize(
    "options", [{"vehicles": 0}, {"years": 0}, {"years": np.nan}, {"seed": -1}, {"vehicles": 10**7}]
)
def test_impossible_sizes_are_refused(options):
    with pytest.raises(FleetError):
        generate(**options)
