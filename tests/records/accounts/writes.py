"""Every write that `records` offers, with the permission it needs and a call that would work."""

from datetime import date

import pandas as pd

from fleet_reliability.records import importing
from fleet_reliability.records.accounts import users
from fleet_reliability.records.accounts.roles import OWNER
from fleet_reliability.records.attachments import preparing, stored
from fleet_reliability.records.fleet import (
    catalogue,
    conditions,
    decisions,
    digest_log,
    merging,
    readings,
    reminders,
    service_plans,
    settings,
    traces,
    vehicles,
)
from fleet_reliability.records.fleet.service_plans import ServicePlan
from fleet_reliability.records.importing import batches, corrections, import_mappings
from fleet_reliability.records.jobs import (
    card_edits,
    card_texts,
    completing,
    orders,
    repeats,
    status_history,
    visits,
    work_requests,
)
from fleet_reliability.records.storage import backups
from tests.fleets import Fleet
from tests.records.storage.helpers import PASSWORD

_DAY = pd.Timestamp("2024-06-01")
_JOB = {"system": "Brakes", "description": "Squeals"}
_NEW_VEHICLE = pd.DataFrame({"vehicle": ["Z"]})
_SPEEDS = pd.DataFrame({"time": [0, 1, 2], "speed": [0, 12, 30]})
_LOAD = {"environment": "North", "variable": "load", "value": 0.6}
_DONE = decisions.Decision(
    decisions.Subject("hard_environment", "Brakes", "North"), "Synthetic", True, _DAY.date()
)
_FILE = preparing.Prepared("Synthetic.pdf", preparing.PDF, b"%PDF-1.4 synthetic")
_OTHER_FILE = preparing.Prepared("Other.pdf", preparing.PDF, b"%PDF-1.4 other")
_TAX = {"reminder": "Tax", "due_on": _DAY, "every_months": 12}
_STATUS = {"vehicle": "A", "work_order": "W1", "status": "in_progress", "changed_at": _DAY}


def stock(db):
    """A row or two in every table: vehicles A and B, card 2 void, and order 3 still open."""
    fleet = Fleet(db)
    fleet.new_vehicle("A", environment="North", model="Synthetic bus", unit="km")
    fleet.new_vehicle("B", environment="North")
    job = {"part": "Pad", "mechanic": "Mechanic 07", "labour_hours": 1.5, "cost": 120.25}
    fleet.card("2024-03-01 08:30", 10_000, work_order="W1", workshop="Main", **job)
    fleet.card("2024-03-03", 9_000, "Doors", "B", description="Drzwi się zacinają")
    fleet.reading("2024-05-01", 15_000, fuel=900)
    fleet.reading("2024-05-01", 12_000, "B")
    orders.open_order(db, 2, description="Leaks", token="form-1")
    card_edits.void(db, 2, "Wrong vehicle")
    vehicles.transfer(db, 1, "South", date(2024, 4, 1))
    catalogue.save_entry(db, "systems", None, {"name": "Engine"}, ["Motor"])
    service_plans.save_plan(db, ServicePlan("Oil", every_days=90))
    conditions.save(db, [_LOAD], "test")
    traces.add(db, "North", "Route 1", _SPEEDS, synthetic=True)
    decisions.save(db, _DONE)
    reminders.save(db, 1, _TAX)
    work_requests.report(db, 2, "Oil", service_plan="Oil")
    stored.add(db, "vehicle", 1, [_FILE])
    import_mappings.remember(db, "cards", ["Bus"], {"columns": {"vehicle": "Bus"}})
    users.add(db, "Manager 01", "manager", PASSWORD)
    users.add(db, "Analyst 01", "analyst", PASSWORD)


class Keywords(dict):
    """As an entry's last argument, its keyword arguments."""


def call(db, function, *arguments):
    """Make an entry's call. An argument that is a function stands for what it makes of `db`."""
    if arguments and isinstance(arguments[-1], Keywords):
        return function(db, *arguments[:-1], **arguments[-1])
    return function(db, *(each(db) if callable(each) else each for each in arguments))


