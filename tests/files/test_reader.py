import datetime as dt
import gzip

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files import limits
from fleet_reliability.files.options import Options
from fleet_reliability.files.reader import read
from fleet_reliability.records.fields import FIELDS, Field
from tests.files.reading import read_frame
from tests.shared_data import real_data

CARDS = FIELDS["cards"]
quick = settings(max_examples=80, derandomize=True, deadline=None, database=None)


def cards(text, **options):
    return read(text.encode(), CARDS, Options(**options))


def column(name, *cells, **options):
    rows = "".join(f"B1;2024-05-01;{cell}\n" for cell in cells)
    return cards(f"vehicle;opened_at;{name}\n{rows}", **options)


def opened(*cells, **options):
    return cards("vehicle;opened_at\n" + "".join(f"B1;{cell}\n" for cell in cells), **options)


def known(series):
    return [None if pd.isna(value) else value for value in series]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2024-03-25T16:05:09.250", "2024-03-25 16:05:09"),
        ("2024-03-25T16:05:00+02:00", "2024-03-25 16:05"),
        ("3/25/2024 4:05 PM", "2024-03-25 16:05"),
        ("3/25/24, 12:10 a.m.", "2024-03-25 00:10"),
        ("25.03.2024 r.", "2024-03-25"),
        ("25.03.2024 16.05", "2024-03-25 16:05"),
        ("25. 3. 2024", "2024-03-25"),
        ("25-Mar-24", "2024-03-25"),
        ("Monday, March 25th, 2024", "2024-03-25"),
        ("25 października 2024", "2024-10-25"),
        ("25 III 2024", "2024-03-25"),
        ("25/03/98", "1998-03-25"),
        ("20240325", "2024-03-25"),
        ("202403251605", "2024-03-25 16:05"),
        ("45376,5", "2024-03-25 12:00"),
    ],
)
def test_a_date_is_read_in_any_usual_spelling(text, expected):
    frame = opened(text).frame
    assert frame["opened_at"].tolist() == [pd.Timestamp(expected)]
    assert frame["opened_at_date_only"].tolist() == [len(expected) == 10]


@pytest.mark.parametrize(
    "text",
    ["2024-02-30", "2024-05", "2024", "14:30", "today", "0224-05-01", "2024-05-01 25:00", "1/2/3"],
)
def test_a_partial_or_impossible_date_is_a_bad_row(text):
    assert opened("2024-05-01", text).bad_rows["row"].tolist() == [3]


@quick
@given(
    st.lists(
        st.datetimes(dt.datetime(1970, 1, 1), dt.datetime(2060, 1, 1)), min_size=1, max_size=5
    ),
    st.sampled_from(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%y-%m-%d", "%Y/%m/%d", "%b %d, %Y"]),
    st.sampled_from([" %H:%M", " %I:%M %p"]),
)
def test_dates_are_read_rightly_or_asked_about(moments, day, clock):
    reading = opened(*(moment.strftime(day + clock) for moment in moments))
    if reading.questions:
        order = {"%d": "dmy", "%m": "mdy", "%y": "ymd"}[day[:2]]
        assert order in reading.questions[0].choices
        reading = opened(*(moment.strftime(day + clock) for moment in moments), date_order=order)
    assert reading.frame["opened_at"].tolist() == [pd.Timestamp(m).floor("min") for m in moments]


def test_one_late_row_or_another_column_settles_the_date_order():
    late = opened(*["03/11/2024"] * 3000, "03/25/2024")
    beside = cards("vehicle,opened_at,closed_at\nB1,03/11/2024,03/25/2024\n")
    assert late.frame["opened_at"].iloc[0] == pd.Timestamp("2024-03-11")
    assert beside.frame["opened_at"].iloc[0] == pd.Timestamp("2024-03-11")


def test_dates_in_both_orders_are_asked_about_and_the_losers_are_bad_rows():
    assert opened("25/03/2024", "03/25/2024").questions[0].topic == "date_order"
    assert opened("25/03/2024", "03/25/2024", date_order="dmy").bad_rows["row"].tolist() == [3]


def test_a_placeholder_date_is_unknown():
    assert known(column("closed_at", "0000-00-00", "1900-01-01 00:00:00").frame["closed_at"]) == [
        None,
        None,
    ]


@pytest.mark.parametrize(("mark", "expected"), [("point", 43.291), ("comma", 43291)])
def test_a_number_with_two_readings_is_asked_about(mark, expected):
    (question,) = column("odometer", "43.291", "950").questions
    assert "43.291" in question.text
    answered = Options().answered(question, mark)
    assert column("odometer", "43.291", decimal=answered.decimal).frame["odometer"][2] == expected


def test_each_column_has_its_own_decimal_mark():
    frame = cards(
        "vehicle;date;labour_hours;cost\nB;20240501;1.5;2,5\nB;20240502;1.125;1.125"
    ).frame
    assert (frame["labour_hours"][3], frame["cost"][3]) == (1.125, 1125)


def test_a_unit_in_a_heading_or_under_it_scales_the_column():
    assert column("Labour time (min)", "90", "2 h").frame["labour_hours"].tolist() == [1.5, 2]
    frame = cards("vehicle,date,downtime,odometer\n,,days,mi\nB1,2024-05-01,2,500\n").frame
    assert frame.loc[3, ["downtime_hours", "odometer_unit"]].tolist() == [48, "mi"]


def test_two_currencies_are_not_added_up():
    assert column("cost", "5 zł", "7 PLN", "9 €").bad_rows["row"].tolist() == [4]


def test_na_is_unknown_unless_it_stands_among_codes():
    assert known(column("system", "Brakes", "NA").frame["system"]) == ["Brakes", None]
    assert known(column("system", "IE", "NA").frame["system"]) == ["IE", "NA"]
    told = column("system", "Brakes", "NA", values={"system": {"NA": "Drive"}})
    assert known(told.frame["system"]) == ["Brakes", "Drive"]


def test_an_unknown_kind_is_asked_about_once_however_it_is_cased():
    (question,) = column("kind", "Repair", "ZM1", "zm1", "Przegląd").questions
    assert (question.field, question.value, question.rows) == ("kind", "ZM1", 2)
    answered = column("kind", "zm1", "ZM2", "PM", values={"kind": {"ZM1": "accident", "*": ""}})
    assert known(answered.frame["kind"]) == ["accident", None, "preventive"]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Location", "Left"),
        ("Hours", "5"),
        ("Type", "Bus"),
        ("Completed", "yes"),
        ("Cost centre", 4),
    ],
)
def test_a_heading_with_another_meaning_is_left_alone(heading, cell):
    reading = column(heading, cell)
    assert list(reading.columns) == ["vehicle", "opened_at"]
    assert heading in reading.warnings[-1]


