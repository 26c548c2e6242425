import pandas as pd

from fleet_reliability.analysis.conditions.answer import analyse
from fleet_reliability.charts import conditions, theme
from fleet_reliability.text.tables import Context
from fleet_reliability.ui import grid
from tests.analysis.conditions.study import TABLE_41, plant_study
from tests.analysis.reliability.small_fleets import one_van
from tests.browsing import PHONE
from tests.pages import open_app


def formats(**columns):
    _, found = grid.formatted(pd.DataFrame(columns), Context())
    return [each["type_config"].get("format") for each in found.values()]


def test_an_estimate_and_its_limits_share_their_decimals():
    assert formats(ratio=[1.65, 1.2], low=[1.44, 0.91], high=[1.87, 1.5]) == ["%,.2f"] * 3


def test_an_estimate_has_no_more_digits_than_its_interval_supports():
    rows = pd.DataFrame(
        [[95_798.2, 46_495.1, 238_274.9, 95_798.0], [1_996.2, 1_965.0, 2_027.0, 12.0]],
        columns=["mtbf", "mtbf_low", "mtbf_high", "cost"],
    )
    shown, _ = grid.formatted(rows, Context())
    assert shown.to_numpy().tolist() == [
        [95_800, 46_500, 238_000, 95_798],
        [1_996.2, 1_965, 2_027, 12],
    ]


def test_no_column_ends_in_zeros_only():
    assert formats(expected=[0.0376, 0.0352, *[0.0002] * 70]) == ["%,.4f"]


def test_a_count_has_no_decimals_and_a_huge_number_has_an_exponent():
    assert formats(failures=[3, 12_000]) == ["%,.0f"]
    shown, _ = grid.formatted(pd.DataFrame({"chi_square": [5e16, 8e150]}), Context())
    assert shown["chi_square"].tolist() == ["5.000e+16", "8.000e+150"]


def test_figures_of_unlike_size_keep_their_own_digits():
    shown, _ = grid.formatted(pd.DataFrame({"bias": [0.13004, 0.36001, 3080.7712]}), Context())
    assert shown["bias"].tolist() == ["0.1300", "0.3600", "3,081"]


def test_a_share_is_shown_as_a_percentage_in_unlike_rows_too():
    rows = pd.DataFrame({"share": [1.0, 0.00096]})
    shown, _ = grid.formatted(rows, Context(), unlike_rows=True)
    assert shown["share"].tolist() == ["100", "0.0960"]


def test_a_log_axis_spells_out_every_tick():
    assert theme.log_axis(150, 4000)["ticktext"][:6] == ["100", "200", "500", "1k", "2k", "5k"]


def test_environments_are_named_in_a_legend_where_names_cannot_collide(fleet):
    plant_study(fleet, next(iter(TABLE_41)))
    result = analyse.run(fleet.history())
    _, *points = conditions.fitted_life(result.lives, "Brakes").figure.data
    assert {each.name for each in points} == set(result.tables["lives"]["environment"])
    assert {each.mode for each in points} == {"markers"}
    assert len({each.marker.symbol for each in points}) == 5


def test_no_toolbar_covers_a_chart_on_a_phone(fleet, db_target, start_app, open_page):
    one_van(fleet)
    page = open_page(f"{start_app(db_target)}/reliability", PHONE, user_agent="Chrome/130 Mobile")
    page.locator(".js-plotly-plot .legend").first.wait_for()
    assert page.locator(".modebar-btn").count() == 0


def test_a_fleet_without_systems_or_times_is_spared_empty_choices_and_figures(fleet, db_target):
    fleet.card("2020-01-01", 500, system=None, closed_at="2020-01-01", parts_cost=80)
    app = open_app(db_target, "workshop")
    assert "System" not in [box.label for box in app.selectbox]
    assert [metric.label for metric in app.metric] == ["Cost per repair"]


def test_a_tiny_p_value_has_no_digits():
    shown, _ = grid.formatted(pd.DataFrame({"p_value": [3.8e-33, 0.0421]}), Context())
    assert shown["p_value"].tolist() == ["< 0.001", "0.042"]


def test_no_two_names_on_a_chart_share_a_colour():
    names = [f"System {number}" for number in range(30)]
    for shown in (names, names[::12], ["Not listed", names[0]]):
        assert len(set(theme.distinct_colours(shown, names).values())) == len(shown)


def test_a_long_name_takes_two_lines_of_a_ranking():
    ticks = theme.ranking(
        "", ["Police investigations bureau <west>", "Parks"]
    ).layout.yaxis.ticktext
    assert ticks == ("Police investigations<br>bureau &lt;west&gt;", "Parks")
