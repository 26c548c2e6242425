import pytest

from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import schema

ORDERS = "vehicle,work_order,date,closed_at,status,system,cost"


def test_a_later_export_closes_an_order_and_adds_its_new_card(shell):
    shell.load(f"{ORDERS} / A,W1,2024-05-01,,open,Brakes,")
    later = (
        f"{ORDERS} / a,w1,2024-05-01,2024-05-03,closed,Brakes,80"
        " / a,w1,2024-05-01,2024-05-03,closed,Doors,5"
    )
    assert shell.counts(later) == (1, 1, 0)
    assert [(row["work_order"], row["status"], row["cost"]) for row in shell.rows()] == [
        ("W1", "done", 80),
        ("W1", "done", 5),
    ]
    assert shell.counts(later) == (0, 0, 2)


def test_an_older_export_that_reopens_an_order_says_so(shell):
    shell.load(f"{ORDERS} / A,W1,2024-05-01,2024-05-03,done,Brakes,80")
    report = shell.load(f"{ORDERS} / A,W1,2024-05-01,,open,Brakes,")
    assert "open again" in report["warnings"][-1]
    assert (shell.column("closed_at"), shell.column("cost")) == ([None], [80])


def test_a_late_card_for_an_order_does_not_move_its_opening(shell):
    shell.load("vehicle,work_order,date,system,notes / A,W1,2024-05-01,Brakes,Pads")
    shell.load("vehicle,work_order,date,system,notes / A,W1,2024-05-04,Doors,Seal")
    assert shell.column("opened_at") == ["2024-05-01"] * 2


def test_an_order_number_reused_next_year_or_on_another_vehicle_is_another_order(shell):
    shell.load(f"{ORDERS} / A,1,2023-01-05,,,Brakes,1")
    later = f"{ORDERS} / A,1,2024-01-05,,,Brakes,2 / B,1,2023-01-05,,,Brakes,3"
    assert shell.counts(later) == (2, 0, 0)


def test_one_number_on_rows_years_apart_gets_a_warning(shell):
    report = shell.load("vehicle,work_order,date / A,7,2022-01-05 / A,7,2024-01-05")
    assert "days apart" in report["warnings"][-1]


def test_a_third_twin_is_added_to_two(shell):
    row = " / A,2024-05-01,Tyre"
    shell.load("vehicle,date,part" + row * 2)
    assert shell.counts("vehicle,date,part" + row * 3) == (1, 0, 2)


HEAD = "vehicle,date,status,odometer,system,kind,notes,cost / A,"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("2024-05-01,,,Brakes,,,5", "2024-05-01,,,Brakes,,,7"),
        ("2024-05-01,,100,,,Pads,", "2024-05-01,,1000,Brakes,accident,Pads,"),
        ("2024-05-01 10:00,,,Brakes,,,", "2024-05-01 10:00,,900,Brakes,,Pads,"),
        ("2024-05-01,open,,,,Noise,", "2024-05-01,done,900,Brakes,,Noise: pads,7"),
    ],
)
def test_a_changed_row_without_an_order_number_updates_its_card(shell, first, second):
    shell.load(HEAD + first)
    assert shell.counts(HEAD + second) == (0, 1, 0)


@pytest.mark.parametrize(
    "second",
    [
        "2024-05-01,,,Doors,,Pads,",
        "2024-05-01,,,Brakes,,Discs,",
        "2024-05-01,,,,,,20",
        "2024-05-02,,,Brakes,,Pads,",
    ],
)
def test_another_job_from_another_file_is_added(shell, second):
    shell.load(HEAD + "2024-05-01,,,Brakes,,Pads,")
    assert shell.counts(HEAD + second) == (1, 0, 0)


def test_the_same_file_with_more_columns_mapped_fills_in_its_cards(shell):
    text = "vehicle,date,Group,Ref / A,2024-05-01,Brakes,7 / A,2024-05-01,Doors,7 / B,2024-05-02,,8"
    shell.load(text, name="jobs.csv")
    assert shell.counts(text, "--map", "system=Group", name="jobs.csv") == (0, 2, 1)
    shell.load(text, "--map", "work_order=Ref", name="jobs.csv")
    assert shell.column("system") == ["Brakes", "Doors", None]
    assert shell.column("work_order")[-1] == "8"


def test_a_correction_and_a_voiding_survive_the_same_file(db, shell):
    text = "vehicle,date,notes / A,2024-05-01,Pads / A,2024-05-02,Slip"
    shell.load(text)
    with db.write(Permission.MANAGE) as transaction:
        transaction.update(schema.cards, 1, {"description": "Discs"})
        transaction.update(schema.cards, 2, {"voided": True})
    assert shell.counts(text) == (0, 0, 2)
    assert shell.column("description") == ["Discs"]


def test_cards_of_one_unnumbered_visit_stay_together_in_an_export(db, shell):
    shell.load("vehicle,work_order,date,system / A,W,2024-05-01,Brakes / A,W,2024-05-01,Doors")
    with db.write(Permission.MANAGE) as transaction:
        transaction.update(schema.work_orders, 1, {"reference": None})
    assert shell.column("work_order") == ["#1", "#1"]
    exported = "vehicle,work_order,date,system / A,#1,2024-05-01,Brakes / A,#1,2024-05-01,Doors"
    assert shell.counts(exported) == (0, 0, 2)


def test_a_corrected_reading_replaces_its_own_and_a_second_fill_is_added(shell):
    head = "vehicle,date,odometer,fuel / A,2024-05-01,"
    shell.load(head + "1000,40", kind="readings")
    assert shell.counts(head + "1100,40", kind="readings") == (0, 1, 0)
    assert shell.counts(head + "1400,25", kind="readings") == (1, 0, 0)


def test_a_vehicle_is_updated_but_blanks_erase_nothing(shell):
    shell.load("vehicle,model,in_service_on / A,Citaro,2020-01-01", kind="vehicles")
    assert shell.counts("vehicle,model,vin / a,,X1", kind="vehicles") == (0, 1, 0)
    assert shell.column("model", "vehicles") == ["Citaro"]
    assert "Row 2" in shell.refusal("vehicle,retired_on / A,2019-01-01", kind="vehicles")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("second", "counts"),
    [("Doors,", (1, 0, 0)), ("Doors,5", (1, 0, 0)), ("Doors,80", (0, 1, 0)), (",95", (0, 1, 0))],
)
def test_another_system_on_a_known_order_is_another_job_unless_its_cost_is_the_same(
    shell, second, counts
):
    shell.load(f"{ORDERS} / A,W1,2024-05-01,,,Brakes,80")
    report = shell.load(f"{ORDERS} / A,W1,2024-05-01,,,{second}")
    assert (report["added"], report["updated"], report["unchanged"]) == counts
    assert any("another system" in each for each in report["warnings"]) == (second == "Doors,80")
