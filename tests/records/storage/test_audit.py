from datetime import date

import pytest

from fleet_reliability.records.accounts.roles import Actor, Permission
from fleet_reliability.records.fleet import catalogue, readings, vehicles
from fleet_reliability.records.storage import audit, schema
from fleet_reliability.records.storage.audit import Change


@pytest.fixture
def manager(db):
    return db.acting_as(Actor("Manager 01", "manager"))


def test_an_edit_keeps_who_made_it_and_the_old_values(db, manager):
    vehicle = vehicles.add(db, {"vehicle": "A", "model": "Old", "in_service_on": date(2020, 1, 2)})
    vehicles.edit(manager, vehicle, {"model": "New", "in_service_on": None})
    edit, added = audit.trail(db, "vehicles", vehicle)
    assert (edit.actor, edit.action, added.actor, added.action) == (
        "Manager 01",
        "edit",
        None,
        "add",
    )
    assert edit.changes == (
        Change("Model", "Old", "New"),
        Change("In service on", "2020-01-02", None),
    )


def test_a_card_names_its_import_and_shows_what_a_later_one_changed(db, fleet):
    fleet.card("2024-03-01", 1_000, work_order="W1", cost=12.5, labour_hours=0)
    fleet.card("2024-03-01", 1_200, work_order="W1", cost=1_300, labour_hours=2)
    *later, first = audit.trail(db, "cards", 1)
    assert (first.action, first.source) == ("add", "test")
    assert {entry.record: entry.changes for entry in later} == {
        "work order": (Change("Odometer", "1,000", "1,200"),),
        "card": (Change("Labour hours", "0", "2"), Change("Cost", "12.50", "1,300.00")),
    }


def test_an_old_value_keeps_its_name_after_the_entry_is_removed(db, fleet):
    fleet.card("2024-03-01", system="Brakse")
    brakes = catalogue.save_entry(db, "systems", None, {"name": "Brakes"})
    with db.write(Permission.WORKSHOP) as transaction:
        transaction.update(schema.cards, 1, {"system_id": brakes})
    catalogue.remove_entry(db, "systems", 1)
    change = Change("System", "Brakse (since removed)", "Brakes")
    assert audit.trail(db, "cards", 1)[0].changes == (change,)


def test_a_vehicle_shows_its_own_removed_readings_and_corrected_environments(db, fleet):
    fleet.store("vehicles", [{"vehicle": f"V{n}", "environment": "North"} for n in range(11)])
    for vehicle in (1, 11):
        reading = {"read_on": date(2024, 1, 5), "odometer": vehicle * 1_000}
        readings.remove(db, readings.add(db, vehicle, reading))
    vehicles.edit(db, 1, {"environment": "South"})
    corrected, removed, _imported = audit.trail(db, "vehicles", 1)
    assert corrected.changes == (Change("Environment", "North", "South"),)
    assert Change("Odometer", "1,000", None) in removed.changes
