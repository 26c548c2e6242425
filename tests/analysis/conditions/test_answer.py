import json

import pytest

from fleet_reliability.analysis.conditions.answer import analyse
from fleet_reliability.charts.conditions import charts
from fleet_reliability.cli.main import run
from fleet_reliability.demo.conditions import add_conditions
from fleet_reliability.demo.study import DEPOTS
from fleet_reliability.errors import FleetError
from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import conditions
from fleet_reliability.text.messages import paragraph
from tests.analysis.conditions.study import (
    TABLE_41,
    bus_conditions,
    plant_effect,
    plant_lives,
    plant_study,
)


def brakes(result, table="regression"):
    return result.tables[table].set_index("system").loc["Brakes"]


@pytest.mark.slow
@pytest.mark.parametrize("system", TABLE_41)
def test_the_command_gives_the_published_rows_and_calls_them_leads(
    system, fleet, db_target, capsys
):
    plant_study(fleet, system)
    assert run(["--db", db_target, "analyse", "conditions", "--cap", "350000", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    row = next(row for row in answer["tables"]["regression"] if row["system"] == "Brakes")
    term, intercept, slope, r2, p_adjusted = TABLE_41[system]
    assert all(name in row["terms"] for name in term)
    assert (row["intercept"], *row["coefficients"].values(), row["r2"]) == pytest.approx(
        (1000 * intercept, 1000 * slope, r2), rel=0.005
    )
    assert row["p_adjusted"] == pytest.approx(p_adjusted, abs=0.0051)
    assert "too few to conclude anything" in answer["summary"]
    assert "a lead, not a finding" in answer["summary"]


def test_a_planted_effect_across_15_environments_is_a_finding(fleet):
    plant_effect(fleet)
    result = analyse.run(fleet.history(), system="Brakes", predict={"Roughness": 400})
    assert (brakes(result)["verdict"], brakes(result)["terms"]) == ("finding", "roughness")
    assert "Brakes is shorter where roughness is higher" in result.summary
    assert result.tables["correlations"].set_index("variable")["correlation"]["roughness"] < -0.95
    predicted = brakes(result, "predictions")
    assert predicted["low"] < 90_000 - 200 * 400 < predicted["high"]
    assert "Outside the observed range of roughness" in predicted["warning"]
    assert "outside the observed range" in str(result.notes[0])
    assert len(charts(result)) == 2


def test_a_life_that_falls_and_then_rises_is_given_no_direction(fleet):
    loads = {f"Depot {load:02}": load for load in range(1, 16)}
    rows = [{"environment": name, "variable": "load", "value": loads[name]} for name in loads]
    fleet.store("conditions", rows)
    plant_lives(fleet, {name: 20_000 + 500 * (load - 5) ** 2 for name, load in loads.items()})
    summary = analyse.run(fleet.history(), system="Brakes").summary
    assert "Brakes goes with load, through terms that pull both ways" in summary


def test_an_environment_without_vehicles_gets_a_prediction(fleet):
    plant_effect(fleet)
    fleet.store("conditions", [{"environment": "Planned", "variable": "roughness", "value": 200}])
    predicted = brakes(analyse.run(fleet.history()), "predictions")
    assert (predicted["environment"], predicted["warning"]) == ("Planned", "")
    assert predicted["life"] == pytest.approx(50_000, rel=0.03)


def test_choosing_one_system_or_environment_does_not_change_a_verdict(fleet):
    plant_effect(fleet)
    whole = brakes(analyse.run(fleet.history()))
    narrowed = analyse.run(fleet.history(environment="Depot 03"), system="Brakes")
    assert brakes(narrowed)["p_all_systems"] == whole["p_all_systems"] == 2 * whole["p_adjusted"]
    assert any("filter is ignored" in note for note in map(str, narrowed.notes))


def test_patchy_or_mixed_conditions_are_left_out_and_named(fleet):
    plant_effect(fleet)
    conditions.remove(fleet.db, "Depot 00", ["roughness"])
    fleet.store(
        "conditions",
        [
            {"environment": "Depot 01", "variable": "snow", "value": 3},
            {"environment": "Depot 01", "variable": "rain", "value": 3, "unit": "mm"},
            {"environment": "Depot 02", "variable": "rain", "value": 3, "unit": "in"},
        ],
    )
    result = analyse.run(fleet.history())
    assert (brakes(result)["environments"], brakes(result)["terms"]) == (14, "roughness")
    for words in ("have a value: snow", "missing there: Depot 00", "given in mm and in"):
        assert words in paragraph(result.notes)


def test_only_the_named_variables_are_searched(fleet):
    plant_effect(fleet)
    result = analyse.run(fleet.history(), variable=["Salt", "rain"])
    assert set(result.tables["correlations"]["variable"]) == {"salt", "rain"}
    assert brakes(result)["verdict"] != "finding"
    with pytest.raises(FleetError, match="no condition called 'wind'"):
        analyse.run(fleet.history(), variable=["wind"])


def test_too_little_data_gets_a_sentence_and_no_fit(fleet):
    assert "No conditions of use are recorded" in analyse.run(fleet.history()).summary
    fleet.store("conditions", bus_conditions())
    assert "No environment has both" in analyse.run(fleet.history()).summary
    fleet.card("2020-03-01", 100, vehicle="Unplaced")
    assert "No environment has both" in analyse.run(fleet.history()).summary
    plant_lives(fleet, {"11": 9000, "21": 5000, "31": 7000})
    result = analyse.run(fleet.history())
    assert "Only 3 environments" in result.summary
    assert "too few environments to conclude anything" in result.summary
    assert json.loads(result.to_json())["tables"]["regression"] == []
    assert charts(result) == []


def test_lives_that_all_reach_the_cap_are_not_fitted(fleet):
    plant_effect(fleet)
    assert "same in every environment" in analyse.run(fleet.history(), cap=1000).summary


def test_the_demo_has_the_published_conditions_and_synthetic_traces(fleet):
    add_conditions(fleet.db, seed=1)
    published = bus_conditions().replace({"environment": DEPOTS})
    assert exporting.rows(fleet.db, "conditions").to_dict("list") == published.to_dict("list")
    result = analyse.run(fleet.history())
    assert "5 synthetic traces" in result.summary
    means = result.tables["variables"].merge(published, on=["environment", "variable"])
    planted = means[means["variable"].isin(["speed", "stop_time", "roughness", "load"])]
    assert list(planted["mean"]) == pytest.approx(list(planted["value"]), rel=0.2)
    assert len(json.loads(result.to_json())["tables"]["dissimilarity"]) == 10
    assert charts(result)[0].name == "dissimilarity"


def test_the_command_chooses_routes(db_target, tmp_path, capsys):
    file = tmp_path / "routes.csv"
    file.write_text("route,section,length,runs\nA,x,2,30\nB,y,2,10\n")
    arguments = ["analyse", "conditions", "--routes", str(file), "--leave-out", "0.3", "--json"]
    assert run(["--db", db_target, *arguments]) == 0
    routes = json.loads(capsys.readouterr().out)["tables"]["routes"]
    assert [(row["share"], row["measure"]) for row in routes] == [(0.75, True), (0.25, False)]
