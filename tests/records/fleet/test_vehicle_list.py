"""The kept list of vehicles is never older than the last write."""

from datetime import date

import pytest

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fleet import vehicle_list, vehicles
from fleet_reliability.records.storage import snapshot


def listed(db):
    return list(vehicle_list.load(db)["name"])


def test_it_follows_every_change_to_a_vehicle(fleet, db):
    first = vehicles.add(db, {"vehicle": "Van 10"})
    assert listed(db) == ["Van 10"]
    second = vehicles.add(db, {"vehicle": "Van 2"})
    assert listed(db) == ["Van 2", "Van 10"]
    vehicles.edit(db, first, {"vehicle": "Van 1", "registration": "DW 1"})
    assert listed(db) == ["Van 1", "Van 2"]
    vehicles.edit(db, first, {"registration": "DW 2"})
    assert vehicle_list.load(db).at[first, "registration"] == "DW 2"
    vehicles.edit(db, first, {"retired_on": date(2021, 1, 1)})
    assert list(vehicle_list.load(db).index) == [second, first]
    fleet.store("cards", [{"vehicle": "Bus", "opened_at": "2020-01-01"}])
    assert listed(db) == ["Bus", "Van 2", "Van 1"]


def test_a_vehicle_that_was_rolled_back_is_not_listed(db):
    vehicles.add(db, {"vehicle": "A"})
    with pytest.raises(ZeroDivisionError), db.write(Permission.MANAGE):
        vehicles.add(db, {"vehicle": "B"})
        assert listed(db) == ["A", "B"]
        raise ZeroDivisionError
    assert listed(db) == ["A"]


def test_a_card_changes_its_own_vehicle_alone(fleet, db):
    own, other = (vehicles.add(db, {"vehicle": name}) for name in "AB")
    before = snapshot.revision(db)
    fleet.card("2020-01-01", vehicle="A")
    assert snapshot.has_changed(db, own, before)
    assert not snapshot.has_changed(db, other, before)
