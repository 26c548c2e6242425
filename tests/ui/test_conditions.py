import pytest

from fleet_reliability.demo.conditions import add_conditions
from fleet_reliability.demo.driving import Duty, synthetic_trace
from fleet_reliability.records import exporting
from fleet_reliability.records.fleet import traces
from tests.analysis.conditions.study import plant_effect, plant_study, trace_file
from tests.browsing import choose, settle
from tests.pages import open_app, with_methods, words


def open_view(target, view):
    app = open_app(target, "conditions")
    app.session_state["view"] = view
    return app.run()


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


@pytest.mark.parametrize(
    ("view", "sentence"),
    [
        ("Effect on life", "no repair cards yet"),
        ("Conditions", "No conditions are recorded yet"),
        ("Driving traces", "No driving traces"),
        ("Routes", "Find the routes"),
    ],
)
def test_every_view_of_an_empty_database_says_what_it_needs(db_target, view, sentence):
    assert sentence in words(open_view(db_target, view))


def test_five_environments_give_a_lead_not_a_finding(fleet, db_target):
    plant_study(fleet, "12 Wheels")
    app = open_app(db_target, "conditions")
    assert "too few to conclude anything" in words(app)
    assert not app.get("plotly_chart") and "lead" not in words(app)
    shown = words(with_methods(app))
    assert "a lead, not a finding" in shown
    assert "Adjusted p 0.47" in shown


def test_a_prediction_outside_the_observed_range_is_warned_of(fleet, db_target):
    plant_effect(fleet)
    app = open_app(db_target, "conditions")
    assert not app.warning
    app.number_input(key="predict-roughness").set_value(380).run()
    assert "Outside the observed range of roughness" in words(app)


def test_a_condition_is_entered_refused_and_removed(fleet, db_target):
    fleet.vehicle(environment="North")
    app = open_view(db_target, "Conditions")
    app.selectbox(key="condition_environment").select("North")
    app.selectbox(key="condition_variable").select("speed").run()
    app.text_input[0].set_value("fast")
    assert "is not a number" in words(press(app, "Save"))
    app.text_input[0].set_value("21,5")
    press(app, "Save")
    assert exporting.rows(fleet.db, "conditions").iloc[0].tolist() == [
        "North",
        "speed",
        21.5,
        "km/h",
    ]
    press(app, "Remove")
    assert exporting.rows(fleet.db, "conditions").empty


@pytest.mark.slow
def test_every_variable_is_shown_and_a_trace_can_be_removed(db, db_target):
    add_conditions(db, seed=1)
    app = open_view(db_target, "Driving traces")
    app.selectbox(key="variable").select("overload_run").run()
    assert "Mean overload run" in words(app)
    assert "Removed Airport" in words(press(app, "Remove it"))
    assert len(traces.entries(db)) == 4
    assert len(exporting.rows(db, "conditions")) == 60


def test_a_trace_beyond_the_longest_few_is_checked_when_picked(db, db_target):
    for seed in range(4):
        traces.add(db, "North", f"Bus {seed}", synthetic_trace(Duty(), 900 - seed, seed))
    app = open_view(db_target, "Driving traces")
    assert "3 longest traces" in words(app)
    next(box for box in app.selectbox if box.label == "Trace").select_index(3).run()
    assert "Autocorrelation in North, Bus 3" in words(app)


def test_the_example_routes_are_chosen(db_target):
    app = open_view(db_target, "Routes")
    assert "Measure 2 of 3 routes: A and B" in words(app.toggle[0].set_value(True).run())


@pytest.mark.browser
def test_a_trace_with_an_unknown_heading_is_uploaded(db, db_target, start_app, open_page):
    page = open_page(f"{start_app(db_target)}/conditions?view=Driving+traces")
    content = trace_file().replace(b"speed", b"SPD")
    file = {"name": "bus 7.csv", "mimeType": "text/csv", "buffer": content}
    page.locator("input[type=file]").set_input_files(file)
    choose(page, "No column was recognised as speed", "SPD")
    choose(page, "Environment", "<b>North</b>")
    page.get_by_role("button", name="Import the trace").click()
    page.get_by_text("Added 1 trace to <b>North</b>").wait_for()
    settle(page)
    assert page.locator("[data-testid=stException]").count() == 0
    assert list(traces.entries(db)["trace"]) == ["bus 7"]
