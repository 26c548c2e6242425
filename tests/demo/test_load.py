from dataclasses import replace
from datetime import date

import pandas as pd
import pytest

from fleet_reliability.cli.main import run
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.storage import bulk, schema, snapshot

pytestmark = pytest.mark.storage


@pytest.fixture(scope="module")
def small():
    return generate(vehicles=30, years=1, ends_on=date(2024, 6, 30))


def test_the_whole_fleet_is_stored_and_marked_synthetic(db, small):
    fill(db, small)
    stored = snapshot.load(db)
    assert stored.settings.synthetic
    assert len(stored.cards) == len(small.cards)
    assert len(stored.orders) == small.cards["work_order"].nunique()
    assert len(stored.readings) == len(small.readings)
    assert len(stored.placements) == 30 + len(small.transfers)
    assert len(stored.lists["systems"]) == 21
    assert stored.lists["workshops"]["bays"].notna().all()


def test_each_orders_history_ends_in_its_status(db, small):
    fill(db, small)
    with db.read() as connection:
        changes = bulk.read(connection, schema.status_changes.select().order_by("id"))
        orders = bulk.read(connection, schema.work_orders.select().order_by("id"))
    assert changes.groupby("work_order_id")["status"].last().tolist() == orders["status"].tolist()


def test_a_database_with_vehicles_is_refused(fleet, small):
    fleet.vehicle("Mine")
    with pytest.raises(FleetError, match="already has vehicles"):
        fill(fleet.db, small)
    assert not settings.load(fleet.db).synthetic


@pytest.mark.slow
@pytest.mark.parametrize(
    "wrong",
    [{"work_order": "WO-0"}, {"status": "lost"}, {"changed_at": pd.Timestamp("2001-01-01")}],
)
def test_a_bad_status_history_leaves_nothing_behind(db, small, wrong):
    with pytest.raises(FleetError):
        fill(db, replace(small, status_changes=small.status_changes.assign(**wrong)))
    assert snapshot.is_empty(db)


def test_the_command_fills_a_database_once(capsys, db_target):
    command = ["--db", str(db_target), "demo", "--vehicles", "6", "--years", "1", "--seed", "3"]
    assert run(command) == 0
    assert "synthetic fleet: 6 buses" in capsys.readouterr().out
    assert run(command) == 1
    assert "already has vehicles" in capsys.readouterr().err
