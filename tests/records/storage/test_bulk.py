"""Frames go into the database and come back as they were, on either side of every batch size."""

import numpy as np
import pandas as pd
import pytest

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.fields import STATUSES
from fleet_reliability.records.storage import bulk, packed, schema

ORDERS = schema.work_orders


def orders(size, vehicle_id):
    number = np.arange(size)
    return pd.DataFrame(
        {
            "vehicle_id": vehicle_id,
            "status": pd.array(np.array(STATUSES)[number % len(STATUSES)], "str"),
            "reference": pd.array(
                [None if each % 3 else f"ż {each % 7}" for each in number], "str"
            ),
            "opened_at": 4_000_000_000.0 - number * 200_000,
            "odometer": np.where(number % 2, number + 0.1, np.nan),
            "odometer_doubtful": number % 5 == 1,
            "opened_at_date_only": False,
            "closed_at_date_only": True,
        }
    )


def stored(db, size, last_id=0):
    """The orders' ids and their vehicle's go on from `last_id`."""
    with db.write(Permission.MANAGE) as transaction:
        for table in (ORDERS, schema.vehicles):
            transaction.new_ids(table, last_id)
        rows = orders(size, transaction.insert(schema.vehicles, {"name": "A", "name_key": "a"}))
        return rows.assign(id=transaction.insert_many(ORDERS, rows))


@pytest.mark.parametrize("size", [1, 99, 100, 101, 10_001])
def test_rows_are_stored_whole_with_null_for_unknown(db, size):
    rows = stored(db, size)
    with db.read() as connection:
        found = connection.execute(ORDERS.select().order_by("id")).mappings().all()
    wanted = rows.astype(object).where(rows.notna(), None).to_dict("records")
    assert [{name: row[name] for name in rows} for row in found] == wanted
    assert bulk.mappings(ORDERS, rows) == wanted


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "last_id"), [(0, 0), (7, 2**31 - 9), (32_000, 0), (32_001, 2**24)]
)
def test_packed_values_come_back_apart_however_large_the_ids(db, size, last_id):
    rows = stored(db, size, last_id).drop(columns="reference").assign(workshop_id=0, priority=-1)
    choices = {"status": STATUSES, "priority": ("low", "high")}
    with db.read() as connection:
        found = packed.read(connection, [ORDERS.c[name] for name in rows], choices)
    rows["status"] = [STATUSES.index(each) for each in rows["status"]]
    assert list(found) == list(rows)
    np.testing.assert_array_equal(found.to_numpy(float), rows.to_numpy(float))
