import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files import life_table
from fleet_reliability.files.reader import read
from fleet_reliability.records.importing.notes import Assumed, Doubt, LeftOut
from tests.files.reading import bad, imported, moments, note, values, with_columns


@pytest.mark.parametrize("field", ["system", "workshop", "work_order", "cause", "closed_at"])
@pytest.mark.parametrize("placeholder", ["0", "Unknown", "FALSE", "???", "unbekannt"])
def test_a_placeholder_is_unknown_in_any_field(field, placeholder):
    reading = with_columns(field, placeholder)
    assert values(reading, field) == [None]
    assert f'{field} "{placeholder}"' in str(note(reading, LeftOut.PLACEHOLDERS)["fields"][0])


def test_zero_and_false_stay_where_they_mean_something():
    reading = with_columns("bay;cost;renewed", "0;0;FALSE", "1;5;TRUE")
    assert reading.frame.loc[2, ["bay", "cost", "renewed"]].tolist() == ["0", 0, False]
    assert values(
        with_columns("system", "None", values={"system": {"None": "None"}}), "system"
    ) == ["None"]


@pytest.mark.parametrize(
    "text",
    ["01/01/1970", "1970-01-01 01:00", "25569", "31.12.9999", "1/1/0001 12:00:00 AM", "30.12.1899"],
)
def test_a_programs_date_for_no_date_is_unknown(text):
    assert moments(with_columns("closed_at", text, "2024-06-01"), "closed_at")[0] is None
    assert bad(imported(f"vehicle;date / A;{text} / A;2024-06-01")) == [2]


def test_the_first_day_of_1970_is_real_among_days_of_that_time():
    reading = imported("vehicle,in_service_on / A,1970-01-01 / B,1971-05-01", "vehicles")
    assert moments(reading, "in_service_on")[0] == "1970-01-01 00:00"


@pytest.mark.parametrize(
    ("heading", "field", "text"),
    [
        ("Total", "cost", "warranty"),
        ("Odometer", "odometer", "999999"),
        ("Odometer", "odometer", "-1"),
        ("Closed", "closed_at", "30.02.2024"),
        ("Labour hours", "labour_hours", "40212"),
        ("Cause", "cause", "Hose rubbed through"),
    ],
)
def test_an_unreadable_optional_cell_is_unknown_and_its_text_is_kept(heading, field, text):
    reading = with_columns(f"Notes;{heading}", f"Pads;{text}", columns={field: heading})
    assert (values(reading, field), bad(reading)) == ([None], [])
    assert values(reading, "description") == [f"Pads [{heading}: {text}]"]
    assert note(reading, LeftOut.UNREADABLE)["field"] == field


def test_a_vehicles_number_is_not_its_labour():
    reading = imported("vehicle,date,labour_hours / 412,2024-05-01,412 / 7,2024-05-01,7")
    assert values(reading, "labour_hours") == [None, 7]


def test_a_life_table_has_no_optional_cell_to_spare():
    assert bad(read(b"time,failed,count\n5,1,many\n", life_table.FIELDS)) == [2]


@pytest.mark.parametrize("row", ["Brakes;120;x", "Brakes;x", "2024-03-15;Brakes;x"])
def test_a_row_whose_cells_have_slipped_is_a_bad_row(row):
    reading = with_columns("Cost;System;Notes", row, "7;Doors;x", "warranty;Doors;x")
    assert bad(reading) == [2]


@pytest.mark.parametrize("minus_one", ["-1", "1-", "(1)"])
def test_a_returned_part_is_a_credit_and_uses_none(minus_one):
    reading = with_columns("Qty;Cost", "1;400", f"{minus_one};-60")
    assert (values(reading, "quantity"), values(reading, "cost")) == ([1, 0], [400, -60])
    assert values(reading, "description") == [None, f"[Qty: {minus_one}]"]


def order_lines(*orders):
    lines = [
        f"A,2024-05-01,W{number},Part {line},{amount}"
        for number, amounts in enumerate(orders)
        for line, amount in enumerate(amounts)
    ]
    return " / ".join(["Vehicle,Date,Order,Part,Total", *lines])


@settings(max_examples=25)
@given(st.dictionaries(st.integers(1, 10**6), st.integers(3, 7), min_size=2, max_size=4))
def test_a_total_repeated_on_an_orders_lines_counts_once(lines_by_cents):
    reading = imported(order_lines(*([f"{c / 100:.2f}"] * n for c, n in lines_by_cents.items())))
    totals = reading.frame.groupby("work_order", sort=False)["cost"].sum()
    assert (totals * 100).round().tolist() == list(lines_by_cents)
    assert note(reading, Assumed.ORDER_TOTALS)["count"] == len(lines_by_cents)


def test_equal_amounts_that_may_be_chance_are_kept_with_a_warning_and_the_user_decides():
    few = order_lines([50, 50], [20])
    assert values(imported(few), "cost") == [50, 50, 20]
    assert note(imported(few), Doubt.REPEATED_AMOUNTS)
    assert values(imported(few, totals="order"), "cost") == [25, 25, 20]
    many = order_lines([50] * 4, [20] * 4)
    assert sum(values(imported(many, totals="line"), "cost")) == 280
    assert sum(values(imported(many.replace("Total", "cost")), "cost")) == 280


def test_lines_with_their_own_amounts_and_twin_lines_get_no_warning():
    own = imported(order_lines([50, 50], [20, 30], [5, 6]))
    twins = imported("Vehicle,Date,Order,Part,Total" + " / A,2024-05-01,W,Tyre,90" * 6)
    for reading in (own, twins):
        assert not note(reading, Doubt.REPEATED_AMOUNTS) and not note(reading, Assumed.ORDER_TOTALS)


@pytest.mark.slow
@settings(max_examples=80)
@given(
    st.sampled_from(
        [
            "Vehicle,Date,Time,Meter,Meter unit,Cost,Currency,Qty,Cause,Order",
            "Truck,Day,Month,Year,Zz,Downtime,Start time,End time,Model",
        ]
    ),
    st.lists(
        st.lists(
            st.sampled_from(
                [
                    "",
                    "0",
                    "-1",
                    "3",
                    "2024",
                    "7:05",
                    "2024-03-14",
                    "1970-01-01",
                    "A",
                    "km",
                    "EUR",
                    "Repair",
                    "Date",
                    "Vehicle",
                    "##",
                    "1.250",
                    "5k",
                    "[x]",
                ]
            ),
            max_size=11,
        ),
        max_size=6,
    ),
)
def test_no_cells_crash_an_import_and_no_row_is_both_good_and_bad(header, rows):
    try:
        reading = imported("\n".join([header, *map(",".join, rows)]))
    except FleetError:
        return
    assert not set(reading.frame.index) & set(bad(reading))
    assert all(reading.warnings)
