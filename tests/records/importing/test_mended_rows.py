"""A later export in which cells have changed, over records that were corrected by hand."""

import pytest

from fleet_reliability.records.fleet import vehicles
from fleet_reliability.records.importing import batches
from fleet_reliability.records.jobs import card_edits

ROW = {
    "vehicle": "A",
    "date": "2024-03-14",
    "odometer": "14000",
    "system": "Brakes",
    "notes": "Pads",
    "cost": "20",
}


def export(**changes):
    """Three cards of which the middle one has these changes."""
    middle = ",".join((ROW | changes).values())
    others = "A,2024-01-14,10000,Doors,Seal,10", "A,2024-05-14,18000,Doors,Lock,30"
    return " / ".join([",".join(ROW), others[0], middle, others[1]])


@pytest.mark.parametrize(
    ("cell", "field", "text"),
    [
        ("odometer", "odometer", "14100"),
        ("date", "opened_at", "2024-03-15"),
        ("system", "system", "Clutch"),
        ("notes", "description", "Discs"),
    ],
)
def test_a_row_mended_in_one_cell_updates_its_card(shell, cell, field, text):
    shell.load(export())
    assert shell.counts(export(**{cell: text})) == (0, 1, 2)
    assert str(shell.column(field)[1]).removesuffix(".0") == text


def test_a_job_that_has_left_a_rolling_export_is_not_the_next_one_like_it(shell):
    kept = "A,2024-02-01,Doors,Seal,10 / A,2024-03-01,Doors,Lock,30"
    shell.load(f"vehicle,date,system,notes,cost / A,2024-01-01,Lamps,Bulb,5 / {kept}")
    later = f"vehicle,date,system,notes,cost / {kept} / A,2024-04-01,Lamps,Bulb,5"
    assert shell.counts(later) == (1, 0, 2)


def test_a_mended_cell_replaces_the_text_that_was_kept_for_it(shell):
    shell.load(export(cost="ask Al"), name="one.csv")
    assert shell.counts(export(), name="two.csv") == (0, 1, 2)
    assert (shell.column("description")[1], shell.column("cost")[1]) == ("Pads", 20)


def correct(db):
    card_edits.correct_card(db, 2, {"system": "Clutch", "description": "Plate"})
    card_edits.correct_visit(db, 2, {"odometer": 14_500, "opened_at": "2024-03-20"})


def middle(shell):
    row = shell.rows()[1]
    return [row[name] for name in ("system", "description", "odometer", "cost")], row["opened_at"][
        :10
    ]


@pytest.mark.slow
def test_a_changed_cell_leaves_the_corrections_in_the_others(db, shell):
    shell.load(export())
    correct(db)
    for cost in (25, 27):
        report = shell.load(export(cost=str(cost)))
        assert (report["added"], report["updated"]) == (0, 1)
        assert middle(shell) == (["Clutch", "Plate", 14_500, cost], "2024-03-20")
    assert any("by hand" in each for each in report["warnings"])
    batches.undo(db, report["batch"])
    assert middle(shell) == (["Clutch", "Plate", 14_500, 25], "2024-03-20")


@pytest.mark.slow
def test_a_corrected_cell_follows_the_file_once_the_file_changes_it(db, shell):
    shell.load(export())
    correct(db)
    shell.load(export(odometer="14700"))
    assert middle(shell) == (["Clutch", "Plate", 14_700, 20], "2024-03-20")
    shell.load(export())
    assert middle(shell)[0][2] == 14_000


def test_a_file_that_has_caught_up_with_the_corrections_adds_nothing(db, shell):
    shell.load(export())
    correct(db)
    caught_up = export(system="Clutch", notes="Plate", odometer="14500", date="2024-03-20")
    assert shell.counts(caught_up)[0] == 0


def test_a_cleared_cell_stays_empty(db, shell):
    shell.load(export())
    card_edits.correct_card(db, 2, {"cost": None})
    shell.load(export(odometer="14100"))
    assert middle(shell)[0] == ["Brakes", "Pads", 14_100, None]


