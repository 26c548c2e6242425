from datetime import date

import numpy as np
import pandas as pd
import pytest

from fleet_reliability.analysis.repair_quality.answer import analyse
from fleet_reliability.analysis.repair_quality.chains import cards_of
from fleet_reliability.analysis.repair_quality.results import Verdict
from fleet_reliability.errors import FleetError, NotAllowedError
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.jobs import repeats
from tests.stats.repairs.streams import failure_days, store_failures


def row(history, name="Brakes", **options):
    return analyse.run(history, **options).tables["systems"].set_index("system").loc[name]


def counts(history, name="Brakes", **options):
    return tuple(row(history, name, **options)[["primary", "secondary"]])


def test_a_repeat_is_a_failure_of_the_same_system_within_the_window(chain):
    history = chain.history()
    assert counts(history) == (2, 2)
    assert row(history)["effectiveness"] == 0.5
    assert counts(history, "Lights") == (1, 0)
    assert counts(history, "Whole vehicle") == (3, 2)
    assert counts(history, window=6) == (3, 1)
    assert counts(history, window=8) == (1, 3)


def test_another_vehicles_repair_starts_no_window(fleet):
    fleet.card("2024-03-01", vehicle="A")
    fleet.card("2024-03-02", vehicle="B")
    assert counts(fleet.history()) == (2, 0)


def test_two_cards_in_one_visit_are_no_repeat(fleet):
    fleet.card("2024-03-01", part="Lining")
    fleet.card("2024-03-01", part="Drum")
    assert counts(fleet.history()) == (1, 0)


def test_a_return_on_the_same_day_at_a_higher_odometer_is_a_repeat(fleet):
    fleet.card("2024-03-01", 1000)
    fleet.card("2024-03-01", 1150)
    assert counts(fleet.history()) == (1, 1)


def test_the_window_starts_when_the_repair_is_closed(fleet):
    fleet.card("2024-03-01 08:00", closed_at="2024-03-10 08:00")
    fleet.card("2024-03-17 08:00", closed_at="2024-03-17 10:00")
    fleet.card("2024-03-24 10:01")
    assert counts(fleet.history()) == (2, 1)


def test_a_repeat_of_a_repair_before_the_period_is_still_a_repeat(chain):
    history = chain.history(since=date(2024, 3, 3))
    assert counts(history) == (1, 2)
    assert analyse.run(history).tables["chains"]["first_repair"].tolist() == [
        pd.Timestamp("2024-03-01")
    ]


def test_a_repeat_after_the_as_of_date_is_not_known(chain):
    assert counts(chain.history(as_of=date(2024, 3, 10))) == (1, 1)


@pytest.mark.slow
def test_a_repeat_in_a_new_environment_counts_there(chain):
    chain.vehicle(environment="South", environment_since=pd.Timestamp("2024-03-03"))
    assert counts(chain.history(environment="South")) == (1, 2)
    north = analyse.run(chain.history(environment="North"))
    assert north.tables["workshops"][["workshop", "repeats"]].to_numpy().tolist() == [["Old", 1]]


def test_without_systems_visits_are_compared_and_the_notes_say_so(fleet):
    for day in ("01", "05", "25"):
        fleet.card(f"2024-03-{day}", system=None)
    assert counts(fleet.history(), "Whole vehicle") == (2, 1)
    assert any("name a system" in note for note in map(str, analyse.run(fleet.history()).notes))


def test_a_repeat_is_charged_to_the_repair_before_it(chain):
    found = analyse.run(chain.history()).tables
    assert found["mechanics"].set_index("mechanic")["repeats"].to_dict() == {
        "Mechanic 1": 1,
        "Mechanic 2": 1,
        "Mechanic 3": 0,
    }
    assert found["workshops"].set_index("workshop")["repairs"].to_dict() == {"Old": 1, "New": 3}
    assert found["months"][["month", "repairs", "repeats"]].to_numpy().tolist() == [
        ["2024-03", 5, 2]
    ]


def test_nobody_is_named_worst_on_three_repairs(fleet):
    moments = failure_days(np.random.default_rng(1), vehicles=30, mean_life=200)
    store_failures(fleet, moments, mechanic="Mechanic 1")
    for day, mechanic in ((1, 2), (2, 2), (3, 2), (4, 1)):
        fleet.card(f"2022-06-0{day}", vehicle="Z", mechanic=f"Mechanic {mechanic}")
    result = analyse.run(fleet.history())
    last = result.tables["mechanics"].iloc[-1]
    assert tuple(last[["mechanic", "repeats", "verdict"]]) == ("Mechanic 2", 3, Verdict.TOO_FEW)
    assert "Mechanic" not in result.summary


def test_a_mechanic_who_gets_the_hard_jobs_is_not_named(fleet):
    rng = np.random.default_rng(4)
    store_failures(fleet, failure_days(rng, mean_life=60), mechanic="Mechanic 1")
    hard = failure_days(rng, mean_life=60, repeat_rate=0.4)
    mechanic = rng.choice(["Mechanic 1", "Mechanic 2"], (hard < 1000).sum(), p=(0.2, 0.8))
    store_failures(fleet, hard, system="Electrics", mechanic=mechanic)
    mechanics = analyse.run(fleet.history()).tables["mechanics"].set_index("mechanic")
    assert mechanics.at["Mechanic 2", "repeat_rate"] > 2 * mechanics.at["Mechanic 1", "repeat_rate"]
    assert set(mechanics["verdict"]) == {Verdict.USUAL}


