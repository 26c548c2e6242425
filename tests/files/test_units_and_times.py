import datetime as dt
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files.typed import parse_odometer
from fleet_reliability.records.importing.notes import Assumed, LeftOut
from tests.files.reading import bad, imported, moments, note, values, with_columns

quick = settings(max_examples=25)


@pytest.mark.parametrize(
    ("heading", "hours"),
    [
        *(
            (each, 1.5)
            for each in ("Mins lost", "DOWNTIMEMINS", "Ausfallminuten", "Minutos parado")
        ),
        *((each, 2160) for each in ("Days VOR", "Standtage", "Jours d'arrêt")),
        ("Downtime hours (min)", 1.5),
        ("Day shift downtime", 90),
    ],
)
def test_a_unit_of_time_is_found_anywhere_in_a_heading(heading, hours):
    reading = with_columns(heading, "90", "2 h", columns={"downtime_hours": heading})
    assert values(reading, "downtime_hours") == [hours, 2]


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("kilomiles", (45_500, "mi")),
        ("Odometer ('000 mi)", (45_500, "mi")),
        ("Przebieg [tys. km]", (45_500, "km")),
        ("mil km", (45_500, "km")),
        ("KM at repair", (45.5, "km")),
        ("Horímetro", (45.5, "h")),
    ],
)
def test_a_meters_unit_is_found_anywhere_in_its_heading(heading, expected):
    frame = with_columns(heading, "45,5", columns={"odometer": heading}).frame
    assert (frame["odometer"][2], frame["odometer_unit"][2]) == expected


@pytest.mark.parametrize(("heading", "cost"), [("Cost (k€)", 1500), ("cost_cents", 0.015)])
def test_amounts_in_thousands_or_cents_are_scaled(heading, cost):
    assert values(with_columns(heading, "1,5"), "cost") == [cost]


def test_a_stated_unit_beats_the_heading_and_an_assumed_one_is_said():
    assert values(
        with_columns("Labour hours", "90", units={"labour_hours": "minutes"}), "labour_hours"
    ) == [1.5]
    assert note(with_columns("Downtime", "90"), Assumed.HOURS)
    assert not note(with_columns("Downtime", "1:30"), Assumed.HOURS)
    for field, unit in (("odometer", "kg"), ("system", "km")):
        with pytest.raises(FleetError, match="unit"):
            with_columns("odometer;system", "5;Doors", units={field: unit})


def test_a_column_of_units_counts_row_by_row():
    reading = with_columns("Downtime;UoM", "90;min", "2;days", "3;", "1 h;min")
    assert values(reading, "downtime_hours") == [1.5, 48, 3, 1]
    assert bad(with_columns("Meter;Meter unit", "5;mi", "6;furlongs")) == [3]


def test_the_unit_of_a_quantity_is_not_the_meters():
    assert "odometer_unit" not in with_columns("Odometer;Qty;Unit", "500;2;h").columns


def test_a_second_currency_is_a_bad_row_wherever_it_is_named():
    assert bad(with_columns("Cost;Zz", "5;USD", "$6;usd", "7;CAD")) == [4]
    assert bad(with_columns("Labour cost;Parts cost", "5 €;6 €", "7 €;8 zł")) == [3]
    converted = with_columns("Cost (EUR);Currency", "5;EUR", "6;CZK")
    assert (bad(converted), note(converted, Assumed.CONVERTED_AMOUNTS)["currency"]) == ([], "EUR")
    with pytest.raises(FleetError, match="different currencies"):
        with_columns("Labour cost (EUR);Parts cost (PLN)", "5;6")


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("125k", 125_000),
        ("12,5 K", 12_500),
        ("125k miles", 125_000),
        ("125000k", 125_000),
        ("1520:30", 1520.5),
    ],
)
def test_an_odometer_is_read_as_people_type_it(text, reading):
    assert values(with_columns("Odometer", text), "odometer") == [reading]
    assert parse_odometer(text) == reading


