import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.analysis.conditions.options import route_sections
from fleet_reliability.analysis.conditions.routes import routes_to_measure
from fleet_reliability.errors import FleetError
from fleet_reliability.files.export import to_xlsx
from fleet_reliability.files.options import Options
from fleet_reliability.files.routes import read_routes
from fleet_reliability.files.traces import read_traces


def trace(text, options=None, **choices):
    return read_traces(text.encode(), options, **choices).traces[""]


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("time", ["10", "10.5", "12"]),
        ("Time (ms)", ["10000", "10500", "12000"]),
        ("timestamp", ["1700000000", "1700000000.5", "1700000002"]),
        ("timestamp", ["1700000000000", "1700000000500", "1700000002000"]),
        ("timestamp", ["46096.5", "46096.500005787", "46096.500023148"]),
        ("time", ["46096", "46096.5", "46098"]),
        ("Time", ["23:59:59", "23:59:59.5", "00:00:01"]),
        ("Time", ["08:00:00.75", "08:00:01.25", "08:00:02.75"]),
        ("GPS time", ["25/03/2024 08:00:00", "25/03/2024 08:00:00.500", "25/03/2024 08:00:02"]),
        ("UTC", ["2024-03-05T08:00:00Z", "2024-03-05T08:00:00.5Z", "2024-03-05T08:00:02Z"]),
        # The night when the clocks go back.
        (
            "Timestamp",
            [
                "2024-10-27T02:59:59+02:00",
                "2024-10-27T02:59:59.5+02:00",
                "2024-10-27T02:00:01+01:00",
            ],
        ),
    ],
)
def test_every_usual_spelling_of_time_gives_seconds(heading, times):
    text = f"{heading},speed\n" + "".join(f"{time},30\n" for time in times)
    assert list(trace(text)["seconds"]) == pytest.approx([0, 0.5, 2])


@pytest.mark.parametrize(
    ("text", "choices", "speed"),
    [
        ("time,Speed (mph)\n0,10\n1,10\n", {}, 16.09344),
        ("time,speed_mps\n0,10\n1,10\n", {}, 36),
        ("time,speed_kmh\n0,10\n1,10\n", {}, 10),
        ("time,speed\ns,m/s\n0,10\n1,10\n", {}, 36),
        ("time,speed\n0,10 mph\n1,10 mph\n", {}, 16.09344),
        ("time,speed\n0,10\n1,10\n", {"speed_unit": "mph"}, 16.09344),
        ("Czas;Prędkość [km/h]\n0;10,5\n1;10,5\n", {}, 10.5),
    ],
)
def test_speed_is_brought_to_kilometres_an_hour(text, choices, speed):
    assert list(trace(text, **choices)["speed"]) == pytest.approx([speed, speed])


def test_side_channels_are_converted_or_left_out_with_a_warning():
    found = read_traces(b"t,speed,Load (kg),Steering (deg),IRI\n0,5,900,-3,2.5\n1,-1,900,4,\n")
    samples = found.traces[""]
    assert list(samples) == ["seconds", "speed", "steering_angle", "roughness"]
    assert samples.iloc[0].tolist() == [0, 5, -3, 250]
    assert samples.iloc[1].isna().tolist() == [False, True, False, True]
    for words in ("read as km/h", "load is in kg", "unknown: row 3"):
        assert words in " ".join(found.warnings)


def test_a_workbooks_real_times_are_read():
    times = pd.Timestamp("2024-03-05 08:00") + pd.to_timedelta([0, 1, 3], "s")
    content = to_xlsx({"log": pd.DataFrame({"time": times, "speed": [1.5, 2.5, 3.5]})})
    assert read_traces(content).traces[""].to_numpy().tolist() == [[0, 1.5], [1, 2.5], [3, 3.5]]


def test_vehicles_in_one_file_are_not_mixed():
    found = read_traces(b"Vehicle,time,speed\nA,0,10\nB,0,50\nA,1,11\nB,1,51\n").traces
    assert {name: list(rows["speed"]) for name, rows in found.items()} == {
        "A": [10, 11],
        "B": [50, 51],
    }


def test_a_bad_row_is_named_and_can_be_skipped():
    text = "time,speed\n0,10\n1,fast\n2,12\n"
    with pytest.raises(FleetError, match="Row 3, speed"):
        trace(text)
    assert list(trace(text, skip_bad_rows=True)["speed"]) == [10, 12]


def test_an_unknown_heading_is_asked_about_and_can_be_mapped():
    with pytest.raises(FleetError, match="--map speed=COLUMN"):
        trace("time,SPD\n0,10\n")
    assert list(trace("time,SPD\n0,10\n", Options({"speed": "SPD"}))["speed"]) == [10]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("time,speed\n", None, "no samples"),
        ("time,speed (kg)\n0,1\n", None, "speed is in"),
        ("time,load\n0,1\n", Options(constants={"speed": "3"}), "one for its speed"),
    ],
)
def test_a_file_that_is_no_trace_is_refused(text, options, cause):
    with pytest.raises(FleetError, match=cause):
        trace(text, options)


CELLS = st.sampled_from(["", "0", "1.5", "-4", "1e400", "x", "08:00:01", "2024-03-05 08:00:01.2"])


@pytest.mark.slow
@settings(max_examples=60)
@given(st.lists(st.tuples(CELLS, CELLS), max_size=6))
def test_any_cells_give_finite_times_or_a_refusal(rows):
    try:
        samples = trace("time,speed\n" + "\n".join(map(",".join, rows)), skip_bad_rows=True)
    except FleetError:
        return
    assert np.isfinite(samples["seconds"]).all()
    assert samples["speed"].dropna().between(0, 500).all()


def test_a_route_table_keeps_its_route_numbers_as_text():
    rows = read_routes(b"Line;Segment;Length (km);Trips\n007;Centre;2,5;30\n")
    assert rows.to_numpy().tolist() == [["007", "Centre", 2.5, 30]]


def test_a_guess_at_a_route_tables_code_page_reaches_the_answer():
    rows = read_routes(
        "route,section,length,runs\nŁódź Żabieniec,Śródmieście,2,30\n".encode("cp1250")
    )
    result = routes_to_measure(route_sections(rows))
    assert list(result.routes["route"]) == ["Łódź Żabieniec"]
    assert any("1250" in str(note) for note in result.notes)
