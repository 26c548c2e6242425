"""What leaves by one door comes back the same by another."""

import json
import os
import subprocess
import sys

import pytest

from fleet_reliability.errors import FleetError, require_private_name
from fleet_reliability.records.fleet import names
from fleet_reliability.records.jobs import card_edits
from fleet_reliability.records.storage.database import open_database
from tests.real_fleets import command, json_of

LONG = "Hose" + "-pipe" * 40
CARDS = "vehicle,opened_at,odometer,cost / A,2024-01-01,1000,5 / A,2024-07-01,11000,7"


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("kinds", [["cards"], ["readings"], ["vehicles", "cards"]])
def test_miles_stay_miles_in_another_fleet(shell, tmp_path, kinds, ending):
    command(shell.target, "settings", "unit=mi", "currency=£")
    shell.load(CARDS)
    shell.load("vehicle,read_on,odometer / A,2024-08-01,11000", kind="readings")
    new, metric = tmp_path / "new.db", tmp_path / "metric.db"
    command(metric, "settings", "unit=km", "currency=EUR")
    for kind in kinds:
        file = tmp_path / f"{kind}.{ending}"
        command(shell.target, "export", kind, "--out", file)
        json_of(new, "import", kind, file)
        warnings = json_of(metric, "import", kind, file)["warnings"]
        again = json_of(shell.target, "import", kind, file)
        assert (again["added"], again["updated"]) == (0, 0)
    last, converted = (json_of(each, "export", kind)[-1] for each in (new, metric))
    assert (last["odometer"], last["odometer_unit"]) == (11_000, "mi")
    in_km = converted["odometer"] * {"km": 1, "mi": 1.609344}[converted["odometer_unit"]]
    assert in_km == pytest.approx(17_702.8, abs=0.1)
    assert any("EUR" in each for each in warnings) == (kind == "cards")


def test_an_import_takes_no_name_that_the_form_would_refuse(shell):
    text = f"vehicle,opened_at,part / A,2024-01-01,Hose / A,2024-01-02,{LONG}"
    assert "Row 3, part: a name has at most 200" in shell.refusal(text)
    assert shell.counts(text, "--skip-bad-rows") == (1, 0, 0)


def test_a_long_name_from_an_older_release_imports_again_and_can_be_corrected(shell, monkeypatch):
    text = f"vehicle,opened_at,part / A,2024-01-02,{LONG}"
    with monkeypatch.context() as earlier:
        earlier.setattr(names, "LONGEST", 32_000)
        shell.load(text)
    assert shell.counts(text) == (0, 0, 1)
    db = open_database(shell.target)
    card_edits.correct_card(db, 1, {"part": LONG, "cost": 5})
    db.close()
    assert shell.column("cost") == [5]


@pytest.mark.slow
def test_a_code_page_that_lacks_a_letter_stops_nothing(shell):
    def in_cp1252(*arguments):
        done = subprocess.run(
            [sys.executable, "-m", "fleet_reliability", "--db", shell.target, *map(str, arguments)],
            env=os.environ | {"PYTHONIOENCODING": "cp1252"},
            capture_output=True,
            check=True,
        )
        return done.stdout

    assert b"L1" in in_cp1252("import", "cards", shell.file("vehicle,opened_at / Ł1,2024-01-01"))
    assert json.loads(in_cp1252("export", "cards", "--json"))[0]["vehicle"] == "Ł1"
    lives = shell.file("time,failed / " + " / ".join(f"{n * n},1" for n in range(1, 60)))
    assert b"chi" in in_cp1252("fit", lives)


def test_a_private_name_that_is_gone_fails_loudly():
    with pytest.raises(FleetError, match="This version of json has no _gone"):
        require_private_name(json, "_gone")