def test_the_cincinnati_names_are_known():
    names = {
        "vehicle": "EQ_EQUIP_NO",
        "opened_at": "DATETIME_OUT_SERVICE",
        "closed_at": "DATETIME_IN_SERVICE",
        "odometer": "METER_1_READING",
        "kind": "JOB_TYPE",
        "labour_hours": "LABOR_HOURS",
    }
    assert cards(",".join(["CREATE_DATE", *names.values()])).columns == names


def test_unit_is_the_vehicle_unless_it_holds_units():
    vehicles = FIELDS["vehicles"]
    assert read(b"Unit,Model\n175,Citaro", vehicles).columns["vehicle"] == "Unit"
    assert read(b"Unit,Plate\nkm,DW 1", vehicles).columns == {
        "vehicle": "Plate",
        "registration": "Plate",
        "unit": "Unit",
    }


def test_twin_headings_are_asked_about():
    (question,) = column("Cost;Cost", "1;2").questions
    assert list(question.choices) == ["Cost", "Cost (2)"]


@pytest.mark.parametrize(
    ("options", "mention"),
    [
        ({"columns": {"odomter": "date"}}, "Did you mean odometer"),
        ({"columns": {"system": "Group"}}, 'no column "Group"'),
        ({"constants": {"kind": "tidy"}}, "corrective"),
        ({"constants": {"cost": "much"}}, "much"),
        ({"constants": {"kind": "pm"}, "values": {"kind": {"A": "tidy"}}}, "corrective"),
        ({"encoding": "klingon"}, "not an encoding"),
    ],
)
def test_a_wrong_option_is_named(options, mention):
    with pytest.raises(FleetError, match=mention):
        opened("2024-05-01", **options)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|", ", "])
def test_rows_keep_their_numbers_among_titles_gaps_headers_and_totals(separator, line_end):
    lines = [
        "Repairs, spring; 2024",
        "",
        "Vehicle~Date~Cost~Notes",
        'B1~2024-05-01~5~"one, two; three\nfour"',
        "",
        "Subtotal~~5~",
        "VEHICLE~DATE~COST~NOTES",
        "Total~2024-05-02~7~Total",
        "B3~2024-05-03",
        "~~~",
        "Grand total:~~12~",
        "Page 1 of 1",
    ]
    reading = cards(line_end.join(lines).replace("~", separator))
    assert reading.bad_rows.empty
    assert reading.frame["vehicle"].to_dict() == {4: "B1", 8: "Total", 9: "B3"}
    assert reading.frame["description"][4] == "one, two; three\nfour"


def test_an_undated_card_that_mentions_a_total_is_a_bad_row():
    reading = cards("description,vehicle,date\nTotal loss,B1,\nOil,B2,2024-05-01\n")
    assert reading.bad_rows["row"].tolist() == [2]


@pytest.mark.parametrize("end", ["", ","])
def test_a_stray_separator_makes_a_bad_row(end):
    lines = ["vehicle,date,cost", "B1,2024-05-01,15,65", "B2,2024-05-01,3", "B3,2024-05-01,4"]
    reading = cards("\n".join(line + end for line in lines))
    assert reading.bad_rows["row"].tolist() == [2]
    assert reading.frame["cost"].tolist() == [3, 4]


@pytest.mark.parametrize("later", ["Oil", '"Oil, again"'])
def test_an_unclosed_quote_does_not_swallow_rows(later):
    with pytest.raises(FleetError, match="Row 2 opens a quotation mark"):
        column("description", '"5 inch pipe', later)


