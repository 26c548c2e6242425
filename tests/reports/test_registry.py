"""What holds for every analysis, because the registry and the one shape of a result make it so."""

import json
import shlex

import pytest

import fleet_reliability as fr
from docs import reference
from fleet_reliability.analysis.history import load_history
from fleet_reliability.analysis.result import json_rows
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.reports.analyses import ANALYSES
from fleet_reliability.text import columns, messages
from tests.real_fleets import json_of

ROUTES = "route,section,length,runs\nA,Centre,2,30\nA,Hill,3,30\nB,Centre,2,10\n"
CUT = {"up_to_distance": 300000, "up_to_months": 90}
# Between them these set every option: as typed on the command line, and as given in Python.
CALLS = [
    (
        "reliability --system Clutch --shape 2 --confidence 0.9 --trim-at 2 --up-to-distance 3e5 "
        "--up-to-months 90",
        {"system": "Clutch", "shape": 2, "confidence": 0.9, "trim_at": 2} | CUT,
    ),
    (
        "recurrence --system Brakes --part 'Brake drum' --up-to-distance 3e5 --up-to-months 90",
        {"system": "Brakes", "part": "Brake drum"} | CUT,
    ),
    (
        "environments --system Brakes --part 'Brake drum' --up-to-distance 3e5 --up-to-months 90",
        {"system": "Brakes", "part": "Brake drum"} | CUT,
    ),
    (
        "parts --view intervals --up-to-distance 3e5 --up-to-months 90",
        {"view": "intervals"} | CUT,
    ),
    (
        "costs --view replace --discount-rate 0.05 --inflation 0.03",
        {"view": "replace", "discount_rate": 0.05, "inflation": 0.03},
    ),
    (
        "reliability --system Brakes --part 'Brake lining' --lives later --family weibull "
        "--percent 95 --at 5000 --classes 0,9000,20000 --trim --bootstrap --seed 3",
        {"system": "Brakes", "part": "Brake lining", "lives": "later", "family": "weibull"}
        | {"percent": [95], "at": 5000, "classes": [0, 9000, 20000], "trim": True}
        | {"bootstrap": True, "seed": 3},
    ),
    (
        "recurrence --show cost --show series --by model --between 1000 90000",
        {"show": ["cost", "series"], "by": "model", "between": (1000, 90000)},
    ),
    (
        "environments --system Brakes --cap 90000 --adjust --reference North --duty North=60% "
        "--duty Harbour=40",
        {
            "system": "Brakes",
            "cap": 90000,
            "adjust": True,
            "reference": "North",
            "duty": {"North": 60, "Harbour": 40},
        },
    ),
    (
        "environments --system Brakes --by model --basis fitted",
        {"system": "Brakes", "by": "model", "basis": "fitted"},
    ),
    (
        "workshop --workshop 'North workshop' --class-hours 4",
        {"workshop": "North workshop", "class_hours": 4},
    ),
    ("repair-quality --window auto", {"window": "auto"}),
    (
        "repair-simulation --window 5 --seed 2 --cut 0.3 --effectiveness 0.4 --primary-gap 30 "
        "--repeat-gap 3 --shape 2 --power 1.5 --stages 2",
        {"window": 5, "seed": 2, "cut": 0.3, "effectiveness": 0.4, "primary_gap": 30}
        | {"repeat_gap": 3, "shape": 2, "power": 1.5, "stages": 2},
    ),
    (
        "forecast --days 30 --distance 4000 --vehicles 50",
        {"days": 30, "distance": 4000, "vehicles": 50},
    ),
    ("forecast --view backtest --periods 1", {"view": "backtest", "periods": 1}),
    (
        "forecast --view spares --lead-days 7 --order-days 0 --service-level 0.8",
        {"view": "spares", "lead_days": 7, "order_days": 0, "service_level": 0.8},
    ),
    ("forecast --view kit --vehicle 103 --days 20", {"view": "kit", "vehicle": 103, "days": 20}),
    (
        "forecast --view replacement --system Brakes --part 'Brake lining' --planned-cost 100 "
        "--failure-cost 900 --downtime-cost 20",
        {"view": "replacement", "system": "Brakes", "part": "Brake lining"}
        | {"planned_cost": 100, "failure_cost": 900, "downtime_cost": 20},
    ),
    (
        "conditions --cap 350000 --rule published --variable roughness --predict roughness=180,5 "
        "--routes routes.csv --leave-out 0.3",
        {
            "cap": 350000,
            "rule": "published",
            "variable": ["roughness"],
            "predict": {"roughness": 180.5},
        }
        | {"routes": "routes.csv", "leave_out": 0.3},
    ),
]


