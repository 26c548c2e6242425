import pytest
import sqlalchemy as sa

from fleet_reliability.errors import FleetError, NotAllowedError
from fleet_reliability.records.accounts.roles import Actor, Permission
from fleet_reliability.records.fields import FIELDS
from fleet_reliability.records.importing import batches, corrections
from fleet_reliability.records.storage import schema

CARDS = "vehicle,work_order,date,closed_at,status,system,part,workshop,mechanic,depot,cost"
FIRST = f"{CARDS} / A,W1,2024-05-01,,open,Brakes,Pads,Main,Mechanic 01,North,"
LATER = (
    f"{CARDS} / A,W1,2024-05-01,2024-05-02 10:00,done,Brakes,Pads,Main,Mechanic 02,North,15.65"
    " / B,W2,2024-06-01,,,Doors,Seal,Yard,,South,1"
)
BOOKKEEPING = {"audit", "batches", "counters", "revisions", "import_mappings", "settings"}


def row_counts(db):
    with db.read() as connection:
        counts = {
            name: connection.scalar(sa.select(sa.func.count()).select_from(table))
            for name, table in schema.metadata.tables.items()
            if name not in BOOKKEEPING
        }
    return {name: count for name, count in counts.items() if count}


def edit(db, table, row_id, **values):
    with db.write(Permission.MANAGE) as transaction:
        transaction.update(table, row_id, values)


@pytest.mark.slow
def test_undoing_imports_in_turn_brings_back_each_earlier_state(db, shell):
    files = [
        ("vehicles", "vehicle,model,depot / A,Citaro,East"),
        ("cards", FIRST),
        ("readings", "vehicle,date,km / A,2024-05-01,5 / C,2024-05-01,7"),
        ("cards", LATER),
        ("vehicles", "vehicle,model,depot,retired_on / A,Urbino,West,2025-01-01 / D,,,"),
        ("conditions", "environment,variable,value / Hills,slope,5"),
        ("conditions", "environment,variable,value / Hills,slope,6"),
        ("readings", "vehicle,date,km / A,2024-05-01,50"),
    ]

    def state():
        return [shell.rows(kind) for kind in FIELDS], row_counts(db)

    steps = [(state(), shell.load(text, kind=kind)["batch"]) for kind, text in files]
    for before, batch in reversed(steps):
        batches.undo(db, batch)
        assert state() == before
    assert batches.listing(db)["undone_at"].notna().all()


def test_an_undone_update_can_be_imported_again(db, shell):
    shell.load(FIRST)
    undone = batches.undo(db, shell.load(LATER)["batch"])
    assert (undone.removed, undone.restored) == (1, 1)
    assert shell.counts(FIRST) == (0, 0, 1)
    assert shell.counts(LATER) == (1, 1, 0)


def test_an_import_that_a_later_one_updated_waits_for_that_one(db, shell):
    first = shell.load(FIRST)["batch"]
    shell.load(LATER, name="june.csv")
    with pytest.raises(FleetError, match=r"june\.csv"):
        batches.undo(db, first)
    assert len(shell.rows()) == 2


def test_vehicles_wait_for_the_cards_imported_onto_them(db, shell):
    vehicles = shell.load("vehicle,model / A,Citaro", kind="vehicles")["batch"]
    shell.load(FIRST)
    with pytest.raises(FleetError, match="Undo that first"):
        batches.undo(db, vehicles)


def test_an_earlier_import_leaves_what_a_later_one_uses(db, shell):
    first = shell.load(FIRST)["batch"]
    second = shell.load("vehicle,date,system,depot / A,2024-07-01,Brakes,North")["batch"]
    batches.undo(db, first)
    assert [(row["system"], row["environment"]) for row in shell.rows()] == [("Brakes", "North")]
    batches.undo(db, second)
    assert row_counts(db) == {}


def test_hand_corrections_are_discarded_only_when_that_is_confirmed(db, shell):
    batch = shell.load(FIRST)["batch"]
    edit(db, schema.cards, 1, description="Checked")
    with pytest.raises(batches.EditedSinceError):
        batches.undo(db, batch)
    assert batches.undo(db, batch, discard_edits=True).removed == 1
    with pytest.raises(FleetError, match="already"):
        batches.undo(db, batch)


def test_a_hand_correction_to_an_updated_card_stays(db, shell):
    shell.load(FIRST)
    batch = shell.load(LATER)["batch"]
    edit(db, schema.cards, 1, cost=990_000)
    assert "changed again" in batches.undo(db, batch).notes[0]
    assert shell.column("cost") == [99]


def test_a_card_added_by_hand_keeps_its_imported_order(db, shell):
    batch = shell.load(FIRST)["batch"]
    with db.write(Permission.MANAGE) as transaction:
        transaction.insert(schema.cards, {"work_order_id": 1, "kind": "accident"})
    batches.undo(db, batch)
    assert [(row["work_order"], row["kind"]) for row in shell.rows()] == [("W1", "accident")]


def test_only_a_manager_may_undo(db, shell):
    batch = shell.load(FIRST)["batch"]
    with pytest.raises(NotAllowedError):
        batches.undo(db.acting_as(Actor("Mechanic 01", "mechanic")), batch)


def test_a_bulk_correction_is_undone_like_an_import(db, shell):
    shell.load(FIRST)
    corrections.close_orders(db, [1])
    assert batches.undo(db, batches.listing(db).index[0]).restored == 1
    assert shell.column("status") == ["open"]