def test_an_inch_mark_is_text():
    assert column("description", '5" pipe', '6" hose').frame["description"].tolist() == [
        '5" pipe',
        '6" hose',
    ]


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1250", "Zużyte sprzęgło"),
        ("cp1250", "Część"),
        ("cp1250", "Výměna řemene"),
        ("iso8859-2", "Ślizga się, pękł wąż"),
        ("cp852", "Zużyte sprzęgło"),
        ("cp1252", "Ölwechsel, Tür 5 €"),
        ("cp1252", "Boîte changée à l’arrière"),
        ("cp1252", "Señal dañada £5"),
        ("cp1251", "Замена масла"),
        ("cp932", "ブレーキパッドを交換しました"),
        ("cp932", "タイヤ交換"),
        ("gbk", "刹车故障"),
        ("gbk", "更换机油"),
        ("gbk", "ABS灯亮"),
        ("big5", "更換輪胎"),
        ("cp949", "타이어 교체"),
        ("cp949", "엔진오일"),
        ("cp1251", "ЗАМЕНА КОЛОДОК"),
        ("cp1253", "Αλλαγή λαδιών"),
        ("cp1255", "החלפת שמן"),
        ("cp1256", "تغيير الزيت"),
        ("cp874", "เปลี่ยนยาง"),
        ("cp1250", "Żółć"),
        ("utf-16-le", "Sprzęgło"),
        ("utf-16-be", "Sprzęgło"),
        ("utf-32", "Sprzęgło"),
    ],
)
def test_the_encoding_is_found(encoding, text):
    content = f"vehicle;opened_at;description\nB1;2024-05-01;{text}\n".encode(encoding)
    assert read_frame(gzip.compress(content), CARDS)["description"][2] == text


def test_a_stray_byte_does_not_turn_utf8_into_another_script():
    content = "vehicle;opened_at;description\nB1;2024-05-01;Zużyte sprzęgło i wąż ".encode()
    assert read_frame(content + b"\xe1\xe9", CARDS)["description"][2].startswith("Zużyte sprzęgło")


def test_any_fields_can_be_read():
    fields = (Field("time", "number", required=True), Field("failed", "flag"))
    frame = read_frame(b"Life,failed\n1.125,F\n2.250,S\n", fields, aliases={"time": ["life"]})
    assert frame.to_dict("list") == {"time": [1.125, 2.25], "failed": [True, False]}
    assert read_frame(b"time\n1,5\n2,25\n", fields)["time"].tolist() == [1.5, 2.25]


@pytest.mark.parametrize(
    ("content", "mention"),
    [
        (b"", "empty"),
        (b"\n\n , \n", "empty"),
        (b"%PDF-1.7 ...", "not a table"),
        (b"<html><table>", "web page"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut", "damaged"),
        (gzip.compress(b"vehicle\n" * 99)[:-9], "damaged"),
        (b"a," * 600, "limit is 500"),
        (b"vehicle,date\nB1," + b"x" * 40_000, "Row 2, column 2.*32,767"),
        (b"vehicle,date\nB1," + b"x" * 9_000_000, "32,767"),
    ],
    ids=range(10),
)
def test_what_cannot_be_read_is_refused_with_its_cause(content, mention):
    with pytest.raises(FleetError, match=mention):
        read(content, CARDS)


def test_size_and_row_limits_hold(monkeypatch):
    content = b"vehicle,date\n" + b"B1,2024-05-01\n" * 200
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    with pytest.raises(FleetError, match="100 rows"):
        read(content, CARDS)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    with pytest.raises(FleetError, match="Unpacked, the file is over"):
        read(gzip.compress(content), CARDS)


@pytest.mark.slow
@settings(quick, max_examples=250)
@given(
    st.sampled_from([b"", b"vehicle,date,cost,kind,renewed,downtime\n", b"vehicle;date\nB1;"]),
    st.binary(max_size=40) | st.text('01239,,,;"\n\r -/.:a€', max_size=60).map(str.encode),
)
def test_no_content_crashes_the_reader(header, body):
    try:
        reading = read(header + body, CARDS)
    except FleetError:
        return
    assert not set(reading.frame.index) & set(reading.bad_rows["row"])


def test_the_excavators_have_one_shifted_row_and_keep_their_credits():
    options = Options(values={"kind": {"PM01": "corrective", "*": "preventive"}})
    reading = read(real_data("excavators/orders.csv"), CARDS, options)
    assert reading.bad_rows["row"].tolist() == [3454]
    assert reading.frame["system"].isna().sum() == 2399
    assert (reading.frame["cost"] < 0).any()
    assert "workshop" not in reading.columns


def test_cincinnati_is_read_whole_with_a_warning_about_its_costs():
    reading = read(real_data("cincinnati/orders.csv.gz"), CARDS)
    assert reading.frame["kind"].value_counts().tolist() == [254_888, 77_532]
    assert reading.frame["vehicle"].nunique() == 8353
    assert "three decimals" in reading.warnings[0]