@pytest.fixture
def history(demo_file):
    db = open_database(demo_file)
    yield load_history(db)
    db.close()


def test_the_calls_above_cover_every_option():
    tried = {(line.split()[0], name) for line, options in CALLS for name in options}
    declared = {
        (name, option.name)
        for name, entry in ANALYSES.items()
        for option in entry.analysis.options.declared()
    }
    assert {option for _, option in declared - tried} == {"system"}


@pytest.mark.slow
@pytest.mark.parametrize(("line", "options"), CALLS, ids=[line[:30] for line, _ in CALLS])
def test_python_gives_what_the_command_line_does(demo_file, tmp_path, monkeypatch, line, options):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "routes.csv").write_text(ROUTES)
    printed = json_of(demo_file, "analyse", *shlex.split(line))
    with fr.open_fleet(demo_file) as fleet:
        answer = fleet.analyse(line.split()[0], **options)
    assert (answer.summary, answer.notes) == (printed["summary"], printed["notes"])
    assert {name: json_rows(rows) for name, rows in answer.tables.items()} == printed["tables"]
    assert any(printed["tables"].values())


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("forecast", {"days": 1.5}, "days takes a whole number, not 1.5"),
        ("forecast", {"days": float("nan")}, "days takes a whole number"),
        ("forecast", {"today": "2020-01-01"}, "no option today"),
        ("environments", {"adjust": "no"}, "adjust takes True or False"),
        ("environments", {"cap": [1, 2]}, "cap takes a number"),
        ("environments", {"duty": ["North"]}, "duty takes NAME=SHARE"),
        ("recurrence", {"between": 5}, "between takes AGE AGE"),
        ("recurrence", {"between": "12"}, "between takes AGE AGE"),
        ("recurrence", {"show": "everything"}, "show is one of trend, "),
        ("conditions", {"routes": [{"route": "A"}]}, "route, section, length and runs"),
        ("repair-quality", {"window": "soon"}, "days or 'auto'"),
    ],
)
def test_a_value_of_the_wrong_kind_is_refused_by_its_name(name, options, cause):
    with pytest.raises(fr.FleetError, match=cause):
        ANALYSES[name].read(options)


@pytest.mark.slow
@pytest.mark.parametrize("name", ANALYSES)
def test_rewording_every_sentence_changes_no_fact(history, monkeypatch, name):
    def facts():
        history.forget()
        vars(history).pop("notes", None)
        result = ANALYSES[name].analysis(history)
        numbers = {
            key: json_rows(rows.select_dtypes(["number", "bool"]))
            for key, rows in result.tables.items()
        }
        return [each.code for each in (*result.findings, *result.notes)], json.dumps(numbers)

    before = facts()
    monkeypatch.setattr(messages, "_render", lambda *_: "Inne słowa.")
    monkeypatch.setattr(
        columns.Column, "label", property(lambda _: "Inny nagłówek", lambda *_: None), raising=False
    )
    assert facts() == before


def test_the_manuals_tables_are_those_of_the_code():
    for path, text in reference.pages().items():
        assert path.read_text("utf-8") == text, "Run `make docs`."