def test_a_chain_lists_its_cards_and_what_its_repeats_cost(chain):
    (found,) = analyse.run(chain.history()).tables["chains"].to_dict("records")
    assert (found["cards"], found["repeats"], found["cost"]) == ([1, 2, 3], 2, 200)
    assert (found["mechanic"], found["review"]) == ("Mechanic 1", "Not reviewed")


@pytest.mark.slow
def test_a_chains_cards_show_the_days_since_each_repair(chain):
    result = analyse.run(chain.history())
    cards = cards_of(chain.history(), result.judgement, result.all_chains.index[0], 2)
    assert cards["days_after"].tolist()[1:] == [3, 7]
    assert cards["review"].tolist() == ["First repair", "Not reviewed", "Not reviewed"]


@pytest.mark.slow
def test_a_dismissed_repeat_is_primary_until_the_verdict_is_taken_back(chain):
    repeats.set_verdict(chain.db, [2], "dismissed")
    found = analyse.run(chain.history()).tables
    assert counts(chain.history()) == (3, 1)
    assert found["mechanics"].set_index("mechanic").at["Mechanic 1", "repeats"] == 0
    assert found["chains"]["review"].tolist() == ["Partly reviewed"]
    repeats.set_verdict(chain.db, [2], None)
    assert counts(chain.history()) == (2, 2)


@pytest.mark.slow
@pytest.mark.parametrize(("verdict", "repeat_rate"), [("confirmed", 0), ("dismissed", 0.4)])
def test_verdicts_on_every_repeat_settle_the_adjusted_figure(fleet, verdict, repeat_rate):
    store_failures(fleet, failure_days(np.random.default_rng(2), 5, repeat_rate=repeat_rate))
    listed = analyse.run(fleet.history()).tables["chains"]
    repeats.set_verdict(
        fleet.db, [card for cards in listed["cards"] for card in cards[1:]], verdict
    )
    found = row(fleet.history())
    assert found["effectiveness_adjusted"] == pytest.approx(found["effectiveness"], abs=0.02)
    assert found["beyond_chance"] == found["secondary"]


@pytest.mark.slow
def test_only_a_manager_gives_a_verdict_and_a_bad_one_changes_nothing(chain):
    with pytest.raises(NotAllowedError):
        repeats.set_verdict(chain.db.acting_as(Actor("Mechanic 1", "mechanic")), [2], "dismissed")
    for cards, verdict in (([2], "maybe"), ([2, 99], "dismissed")):
        with pytest.raises(FleetError):
            repeats.set_verdict(chain.db, cards, verdict)
    assert counts(chain.history()) == (2, 2)


@pytest.mark.slow
@pytest.mark.parametrize("dates", [False, True])
@pytest.mark.parametrize("repeat_rate", [0, 0.3])
def test_planted_rates_are_recovered_from_the_cards_of_unequal_vehicles(fleet, repeat_rate, dates):
    moments = failure_days(np.random.default_rng(6), 200, repeat_rate=repeat_rate, spread=0.7)
    store_failures(fleet, moments, dates=dates)
    found = row(fleet.history())
    assert found["effectiveness_adjusted"] == pytest.approx(1 - repeat_rate, abs=0.025)
    assert found["effectiveness"] < 0.75 * (1 - repeat_rate)


def test_the_demos_repeat_rates_are_recovered(demo_history, planted):
    found = analyse.run(demo_history).tables["systems"].set_index("system")[1:]
    failures = planted.cards.query("kind == 'corrective'")
    true = 1 - planted.truth.repeats.groupby(failures["system"]).mean()[found.index]
    assert (found["effectiveness_adjusted"] - true).abs().max() < 0.02
    assert true.between(found["adjusted_low"], found["adjusted_high"]).all()


def test_the_demos_poor_mechanic_alone_is_named(demo_history, planted):
    result = analyse.run(demo_history)
    worse = result.tables["mechanics"].query("verdict == @Verdict.WORSE")
    assert worse["mechanic"].tolist() == [planted.truth.poor_mechanic]
    assert planted.truth.poor_mechanic in result.summary


def test_the_demos_repeats_beyond_chance_are_the_bars_above_the_chance_line(demo_history, planted):
    found = analyse.run(demo_history).tables
    above = (found["up_times"]["failures"] - found["up_times"]["by_chance"]).sum()
    assert above == pytest.approx(found["systems"]["beyond_chance"][0], abs=1)
    assert above == pytest.approx(planted.truth.repeats.sum(), rel=0.08)


def test_the_demos_repeats_are_put_down_to_repair_errors(demo_history):
    causes = analyse.run(demo_history, system="Electrics").tables["causes"].set_index("cause")
    assert causes["secondary_share"].idxmax() == "Repair error"
    assert causes["primary_share"].sum() == pytest.approx(1)


def test_the_window_found_for_the_demo_holds_its_repeats(demo_history):
    found = analyse.run(demo_history, window="auto")
    assert 5 <= found.judgement.window <= 7
    assert any("puts the window" in note for note in map(str, found.notes))


def test_too_few_repairs_get_a_sentence_and_no_adjusted_figure(chain):
    result = analyse.run(chain.history(), system="Brakes")
    assert result.summary.startswith("Too few repairs of Brakes")
    assert result.tables["systems"]["effectiveness_adjusted"].isna().all()
