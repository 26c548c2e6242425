"""Vehicles, orders and routes whose numbers a spreadsheet has written as amounts."""

import pytest

from fleet_reliability.files.routes import read_routes
from fleet_reliability.records.importing.notes import Assumed, Doubt
from tests.files.reading import imported, note, values


def vehicles(names, **options):
    return imported(
        " / ".join(["vehicle;model", *(f"{n};X" for n in names)]), "vehicles", **options
    )


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["101.0", "1001.0", "Van 2.0", "007"], ["101", "1001", "Van 2.0", "007"]),
        (["101,00", "1.001,00"], ["101", "1001"]),
        (["1,001", "12,002"], ["1001", "12002"]),
        (["101", "1.001"], ["101", "1001"]),
        (["1 001", "1 002"], ["1001", "1002"]),
        (["1.01E+02", "102"], ["101", "102"]),
    ],
)
def test_one_number_format_throughout_is_taken_off(written, meant):
    reading = vehicles(written)
    assert values(reading, "vehicle") == meant
    assert note(reading, Assumed.WHOLE_NUMBERS)["field"] == "vehicle"


@pytest.mark.parametrize(
    "names",
    [["101.0", "101.1"], ["101.0", "101"], ["12.101", "12.102"], ["123 456"], ["1,001", "1001"]],
)
def test_names_that_no_format_explains_stay(names):
    reading = vehicles(names)
    assert (values(reading, "vehicle"), note(reading, Assumed.WHOLE_NUMBERS)) == (names, None)


def test_digits_that_a_spreadsheet_cut_off_are_not_made_up():
    reading = vehicles(["4.01E+11"])
    assert values(reading, "vehicle") == ["4.01E+11"]
    assert note(reading, Doubt.DIGITS_LOST)["field"] == "vehicle"


@pytest.mark.parametrize("text", ["101.0", "101"])
def test_a_name_is_replaced_as_written_or_as_read(text):
    reading = vehicles(["101.0", "102.0"], values={"vehicle": {text: "Van 1"}})
    assert values(reading, "vehicle") == ["Van 1", "102"]


@pytest.mark.parametrize(("written", "meant"), [("5.001", "5001"), ("24.001", "24.001")])
def test_an_order_keeps_its_point_only_after_a_year(written, meant):
    reading = imported(f"vehicle;date;work_order / A;2024-05-01;{written}")
    assert values(reading, "work_order") == [meant]


def test_routes_are_read_alike():
    routes = read_routes(b"route,section,length,runs\n12.0,1.0,2.5,30\n14.0,2.0,4,10\n")
    assert routes[["route", "section"]].to_numpy().tolist() == [["12", "1"], ["14", "2"]]


FORMATTED = "vehicle,date,work_order / 101.0,2024-05-01,7.0 / 102.0,2024-05-02,8.0"


def test_the_same_export_from_a_spreadsheet_adds_nothing(shell):
    shell.load(FORMATTED.replace(".0", ""))
    assert shell.counts(FORMATTED) == (0, 0, 2)


def test_names_that_were_stored_as_written_are_not_doubled(shell):
    kept = (
        "vehicle:101.0=101.0",
        "vehicle:102.0=102.0",
        "work_order:7.0=7.0",
        "work_order:8.0=8.0",
    )
    shell.load(FORMATTED, *(word for each in kept for word in ("--value", each)))
    assert shell.counts(f"{FORMATTED} / 103.0,2024-05-03,9.0", "--fresh") == (1, 0, 2)
    assert shell.column("vehicle", "vehicles") == ["101.0", "102.0", "103"]
    assert shell.counts("vehicle,model / 101.0,Citaro", kind="vehicles") == (0, 1, 0)
