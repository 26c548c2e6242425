import subprocess
import sys

import pytest

from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from tests.real_fleets import command, import_excavators, import_madison, json_of

pytestmark = pytest.mark.storage


MIXED = "vehicle,date,cost,kind / A,x,1, / B,2024-05-02,5, / C,2024-05-03,,Z / D,1850-01-01,,"


def test_a_refused_file_does_not_even_create_the_database(shell, tmp_path):
    target = tmp_path / "new.db"
    code, _, errors = command(target, "import", "cards", shell.file(MIXED))
    assert code == 1
    assert "--value kind:Z=corrective|" in errors
    assert not target.exists()


def test_skipped_rows_are_listed_and_can_be_corrected_and_imported(shell):
    bad = shell.folder / "bad.csv"
    report = shell.load(MIXED, "--skip-bad-rows", "--bad-rows", bad)
    assert [each["row"] for each in report["rejected"]] == [2, 4, 5]
    assert shell.column("vehicle") == ["B"]
    mended = bad.read_text("utf-8").replace(",x,", ",2024-05-01,").replace(",1850", ",2024")
    assert shell.counts(mended, "--value", "kind:Z=accident") == (3, 0, 0)


def test_skipping_bad_rows_does_not_settle_a_format(shell):
    assert "--date-order" in shell.refusal("vehicle,date / A,03/11/2024", "--skip-bad-rows")


def test_a_dry_run_reports_and_stores_nothing(shell):
    assert shell.counts("vehicle,date / A,2024-05-01", "--dry-run") == (1, 0, 0)
    assert shell.rows("vehicles") == []


def test_a_mapping_is_remembered_but_a_constant_is_not(shell):
    options = ("--map", "system=Group", "--value", "kind:Z=accident", "--set", "vehicle=A")
    shell.load("date,Group,kind / 2024-05-01,Doors,Z", *options)
    later = "date,Group,kind / 2024-06-01,Brakes,Z"
    assert "--set vehicle=" in shell.refusal(later)
    assert "Z" in shell.refusal(later, "--set", "vehicle=B", "--fresh")
    shell.load(later, "--set", "vehicle=B")
    assert shell.column("system") == ["Doors", "Brakes"]


@pytest.mark.parametrize("option", ["--map", "--set", "--value"])
def test_a_malformed_option_shows_its_form(shell, option):
    assert "FIELD" in shell.refusal("vehicle,date / A,2024-05-01", option, "system")


def test_miles_in_a_file_set_a_new_vehicles_unit_and_are_converted_for_one_in_km(shell):
    shell.load("vehicle,unit / A,km / C,h", kind="vehicles")
    text = "vehicle,date,Odometer (mi) / A,2024-05-01,1000 / B,2024-05-02,1000"
    shell.load(text)
    assert shell.column("odometer") == [1609.3, 1000]
    assert shell.column("unit", "vehicles") == ["km", "mi", "h"]
    assert shell.counts(text) == (0, 0, 2)
    assert "Row 2" in shell.refusal("vehicle,date,odometer / C,2024-05-01,5 km", kind="readings")


def test_doubtful_rows_are_stored_with_a_warning(shell):
    report = shell.load("vehicle,date,labour_hours,labour_cost / A,2099-05-01,0,55")
    assert "future" in report["warnings"][-2]
    assert "implausible" in report["warnings"][-1]


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_whole_fleet_exports_and_imports_back_unchanged(db, shell, ending):
    fill(db, generate(vehicles=10, years=2, seed=3))
    shell.load("environment,variable,value / North,=speed,-1.125", kind="conditions")
    copy = shell.folder / "copy.db"
    kinds = ("vehicles", "readings", "cards", "conditions")
    for kind in kinds:
        path = shell.folder / f"{kind}.{ending}"
        assert command(shell.target, "export", kind, "--out", path)[0] == 0
        json_of(copy, "import", kind, path)
        again = json_of(shell.target, "import", kind, path)
        assert (again["added"], again["updated"]) == (0, 0)
    for kind in kinds:
        assert json_of(copy, "export", kind) == shell.rows(kind)


def test_an_export_does_not_overwrite_the_database(shell, tmp_path):
    target = tmp_path / "own.db"
    json_of(target, "import", "cards", shell.file("vehicle,date / A,2024-05-01"))
    assert command(target, "export", "cards", "--out", target)[0] == 1
    assert len(json_of(target, "export", "cards")) == 1


def test_madison_exports_its_290_lives(db_target):
    assert import_madison(db_target)["added"] == 124
    lives = json_of(db_target, "export", "lives", "--system", "engine")
    assert (len(lives), sum(life["failed"] for life in lives)) == (290, 124)
    assert sum(life["time"] for life in lives) == 46_979_777


def test_the_excavators_import_once(db_target):
    first, second = import_excavators(db_target), import_excavators(db_target)
    assert [each["row"] for each in first["rejected"]] == [3454]
    assert (first["added"], second["unchanged"], second["batch"]) == (5484, 5484, None)


@pytest.mark.slow
def test_an_import_does_not_wait_for_scipy_to_load():
    code = "import sys, fleet_reliability.cli.import_; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
