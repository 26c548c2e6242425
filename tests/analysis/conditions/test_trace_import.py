import json

import numpy as np
import pandas as pd
import pytest

from fleet_reliability.analysis.conditions import trace_import
from fleet_reliability.analysis.conditions.answer import analyse
from fleet_reliability.charts.conditions import charts
from fleet_reliability.cli.main import run
from fleet_reliability.errors import FleetError, NotAllowedError
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.fleet import traces
from tests.analysis.conditions.study import trace_file

pytestmark = pytest.mark.storage


def steady(speed, **channels):
    return pd.DataFrame({"seconds": np.arange(100.0), "speed": float(speed), **channels})


def stored(db):
    return dict(exporting.rows(db, "conditions")[["variable", "value"]].to_numpy())


@pytest.fixture
def import_trace(db_target, tmp_path, capsys):
    def import_(content, *options):
        file = tmp_path / "export.csv"
        file.write_bytes(content)
        code = run(["--db", db_target, "import-trace", str(file), "--json", *options])
        printed = capsys.readouterr()
        return printed.err if code else json.loads(printed.out)

    return import_


def test_an_imported_traces_means_become_the_conditions(db, import_trace):
    report = import_trace(trace_file(30_000, speed=22, roughness=250), "--environment", "North")
    assert stored(db) == pytest.approx(report["conditions"])
    assert (stored(db)["speed"], stored(db)["roughness"]) == pytest.approx((22, 250), rel=0.05)
    assert "Created 1 new environment: North." in report["warnings"]


def test_the_same_driving_counts_once_and_a_reused_name_loses_nothing(db, import_trace):
    import_trace(trace_file(), "--environment", "North")
    again = import_trace(trace_file(), "--environment", " north", "--name", "Copy")
    assert (again["added"], again["unchanged"]) == (0, 1)
    import_trace(trace_file(seed=2), "--environment", "NORTH")
    assert traces.entries(db)[["environment", "trace"]].to_numpy().tolist() == [
        ["North", "export"],
        ["North", "export (2)"],
    ]


def test_a_dry_run_or_a_refusal_stores_nothing(db, import_trace):
    assert import_trace(trace_file(), "--environment", "North", "--dry-run")["added"] == 1
    assert "at least 30 samples" in import_trace(trace_file(10), "--environment", "North")
    assert "needs an environment" in import_trace(trace_file(), "--environment", " ")
    assert traces.entries(db).empty
    assert stored(db) == {}


@pytest.mark.slow
def test_two_imported_traces_of_one_process_are_not_called_different(fleet, import_trace):
    for seed, environment in enumerate(["North", "South"]):
        import_trace(trace_file(10_000, seed), "--environment", environment)
    result = analyse.run(fleet.history())
    assert not result.tables["dissimilarity"]["differ"].any()
    assert "do not show that any two environments differ" in result.summary


def test_conditions_follow_a_removal_unless_they_were_typed(fleet):
    db = fleet.db
    fleet.store("conditions", [{"environment": "North", "variable": "Speed", "value": 5}])
    first = trace_import.add_traces(db, "North", {"slow": steady(20, load=40.0, roughness=90.0)})
    second = trace_import.add_traces(db, "North", {"fast": steady(40)})
    assert (first.warnings, second.warnings) == (["Replaced the values given for speed."], [])
    assert stored(db) == {"Speed": 30, "load": 40, "roughness": 90}
    fleet.store("conditions", [{"environment": "North", "variable": "load", "value": 77}])
    slow, fast = traces.entries(db).index
    trace_import.remove_trace(db, slow)
    assert stored(db) == {"Speed": 40, "load": 77}
    trace_import.remove_trace(db, fast)
    assert stored(db) == {"load": 77}
    with pytest.raises(FleetError, match="no longer exists"):
        trace_import.remove_trace(db, fast)


def test_a_short_steady_trace_is_described_without_fits(fleet):
    trace_import.add_traces(fleet.db, "North", {"steady": steady(20)})
    result = analyse.run(fleet.history())
    assert result.tables["variables"][["variable", "mean"]].to_numpy().tolist() == [["speed", 20]]
    assert json.loads(result.to_json())["tables"]["stationarity"] == []
    assert len(charts(result)) == 2


def test_an_idle_vehicle_is_left_out_of_a_fleet_export():
    named, warnings = trace_import.usable("May", {"A": steady(30), "B": steady(0)})
    assert list(named) == ["May, A"]
    assert "Vehicle B was left out" in warnings[0]


def test_only_a_manager_changes_traces(db):
    with pytest.raises(NotAllowedError):
        trace_import.add_traces(db.acting_as(Actor("a", "analyst")), "North", {"x": steady(20)})
