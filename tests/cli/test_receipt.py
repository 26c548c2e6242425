"""What an import says it has read, assumed, left out and doubted."""

import pytest

import fleet_reliability as fr
from fleet_reliability.records.fleet import settings
from fleet_reliability.records.importing import batches
from tests.files.reading import workbook
from tests.real_fleets import command, json_of

pytestmark = pytest.mark.storage


def said(report, part):
    return "\n".join(report["receipt"][part])


def test_the_receipt_has_its_parts_in_order(shell):
    file = shell.file("Truck,Date,Meter,Total,Colour / A,2099-05-01,900,warranty,red")
    _, output, _ = command(shell.target, "import", "cards", file)
    headings = [line for line in output.splitlines()[1:] if line and not line.startswith("-")]
    assert headings == ["Read", "Assumed", "Left out", "To check", "Answers"]
    for words in ("Truck as vehicle", "read as km", "counts as a failure", '"Colour"', "future"):
        assert words in output


def test_the_answers_follow_from_the_columns_that_hold_something(shell):
    report = shell.load("vehicle,date,system,cost,labour_hours / A,2024-05-01,Doors,5,0")
    can, cannot = report["receipt"]["answers"]
    assert "which systems fail" in can and "costs" in can
    assert "where labour goes" in cannot and "odometer" in cannot


def test_a_stated_unit_is_remembered_for_the_next_file(shell):
    shell.load("vehicle,date,downtime / A,2024-05-01,90", "--unit", "downtime_hours=min")
    shell.load("vehicle,date,downtime / A,2024-06-01,30")
    assert shell.column("downtime_hours") == [1.5, 0.5]


def test_python_takes_units_too(shell):
    with fr.open_fleet(shell.target) as fleet:
        file = shell.file("vehicle,date,odometer / A,2024-05-01,90")
        fleet.import_file("cards", file, units={"odometer": "thousand miles"})
    assert (shell.column("odometer"), shell.column("unit", "vehicles")) == ([90_000], ["mi"])


def test_a_unit_learnt_from_a_file_that_is_otherwise_known_can_be_undone(db, shell):
    shell.load("vehicle,date,odometer / A,2024-05-01,90")
    report = shell.load("vehicle,date,odometer (mi) / A,2024-05-01,90")
    assert (report["unchanged"], shell.column("unit", "vehicles")) == (1, ["mi"])
    batches.undo(db, report["batch"])
    assert shell.column("unit", "vehicles") == [None]


def test_cards_give_a_vehicle_the_details_that_it_lacks(shell):
    shell.load("vehicle,model / A,Transit Custom", kind="vehicles")
    shell.load(
        "Vehicle,Date,Model,Vehicle class,Model year"
        " / A,2024-05-01,Transit,Van,2019 / B,2024-05-01,Actros,VAN,0"
    )
    details = [[row[name] for name in ("model", "class", "year")] for row in shell.rows("vehicles")]
    assert details == [["Transit Custom", "Van", 2019], ["Actros", "Van", None]]


@pytest.mark.parametrize(
    ("known", "new", "noticed"),
    [
        ("AB12 CDE,", "ab12-cde", True),
        ("00175,", "175", True),
        ("12,", "Bus 12", True),
        ("7,DW 1001A", "DW1001A", True),
        ("Van 12,", "Bus 12", False),
        ("1-12,", "11-2", False),
    ],
)
def test_a_new_vehicle_like_a_known_one_is_noticed_and_not_merged(shell, known, new, noticed):
    shell.load(f"vehicle,registration / {known}", kind="vehicles")
    report = shell.load(f"vehicle,date / {new},2024-05-01")
    assert ("another spelling" in said(report, "to_check")) == noticed
    assert len(shell.rows("vehicles")) == 2


@pytest.mark.parametrize(
    ("columns", "rows", "doubt"),
    [
        (
            "system",
            ("No heat in the cab", "Drips oil when parked", "Door will not shut"),
            "free text",
        ),
        ("closed_at,downtime_hours", ("2024-05-02,900",), "longer than the dates allow"),
        ("closed_at,downtime_hours", ("2024-05-06,5",), "counts days"),
        ("closed_at,downtime_hours", ("2024-05-06,0",), "though the visit took time"),
        ("closed_at,labour_hours", ("2024-05-02,900",), "more than a crew"),
        ("closed_at,status", ("2024-05-02,open",), "open beside a closing date"),
        ("system,odometer", ("Doors,81000", "Doors,8150"), "less than half"),
        ("odometer,cost", ("81000,81000",), "wrong column"),
    ],
)
def test_values_that_contradict_their_rows_are_doubted(shell, columns, rows, doubt):
    lines = [f"A,2024-05-{day:02},{row}" for day, row in enumerate(rows, 1)]
    report = shell.load(" / ".join([f"vehicle,date,{columns}", *lines]))
    assert doubt in said(report, "to_check")


def test_another_currency_than_the_fleets_is_doubted(db, shell):
    settings.save(db, currency="zł")
    assert not said(shell.load("vehicle,date,cost / A,2024-05-01,5 PLN"), "to_check")
    assert "EUR" in said(shell.load("vehicle,date,cost / A,2024-06-01,5 €"), "to_check")


def test_a_name_like_a_placeholder_survives_an_export(shell):
    shell.load(
        "vehicle,date,system / 0,2024-05-01,Unknown",
        "--value",
        "vehicle:0=0",
        "--value",
        "system:Unknown=Unknown",
    )
    file, copy = shell.folder / "cards.csv", shell.folder / "copy.db"
    command(shell.target, "export", "cards", "--out", file)
    json_of(copy, "import", "cards", file)
    assert json_of(copy, "export", "cards") == shell.rows()


def test_a_bad_row_is_named_by_its_sheet(shell):
    file = shell.folder / "vans.xlsx"
    file.write_bytes(
        workbook(
            {"Van 1": [["Date"], ["2024-05-01"]], "Van 2": [["Date"], ["2024-05-01"], ["soon"]]}
        )
    )
    assert 'Row 3 of "Van 2"' in command(shell.target, "import", "cards", file, "--sheet", "*")[2]
    (rejected,) = json_of(shell.target, "import", "cards", file, "--sheet", "*", "--skip-bad-rows")[
        "rejected"
    ]
    assert (rejected["sheet"], rejected["row"]) == ("Van 2", 3)
