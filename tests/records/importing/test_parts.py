"""A catalogue of parts, and cards that give their codes."""

import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.records import exporting
from fleet_reliability.records.importing import batches

CATALOGUE = [
    {"part": "Pad", "code": "0701", "system": "Brakes", "system_code": "07", "fitted": 4},
    {"part": "Bolt", "code": "0702", "system": "Brakes"},
    {"part": "Bolt", "code": "0703", "system": "Brakes"},
    {"part": "Bolt", "code": "A-1", "system": "Engine"},
]


def stored(db):
    rows = exporting.rows(db, "parts").sort_values("code")
    return rows[["system", "part", "code"]].to_numpy().tolist()


def test_a_catalogue_is_stored_once_and_can_be_undone(fleet):
    first = fleet.store("parts", CATALOGUE)
    assert stored(fleet.db) == [
        ["Brakes", "Pad", "0701"],
        ["Brakes", "Bolt", "0702"],
        ["Brakes", "Bolt (0703)", "0703"],
        ["Engine", "Bolt", "A-1"],
    ]
    again = fleet.store("parts", [row | {"code": row["code"].lstrip("0")} for row in CATALOGUE])
    assert (first.added, again.unchanged, again.batch) == (4, 4, None)
    assert fleet.store("parts", [CATALOGUE[0] | {"fitted": 8}]).updated == 1
    batches.undo(fleet.db, first.batch + 2)
    batches.undo(fleet.db, first.batch)
    assert stored(fleet.db) == []


def test_a_part_from_a_card_gains_its_code(fleet):
    fleet.card("2024-01-01", part="pad")
    report = fleet.store("parts", CATALOGUE[:1])
    assert (report.added, report.updated) == (0, 1)
    assert stored(fleet.db) == [["Brakes", "pad", "0701"]]


@pytest.mark.parametrize(
    ("system", "part", "expected"),
    [
        (None, "701", ["Brakes", "Pad"]),
        ("7", "0702", ["Brakes", "Bolt"]),
        (None, "a-1", ["Engine", "Bolt"]),
        ("Doors", "701", ["Doors", "701"]),
    ],
)
def test_a_code_implies_its_part_and_system(fleet, system, part, expected):
    fleet.store("parts", CATALOGUE)
    fleet.card("2024-01-01", system=system, part=part)
    assert exporting.rows(fleet.db, "cards")[["system", "part"]].iloc[0].tolist() == expected


def test_half_a_part_cannot_be_fitted(fleet):
    with pytest.raises(FleetError, match="fitted: it must be a whole number"):
        fleet.store("parts", [{"part": "Pad", "fitted": 0.5}])