def test_a_vehicles_corrections_stay_too(db, shell):
    shell.load("vehicle,model,vin / A,Citro,X1", kind="vehicles")
    vehicles.edit(db, 1, {"model": "Citaro"})
    shell.load("vehicle,model,vin / A,Citro,X2", kind="vehicles")
    assert (shell.column("model", "vehicles"), shell.column("vin", "vehicles")) == (
        ["Citaro"],
        ["X2"],
    )


def test_a_file_read_more_fully_under_another_name_fills_in_its_cards(shell):
    text = "vehicle,date,Time in,Garage / A,2024-05-01,07:30,North / B,2024-05-02,08:00,South"
    shell.load(text, "--map", "opened_at_time=", "--map", "workshop=")
    assert shell.counts(text, "--fresh") == (0, 2, 0)
    assert shell.column("opened_at")[0] == "2024-05-01T07:30:00"


def test_another_list_of_the_same_visits_is_added(shell):
    shell.load("vehicle,date,part / A,2024-05-01,Pad / B,2024-05-02,Hose")
    assert shell.counts("vehicle,date,labour_hours / A,2024-05-01,2 / B,2024-05-02,1") == (2, 0, 0)


def test_cards_described_by_their_notes_take_the_better_column(shell):
    text = "vehicle,date,Notes,Work carried out / A,2024-05-01,Paid,Pads / A,2024-05-02,,Hose"
    shell.load(text, "--map", "description=Notes")
    assert shell.counts(text, "--fresh") == (0, 2, 0)
    assert shell.column("description") == ["Pads", "Hose"]
    assert shell.counts(text, "--fresh") == (0, 0, 2)


def orders(first="B", second=None, cost=20):
    """Order 2 has two cards, with these vehicles."""
    return (
        "vehicle,date,work_order,system,cost / A,2024-05-01,1,Doors,10"
        f" / {first},2024-05-02,2,Brakes,{cost} / {second or first},2024-05-02,2,Lamps,5"
        " / C,2024-05-03,3,Doors,30 / A,2024-05-04,4,Doors,40"
    )


@pytest.mark.parametrize(("wrong", "right"), [("B", "C"), ("A", "C"), ("B", "D")])
def test_an_order_whose_vehicle_was_mended_moves(db, shell, wrong, right):
    shell.load(orders(wrong))
    report = shell.load(orders(right))
    assert (report["added"], report["updated"], report["unchanged"]) == (0, 2, 3)
    assert any(f"2 to {right}" in each for each in report["warnings"])
    assert shell.column("vehicle") == ["A", right, right, "C", "A"]
    assert shell.counts(orders(right)) == (0, 0, 5)
    batches.undo(db, report["batch"])
    assert shell.column("vehicle") == ["A", wrong, wrong, "C", "A"]
    assert shell.counts(orders(wrong)) == (0, 0, 5)


def test_an_order_moves_beside_new_rows_and_keeps_its_corrections(db, shell):
    shell.load(orders())
    card_edits.correct_card(db, 3, {"description": "Checked"})
    assert shell.counts(orders("C") + " / C,2024-05-09,5,Doors,1") == (1, 2, 3)
    assert [row["vehicle"] for row in shell.rows() if row["description"]] == ["C"]


@pytest.mark.parametrize(
    ("later", "added"),
    [
        (orders("C", cost=21), 2),
        (orders("B", "C"), 1),
        ("vehicle,date,work_order,system,cost / D,2024-05-03,3,Doors,30", 1),
        (orders() + " / D,2024-05-03,3,Doors,30", 1),
    ],
    ids=["another cell too", "half of the order", "another file", "a campaign"],
)
def test_a_number_alone_moves_no_order(shell, later, added):
    shell.load(orders())
    assert shell.counts(later)[:2] == (added, 0)
    assert shell.column("vehicle").count("B") == 2
