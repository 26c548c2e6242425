"""Each check finds what was planted, and its remedy clears it."""

import pandas as pd
import pytest

from fleet_reliability.analysis.data_quality.answer import analyse
from fleet_reliability.errors import FleetError
from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import catalogue, merging, vehicles
from fleet_reliability.records.importing import corrections
from tests.real_fleets import import_cincinnati, json_of

pytestmark = pytest.mark.storage


def found(fleet, check):
    return analyse.run(fleet.history()).tables[check]


def test_tidy_records_pass_every_check(fleet):
    fleet.new_vehicle()
    fleet.card("2020-02-01", 3_000, labour_hours=1)
    assert not found(fleet, "checks")["found"].any()


@pytest.mark.slow
def test_rollbacks_and_jumps_are_listed_with_their_neighbours(fleet):
    fleet.new_vehicle()
    for month, odometer in enumerate((13, 16, 19, 22, 250, 28, 31, 34, 3.7, 40, 43), 2):
        fleet.card(f"2020-{month:02}-01", (odometer - 10) * 1_000 if odometer > 10 else 2_700)
    rows = found(fleet, "odometers")[["odometer", "before", "after", "fault", "card_id"]]
    assert rows.to_numpy().tolist() == [
        [240_000, 12_000, 18_000, "jump", 5],
        [2_700, 24_000, 30_000, "rollback", 9],
    ]


def test_a_card_entered_twice_is_a_duplicate_but_two_tyres_on_one_order_are_not(fleet):
    card = {"vehicle": "A", "system": "Wheels", "cost": 100}
    twice = [card | {"opened_at": "2020-01-01"}] * 2
    tyres = [card | {"opened_at": "2020-02-01", "work_order": "7"}] * 2
    others = [card | {"opened_at": "2020-03-01", "description": side} for side in ("left", "right")]
    fleet.store("cards", twice + tyres + others)
    extra = found(fleet, "duplicates")
    assert extra[["card_id", "same_as"]].to_numpy().tolist() == [[2, 1]]
    corrections.void_duplicates(fleet.db, extra["card_id"])
    assert found(fleet, "duplicates").empty
    assert fleet.history().cards["cost"].sum() == 500


def test_future_dates_are_listed(fleet):
    fleet.card("2020-01-01")
    fleet.card("2120-01-01")
    fleet.reading("2121-01-01", 5)
    assert list(found(fleet, "future_dates")["date"].dt.year) == [2120, 2121]


def test_closing_stale_orders_leaves_their_downtime_unknown(fleet):
    fleet.card("2020-01-01", status="open")
    fleet.card("2020-06-01", status="open", vehicle="B")
    stale = found(fleet, "stale_orders")
    assert list(stale["days_open"]) == [152]
    corrections.close_orders(fleet.db, stale["order_id"])
    assert list(fleet.history().open_orders["vehicle"]) == ["B"]
    assert fleet.history().visits["downtime_hours"].isna().iloc[0]


@pytest.mark.slow
def test_retiring_silent_vehicles_hardly_changes_a_rate(fleet):
    for day in pd.date_range("2020-01-02", periods=12, freq="5D"):
        fleet.card(f"{day:%F}")
    fleet.card("2022-01-01", vehicle="B")
    before = fleet.history().exposure
    corrections.retire_vehicles(
        fleet.db, found(fleet, "silent_vehicles").set_index("vehicle_id")["likely_left"]
    )
    assert found(fleet, "silent_vehicles").empty
    assert fleet.history().exposure == pytest.approx(before, abs=1)
    assert len(fleet.history().failures()) == 13


def test_zero_hours_beside_a_labour_cost_are_doubted_and_can_be_made_unknown(fleet):
    days = pd.date_range("2020-01-01", periods=30).strftime("%F")
    fleet.store(
        "cards",
        [
            {"vehicle": "A", "opened_at": day, "labour_hours": n % 3, "labour_cost": 50}
            for n, day in enumerate(days)
        ],
    )
    (doubt,) = analyse.run(fleet.history()).implausible
    assert (
        str(doubt.finding) == "33% of the labour hours are zero, 10 of them beside a labour cost."
    )
    corrections.clear_values(fleet.db, doubt.column, doubt.card_ids)
    assert fleet.history().cards["labour_hours"].mean() == 1.5


@pytest.mark.slow
@pytest.mark.sqlite_only
def test_cincinnatis_hours_are_called_implausible(db_target):
    import_cincinnati(db_target)
    columns = json_of(db_target, "analyse", "data-quality")["tables"]["columns"]
    assert columns[0]["finding"].startswith("82% of the labour hours are zero")


def test_merged_vehicles_are_one_history_and_the_old_spelling_still_imports(fleet):
    fleet.vehicle("DW-1", environment="North")
    fleet.vehicle("dw 01", model="City", environment="South")
    fleet.card("2020-01-01", vehicle="DW-1")
    fleet.card("2020-01-11", vehicle="dw 01")
    assert found(fleet, "spellings").to_numpy().tolist() == [["vehicle", "DW-1", "dw 01"]]
    merging.merge_vehicles(fleet.db, 1, 2)
    fleet.card("2020-01-11", vehicle="dw 01")
    fleet.card("2020-01-31", vehicle="dw 01")
    assert list(fleet.history().lives()["length"]) == [10, 20]
    assert vehicles.listing(fleet.db)[["vehicle", "model", "environment"]].to_numpy().tolist() == [
        ["DW-1", "City", "North"]
    ]


def test_vehicles_in_different_units_are_not_merged(fleet):
    fleet.vehicle("A", unit="km")
    fleet.vehicle("B", unit="h")
    with pytest.raises(FleetError, match="different units"):
        merging.merge_vehicles(fleet.db, 1, 2)


def test_merged_systems_share_their_parts(fleet):
    for day, system, part in ((1, "Brakes", "Pad"), (2, "Brake", "pad"), (3, "Brake", "Disc")):
        fleet.card(f"2020-01-0{day}", system=system, part=part)
    merging.merge_systems(fleet.db, 1, 2)
    cards = exporting.rows(fleet.db, "cards")
    assert (set(cards["system"]), list(cards["part"])) == ({"Brakes"}, ["Pad", "Pad", "Disc"])
    assert list(catalogue.entries(fleet.db, "systems")["aliases"]) == [["Brake"]]
