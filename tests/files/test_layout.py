from fleet_reliability.files.reader import read
from fleet_reliability.records.fields import FIELDS, Field
from tests.files.reading import read_frame


def test_one_slip_does_not_decide_that_odometers_have_three_decimals():
    rows = "".join(f"B1;2024-05-01;{cell};1.5\n" for cell in ("43,291", "44,100", "8,02"))
    (question,) = read(f"vehicle;date;odometer;fuel\n{rows}".encode(), FIELDS["readings"]).questions
    assert question.topic == "decimal"


def test_a_row_of_units_is_told_from_a_vehicle_named_like_one():
    fields = (Field("time", "number"), Field("speed", "number"))
    assert read_frame(b"time,speed\ns,km/h\n0,5\n", fields).index.tolist() == [3]
    assert len(read_frame(b"vehicle,unit\nD,km\nE,km\n", FIELDS["vehicles"])) == 2


def test_a_file_without_a_header_gets_a_warning():
    reading = read(b"B1,2024-05-01,Brakes\nB2,2024-05-02,Doors\n", FIELDS["cards"])
    assert "looks like a record" in reading.warnings[0]
