"""Files that an earlier release imported, read by one that knows more fields.

The last fields of today stand in for fields that are yet to be added.
"""

import pytest
import sqlalchemy as sa

from fleet_reliability.records.importing import source_hashes
from fleet_reliability.records.jobs import card_edits
from fleet_reliability.records.storage import schema

FILE = "vehicle,opened_at,odometer,system,description,bay / A,2024-03-01,1000,Brakes,{},{}"


@pytest.fixture
def later_fields(monkeypatch):
    """As if description, bay, priority and odometer_doubtful had been added since."""
    monkeypatch.setattr(source_hashes, "_FIRST_RELEASED", 22)


def test_hashes_are_those_that_the_first_release_stored(db, shell):
    shell.load(
        "vehicle,opened_at,closed_at,work_order,odometer,system,part,renewed,remedy,"
        "labour_hours,cost,bay"
        " / Van 1,2024-03-01 08:30,2024-03-02,W1,1200,Brakes,Pad,yes,Replaced,1.5,80.25,2"
        " / Van 2,2024-04-01,,,,Doors,,,,,,"
    )
    with db.read() as connection:
        stored = connection.scalars(sa.select(schema.cards.c.source_hash).order_by("id")).all()
    assert stored == [-2228990666095822789, 2769489525202372012]


@pytest.mark.usefixtures("later_fields")
def test_a_file_that_leaves_the_new_fields_empty_stays_unchanged(shell):
    assert shell.counts(FILE.format("", ""), "--map", "description=", "--map", "bay=") == (1, 0, 0)
    assert shell.counts(FILE.format("", ""), "--fresh") == (0, 0, 1)


@pytest.mark.usefixtures("later_fields")
def test_a_changed_value_of_a_new_field_is_an_update(shell):
    shell.load(FILE.format("Squeal", "1"))
    assert shell.counts(FILE.format("Squeal", "2")) == (0, 1, 0)
    assert shell.column("bay") == ["2"]


@pytest.mark.usefixtures("later_fields")
@pytest.mark.parametrize("unread", [("bay",), ("description", "bay")])
def test_columns_that_were_not_read_are_filled_in_and_corrections_stay(db, shell, unread):
    text = FILE.format("Squeal", "2")
    shell.load(text, *(part for name in unread for part in ("--map", f"{name}=")))
    card_edits.correct_visit(db, 1, {"odometer": 1_100})
    card_edits.correct_card(db, 1, {"system": "Doors"})
    assert shell.counts(text, "--fresh") == (0, 1, 0)
    assert shell.counts(text, "--fresh") == (0, 0, 1)
    (row,) = shell.rows()
    assert [row[name] for name in ("description", "bay", "odometer", "system")] == [
        "Squeal",
        "2",
        1_100,
        "Doors",
    ]
