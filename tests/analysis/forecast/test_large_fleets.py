import numpy as np
import pytest

from fleet_reliability.analysis.forecast import wear
from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.events import EventTable
from fleet_reliability.stats.planning.credibility import group_sums
from tests.analysis.forecast.simulated import Process, simulate


def test_a_sample_of_vehicles_finds_the_planted_wear_and_is_declared(db, fleet, monkeypatch):
    simulate(db, 3, 240, 720, {"Random": Process(35_000), "Wear": Process(35_000, shape=3)})
    in_full = analyse.run(fleet.history())
    assert not any("sample" in note for note in map(str, in_full.notes))

    monkeypatch.setattr(wear, "_HUGE_FLEET", 0)
    monkeypatch.setattr(wear, "_SAMPLED_FAILURES", 200)
    history = fleet.history()
    history.forget()
    record = history.remember(EventTable)
    assert wear.find_wear(record, record.item_named("Random")) is None
    assert wear.find_wear(record, record.item_named("Wear")).shape == pytest.approx(3, rel=0.1)
    sampled = analyse.run(history)
    assert any("sample" in note for note in map(str, sampled.notes))
    assert sampled.tables["systems"].equals(in_full.tables["systems"])


@pytest.mark.parametrize("groups", [3, 100])
def test_few_groups_and_many_are_summed_alike(groups):
    group = np.tile(np.arange(groups), 2)
    found = group_sums(np.c_[group, np.ones(len(group))], group)
    assert found.tolist() == [[2 * each, 2] for each in range(groups)]