@quick
@given(st.lists(st.integers(50_001, 99_999).filter(lambda n: n % 1000), min_size=1, max_size=6))
def test_odometers_whose_last_zeros_were_cut_are_read_whole(readings):
    readings = [75_123, *readings]
    cut = [f"{each / 1000:g}" for each in readings]
    assert values(with_columns("Odometer", *cut, decimal="comma"), "odometer") == readings


def test_an_amount_that_may_have_lost_its_zeros_is_a_bad_row():
    assert bad(with_columns("Cost", "1.474", "2.325", "1.2", decimal="comma")) == [4]


@pytest.mark.slow
@quick
@given(
    st.datetimes(dt.datetime(1980, 1, 1, 7), dt.datetime(2060, 1, 1)).filter(
        lambda at: at.hour > 6
    ),
    st.sampled_from(
        [("Day;Month;Year", "%d;%m;%Y"), ("Jahr;Monat;Tag", "%y;%b;%d"), ("Date;Year", "%d %B;%Y")]
    ),
    st.sampled_from(["%H:%M", "%H%M", "%I:%M %p", "%Hh%M", "%H:%M:00", "1899-12-30 %H:%M:00"]),
)
def test_a_date_in_parts_and_its_time_are_put_together(moment, parts, clock):
    reading = imported(f"Vehicle;{parts[0]};Time / A;{moment.strftime(f'{parts[1]};{clock}')}")
    assert moments(reading, "opened_at") == [f"{moment:%Y-%m-%d %H:%M}"]


def test_an_impossible_date_in_parts_is_a_bad_row():
    assert bad(imported("Vehicle,Day,Month,Year / A,about 5,2,2024 / A,3,2,2024")) == [2]
    assert bad(imported("Vehicle,Day,Month,Year / A,28,2,2024 / A,30,2,2024 / A,1,,2024")) == [3, 4]


@pytest.mark.parametrize("month", ["2024-03", "03/2024", "202403", "March 2024", "Mar-24"])
def test_a_column_of_months_is_dated_the_first(month):
    reading = imported(f"Vehicle;Date / A;{month}")
    assert moments(reading, "opened_at") == ["2024-03-01 00:00"]
    assert note(reading, Assumed.MONTHS)


def test_a_stop_that_ends_before_it_starts_ends_next_day():
    reading = with_columns(
        "Start time;End time", "23:10;00:40", "07:00;08:00", "09:00;", "late;10:00"
    )
    assert moments(reading, "closed_at") == ["2024-05-02 00:40", "2024-05-02 08:00", None, None]
    assert note(reading, LeftOut.UNREADABLE_TIMES)["text"] == '"late"'


@pytest.mark.parametrize("heading", ["Time", "Repair time", "Labour time", "Down time"])
def test_a_length_of_time_is_no_time_of_day(heading):
    assert "opened_at_time" not in with_columns(heading, "1:30", "0:45").columns


@quick
@given(
    st.sampled_from([(3, 31), (10, 27)]), st.integers(-300, 120), st.integers(0, 600), st.booleans()
)
def test_a_visit_across_a_clock_change_keeps_its_length(day, start, minutes, named):
    opened = dt.datetime(2024, *day, 1, tzinfo=dt.UTC) + dt.timedelta(minutes=start)
    ends = (opened, opened + dt.timedelta(minutes=minutes))
    form = "%Y-%m-%d %H:%M %Z" if named else "%Y-%m-%dT%H:%M%z"
    texts = [each.astimezone(ZoneInfo("Europe/Warsaw")).strftime(form) for each in ends]
    card = imported(f"vehicle,opened_at,closed_at / A,{','.join(texts)}").frame.iloc[0]
    assert card["closed_at"] - card["opened_at"] == dt.timedelta(minutes=minutes)


def test_a_placeholder_for_the_close_is_no_clock_change():
    reading = imported("vehicle,opened_at,closed_at / A,2024-04-14T08:00+01:00,1970-01-01T00:00Z")
    assert (moments(reading, "closed_at"), note(reading, Assumed.CLOCK_CHANGE)) == ([None], None)
