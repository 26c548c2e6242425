import datetime as dt
import io

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files import titles
from fleet_reliability.records.importing.notes import Assumed, LeftOut
from tests.files.reading import bad, imported, moments, note, values, workbook

DAY = dt.date(2024, 3, 14)
CELLS = {
    "Machine": "C{}",
    "Date": "2024-03-1{}",
    "System": "Belt {}",
    "Cost": "{}5",
    "Site": "North",
}


@settings(max_examples=30)
@given(
    st.lists(
        st.tuples(
            st.permutations(list(CELLS)), st.booleans(), st.sampled_from(["", "\n", "\nApril\n"])
        ),
        min_size=2,
        max_size=3,
    ),
    st.booleans(),
)
def test_each_row_is_read_under_its_own_header(tables, padded):
    lines = []
    for number, (order, with_site, gap) in enumerate(tables):
        headings = [each for each in order if with_site or each != "Site"]
        end = "," * (padded and not with_site)
        lines += [gap + ",".join(headings) + end]
        lines += [",".join(CELLS[each].format(number) for each in headings) + end]
    reading = imported("\n".join(lines))
    assert reading.frame[["vehicle", "system", "cost"]].to_numpy().tolist() == [
        [f"C{number}", f"Belt {number}", 10 * number + 5] for number in range(len(tables))
    ]


def test_a_later_header_may_use_other_words_and_units():
    reading = imported(
        "Date,Machine,Downtime (h) / 2024-03-14,C1,2"
        " / Unit no,Date,Downtime (min) / C2,2024-04-15,90"
    )
    assert (values(reading, "vehicle"), values(reading, "downtime_hours")) == (
        ["C1", "C2"],
        [2, 1.5],
    )


def test_rows_under_a_header_that_is_not_understood_are_all_bad():
    reading = imported(
        "Date,Machine,System / 2024-03-14,C1,Belt"
        " / Aa,Bb,Cc / 2024-04-15,North,C2 / 2024-04-16,North,C3"
    )
    assert (bad(reading), values(reading, "vehicle")) == ([3, 4, 5], ["C1"])


def test_a_record_without_a_date_is_not_taken_for_a_header():
    reading = imported(
        "Vehicle,Date,System / Truck,2024-03-14,Brakes / Van,pending,Gearbox / Bus,2024-03-15,Doors"
        " / Truck,,Repair / Car,2024-03-16,Doors"
    )
    assert bad(reading) == [3, 5]


PHONE_APP = (
    "## Vehicle / Name,Make,Year / Golf,VW,2012"
    " / ## Log / Data,Odo (km),Fuel (litres),Price,Notes / 2024-03-14,5200,40.1,60,"
    " / ## Costs / CostTitle,Date,Odo (km),Cost / Chain,2024-03-20,5400,95"
)


def test_fill_ups_beside_repairs_are_readings_and_never_cards():
    cards = imported(PHONE_APP, constants={"vehicle": "Golf"})
    assert (values(cards, "description"), bad(cards)) == (["Chain"], [])
    assert [str(each) for each in note(cards, LeftOut.TABLES)["tables"]] == [
        '"Vehicle" (1 row)',
        '"Log" (1 row)',
    ]
    readings = imported(PHONE_APP, "readings", constants={"vehicle": "Golf"})
    assert (values(readings, "odometer"), values(readings, "fuel")) == ([5200, 5400], [40.1, None])
    chosen = imported(PHONE_APP, "readings", constants={"vehicle": "Golf"}, sheet="log")
    assert values(chosen, "odometer") == [5200]


@pytest.mark.parametrize("above", ["sep=, / ##Fuel / Date,Cost,Notes", "Date,Cost,Price/L"])
def test_fill_ups_are_known_by_their_title_or_by_their_headings(above):
    text = f"{above} / 2024-03-14,54,1.8 /  / ##Service / Date,Cost,Job / 2024-03-20,95,Chain"
    assert values(imported(text, constants={"vehicle": "Bike"}), "cost") == [95]


def test_a_report_with_a_title_for_each_vehicle():
    reading = imported(
        "Vehicle: Van 1 / Date,Work / 2024-03-14,Pads / Total, / "
        " / Reg no:,Van 2 / Date,Work / 2024-03-15,Discs"
    )
    assert (values(reading, "vehicle"), bad(reading)) == (["Van 1", "Van 2"], [])


def test_dated_rows_above_the_header_are_reported():
    assert note(
        imported("A,2024-03-13,Doors / Vehicle,Date,System / B,2024-03-14,Doors"),
        LeftOut.ABOVE_HEADER,
    )


@pytest.mark.parametrize(
    ("title", "vehicle"),
    [
        ("Van 1 service history 2024", "Van 1"),
        ("Repair log for AB12 CDE", "AB12 CDE"),
        ("Van A", "Van A"),
        ("0412", "0412"),
        *((each, "") for each in ("Sheet1", "Arkusz 2", "2024", "March 2024", "Repairs")),
    ],
)
def test_a_vehicle_is_found_in_a_title(title, vehicle):
    assert titles.vehicle_in(title) == vehicle


def test_every_sheet_is_read_with_its_vehicle_and_its_own_row_numbers():
    content = workbook(
        {
            "Summary": [["Vehicle", "Total"], ["AB12 CDE", 5]],
            "AB12 CDE": [["Date", "Cost"], [DAY, 1.125], ["soon", 1]],
            "Sheet3": [["Reg:", "CD34 EFG"], [], ["Cost", "Date"], [2, DAY]],
            "Fuel": [["Date", "Litres", "Cost"], [DAY, 40, 60]],
        }
    )
    reading = imported(content, sheet="*")
    assert reading.frame[["vehicle", "cost"]].to_numpy().tolist() == [
        ["AB12 CDE", 1.125],
        ["CD34 EFG", 2],
    ]
    assert [reading.table.numbers.locate(row) for row in bad(reading)] == [("AB12 CDE", 3)]
    assert note(reading, Assumed.VEHICLES_FROM_TITLES)


def test_sheets_named_by_year_are_no_vehicles():
    content = workbook({year: [["Date", "Cost"], [DAY, 1]] for year in ("2023", "2024")})
    assert [each.field for each in imported(content, sheet="*").questions] == ["vehicle"]


def test_parquet_is_read_by_its_types():
    local = {"tz": "Europe/Warsaw"}
    columns = {
        "vehicle": [175, 176],
        "date": pd.DatetimeIndex(["2024-03-14 22:00", "2024-04-01 10:00"], **local),
        "order": [45_000_000_001.0, None],
        "odometer": [43.291, None],
        "labour_hours": pd.to_timedelta(["90min", None]),
        "system": pd.Categorical(["Doors", None]),
        "tags": [[1], []],
    }
    output = io.BytesIO()
    pd.DataFrame(columns).to_parquet(output)
    reading = imported(output.getvalue())
    assert moments(reading, "opened_at") == ["2024-03-14 22:00", "2024-04-01 10:00"]
    fields = ["vehicle", "work_order", "odometer", "labour_hours", "system"]
    assert reading.frame.loc[2, fields].tolist() == ["175", "45000000001", 43.291, 1.5, "Doors"]
    with pytest.raises(FleetError, match="damaged"):
        imported(output.getvalue()[:-20])
