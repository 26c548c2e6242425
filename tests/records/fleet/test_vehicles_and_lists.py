"""Vehicles, readings, the catalogue and settings."""

from datetime import date

import pytest

from fleet_reliability.errors import ConflictError, FleetError
from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import catalogue, readings, settings, vehicles


def test_a_vehicle_keeps_its_zeros_and_cannot_be_added_twice(db):
    vehicles.add(db, {"vehicle": " 00175a "})
    with pytest.raises(FleetError, match="already a vehicle"):
        vehicles.add(db, {"vehicle": "00175A"})
    assert list(vehicles.listing(db)["vehicle"]) == ["00175a"]


def test_a_model_takes_its_first_spelling(db):
    vehicles.add(db, {"vehicle": "A", "model": "City 12"})
    vehicles.add(db, {"vehicle": "B", "model": "CITY  12"})
    assert set(vehicles.listing(db)["model"]) == {"City 12"}


def test_a_stale_edit_is_refused_and_overwrites_nothing(db):
    vehicle = vehicles.add(db, {"vehicle": "A", "vin": "1"})
    vehicles.edit(db, vehicle, {"vin": "2"}, version=1)
    with pytest.raises(ConflictError):
        vehicles.edit(db, vehicle, {"vin": "3", "environment": "North"}, version=1)
    assert vehicles.listing(db).at[vehicle, "vin"] == "2"
    assert catalogue.entries(db, "environments").empty


def test_a_vehicle_cannot_retire_before_it_served(db):
    vehicle = vehicles.add(db, {"vehicle": "A", "in_service_on": date(2020, 1, 1)})
    with pytest.raises(FleetError, match="Retired on: it is before"):
        vehicles.edit(db, vehicle, {"retired_on": date(2019, 1, 1)})


def test_a_transfer_is_dated_and_can_be_taken_back(db):
    vehicle = vehicles.add(db, {"vehicle": "A", "environment": "North"})
    vehicles.transfer(db, vehicle, "South", date(2021, 5, 1))
    with pytest.raises(FleetError, match="already in south"):
        vehicles.transfer(db, vehicle, "south", date(2021, 6, 1))
    moves = vehicles.moves(db, vehicle)
    assert list(moves["environment"]) == ["North", "South"]
    vehicles.remove_move(db, moves.index[1])
    assert vehicles.listing(db).at[vehicle, "environment"] == "North"


def test_a_reading_saved_twice_is_stored_once_and_a_bad_one_not_at_all(db):
    vehicle = vehicles.add(db, {"vehicle": "A"})
    for _ in range(2):
        readings.add(db, vehicle, {"read_on": date(2020, 1, 1), "odometer": 10})
    with pytest.raises(FleetError, match="Odometer: it cannot be negative"):
        readings.add(db, vehicle, {"read_on": date(2020, 1, 2), "odometer": -1})
    assert list(readings.of_vehicle(db, vehicle)["odometer"]) == [10]


@pytest.mark.parametrize(("starter", "systems"), [("bus", 21), ("car", 15), ("rail", 14)])
def test_there_is_no_catalogue_until_a_starter_is_picked(db, starter, systems):
    assert catalogue.entries(db, "systems").empty
    assert catalogue.install_starter(db, starter) == systems
    assert catalogue.install_starter(db, starter) == 0
    assert set(catalogue.entries(db, "parts")["system_id"]) == set(
        catalogue.entries(db, "systems").index
    )


def test_a_card_finds_its_system_by_alias_or_code_and_its_vehicle_by_plate(fleet):
    fleet.vehicle("A", registration="DW 1")
    catalogue.save_entry(fleet.db, "systems", None, {"name": "Brakes", "code": "11"}, ["Hamulce"])
    fleet.card("2020-01-01", system="HAMULCE", vehicle="dw 1")
    fleet.card("2020-02-01", system="11")
    assert (
        exporting.rows(fleet.db, "cards")[["vehicle", "system"]].to_numpy().tolist()
        == [["A", "Brakes"]] * 2
    )


def test_a_name_cannot_stand_for_two_entries(db):
    catalogue.save_entry(db, "systems", None, {"name": "Brakes"}, ["Hamulce"])
    for name in ("brakes", "hamulce", "whole vehicle", " "):
        with pytest.raises(FleetError):
            catalogue.save_entry(db, "systems", None, {"name": name})
    assert len(catalogue.entries(db, "systems")) == 1


def test_only_an_unused_entry_can_be_removed(fleet):
    catalogue.install_starter(fleet.db, "bus")
    fleet.card("2020-01-01", system="Brakes")
    ids = catalogue.entries(fleet.db, "systems").reset_index().set_index("name")["id"].to_dict()
    with pytest.raises(FleetError, match="used by cards"):
        catalogue.remove_entry(fleet.db, "systems", ids["Brakes"])
    catalogue.remove_entry(fleet.db, "systems", ids["Clutch"])
    assert ids["Clutch"] not in set(catalogue.entries(fleet.db, "parts")["system_id"])
    assert len(catalogue.entries(fleet.db, "systems")) == 20


def test_the_fleets_unit_is_the_commonest_until_one_is_chosen(fleet):
    fleet.store(
        "vehicles",
        [{"vehicle": name, "unit": unit} for name, unit in (("A", "mi"), ("B", "mi"), ("C", "h"))],
    )
    assert settings.fleet_unit(fleet.db) == "mi"
    settings.save(fleet.db, unit="km")
    assert settings.fleet_unit(fleet.db) == "km"
    with pytest.raises(FleetError, match="unit"):
        settings.save(fleet.db, unit="furlong")


def test_money_is_exact(fleet):
    fleet.card("2020-01-01", cost=0.1 + 0.2, labour_cost=1_234_567.891)
    card = exporting.rows(fleet.db, "cards").iloc[0]
    assert (card["cost"], card["labour_cost"]) == (0.3, 1_234_567.891)