def _a_backup(db):
    return backups.back_up(db.acting_as(OWNER))


def _a_new_path(db):
    return str(backups.folder(db) / "other.sqlite")


FOR_DRIVERS = [
    (readings.add, 1, {"read_on": _DAY, "odometer": 16_000}),
    (stored.add, "work_request", 1, [_OTHER_FILE]),
    (work_requests.report, 1, "Rattles"),
]
FOR_READERS = [(stored.of, "vehicle", 1), (stored.content, 1)]
FOR_MECHANICS = [
    (visits.enter, 1, {"opened_at": _DAY}, [_JOB]),
    (visits.add_cards, 1, [_JOB]),
    (card_edits.correct_card, 1, {"labour_hours": 2}),
    (card_edits.correct_visit, 1, {"odometer": 10_100}),
    (card_edits.void, 1, "Entered twice"),
    (card_edits.restore, 2),
    (orders.open_order, 1, Keywords(description="Rattles")),
    (orders.move, 3, "done"),
    (completing.complete, 3, {3: completing.Entry(hours=2)}),
    (readings.add, 1, {"read_on": _DAY, "odometer": 0, "old_odometer": 16_000}),
    (stored.add, "card", 1, [_OTHER_FILE]),
    (stored.remove, 1),
    (work_requests.book, 1, date(2100, 1, 1)),
    (work_requests.bring_in, 1),
    (work_requests.dismiss, 1),
    (work_requests.settle, 3, "Oil"),
    (work_requests.report, 1, "Oil", Keywords(service_plan="Oil")),
    (readings.remove, 1),
]
FOR_MANAGERS = [
    (users.add, "Mechanic 07", "mechanic", PASSWORD),
    (users.set_role, "Analyst 01", "manager"),
    (users.reset_password, "Analyst 01", PASSWORD),
    (users.set_language, "Analyst 01", "pl"),
    (users.remove, "Analyst 01"),
    (backups.back_up,),
    (backups.kept,),
    (backups.restore, _a_backup),
    (backups.copy_to, _a_new_path),
    (batches.undo, 6),
    (catalogue.save_entry, "systems", None, {"name": "Clutch"}),
    (catalogue.remove_entry, "systems", 3),
    (catalogue.install_starter, "car"),
    (conditions.save, [_LOAD | {"value": 0.7}], "test"),
    (conditions.remove, "North", ["load"]),
    (corrections.void_duplicates, [1]),
    (corrections.close_orders, [3]),
    (corrections.retire_vehicles, pd.Series({1: _DAY})),
    (corrections.clear_values, "cost", [1]),
    (
        card_texts.store,
        pd.DataFrame({"system": "Brakes", "part": None, "kind": None}, [3], dtype="str"),
        Keywords(confirmed=False),
    ),
    (decisions.save, _DONE),
    (decisions.take_back, 1),
    (import_mappings.remember, "cards", ["Van"], {}),
    (importing.store, "vehicles", _NEW_VEHICLE, Keywords(source="test")),
    (importing.store_checked, importing.check("vehicles", _NEW_VEHICLE), Keywords(source="test")),
    (merging.merge_vehicles, 1, 2),
    (merging.merge_systems, 1, 2),
    (digest_log.claim, _DAY.date()),
    (reminders.mark_done, 1, "Tax", _DAY.date()),
    (reminders.remove, 1),
    (reminders.save, 2, _TAX),
    (repeats.set_verdict, [1], "dismissed"),
    (service_plans.save_plan, ServicePlan("Tyres", every_days=30)),
    (service_plans.archive_plan, 1),
    (settings.save, Keywords(currency="EUR")),
    (settings.set_not_fitted, "Brakes", ["Synthetic bus"]),
    (status_history.store, pd.DataFrame([_STATUS])),
    (traces.add, "South", "Route 2", _SPEEDS),
    (traces.remove, 1),
    (vehicles.add, {"vehicle": "C"}),
    (vehicles.edit, 1, {"model": "Other"}),
    (vehicles.transfer, 2, "South", date(2024, 4, 1)),
    (vehicles.remove_move, 3),
]
