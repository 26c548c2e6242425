import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.stats.conditions.routes import choose_routes

# Route, section, length, runs. The sections have 40, 30, 10 and 2 of 82 runs, on 10 km in all.
NETWORK = [
    ("A", "centre", 2, 30),
    ("A", "north", 3, 30),
    ("B", "centre", 2, 10),
    ("B", "south", 4, 10),
    ("C", "depot", 1, 2),
]


def choose(rows, error=0.1):
    return choose_routes(*zip(*rows, strict=True), error=error)


def test_a_route_weighs_the_sum_of_its_sections_runs_times_length():
    choice = choose(NETWORK)
    assert list(choice.routes) == ["A", "B", "C"]
    assert choice.weights == pytest.approx([170 / 820, 120 / 820, 2 / 820])
    assert choice.left_out == pytest.approx([122 / 292, 2 / 292, 0])


@pytest.mark.parametrize(("error", "count"), [(0.5, 1), (122 / 292, 2), (0.1, 2), (0.001, 3)])
def test_routes_are_taken_until_the_weight_left_out_is_under_the_share(error, count):
    assert list(choose(NETWORK, error).chosen) == [True] * count + [False] * (3 - count)


def test_daily_rows_of_one_route_add_up():
    daily = [(route, section, length, runs / 2) for route, section, length, runs in NETWORK] * 2
    assert choose(daily).weights == pytest.approx(choose(NETWORK).weights)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*NETWORK, ("C", "north", 5, 2)], "north has two lengths, 3 and 5"),
        ([("A", "centre", -1, 3)], "length above 0"),
        ([("A", "centre", 1, 0)], "No route has any runs"),
    ],
)
def test_a_faulty_route_table_is_refused(rows, cause):
    with pytest.raises(FleetError, match=cause):
        choose(rows)
