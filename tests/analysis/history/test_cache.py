import threading
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context

import numpy as np
import pandas as pd
import pytest

from fleet_reliability.analysis.history import cache
from fleet_reliability.analysis.history.cache import Cache
from fleet_reliability.text import language

MEGABYTE = 2**20


def megabytes(count):
    return np.zeros(count * MEGABYTE, dtype=np.uint8)


@pytest.fixture
def ten_megabytes(monkeypatch):
    monkeypatch.setattr(cache, "BUDGET", 10 * MEGABYTE)
    return Cache()


def test_the_least_recently_used_makes_way(ten_megabytes):
    for key in "abac":
        ten_megabytes.get(key, lambda: megabytes(4))
    assert [key in ten_megabytes for key in "abc"] == [True, False, True]
    assert ten_megabytes.bytes == pytest.approx(8 * MEGABYTE, rel=0.02)


def test_what_served_other_filters_goes_before_what_serves_all(ten_megabytes):
    made = {"whole": None, "north": "North", "south": "South", "more": "South"}
    for key, filters in made.items():
        ten_megabytes.get(key, lambda: megabytes(3), filters=filters)
    assert [key in ten_megabytes for key in made] == [True, False, True, True]
    ten_megabytes.get("yet more", lambda: megabytes(3), filters="South")
    assert [key in ten_megabytes for key in made] == [False, False, True, True]


def test_an_array_counts_once_and_for_as_long_as_any_entry_holds_it(ten_megabytes):
    shared = ten_megabytes.get("array", lambda: megabytes(6))
    ten_megabytes.get("answer", lambda: {"parts": [shared]})
    assert "array" in ten_megabytes
    ten_megabytes.get("other", lambda: megabytes(6))
    assert [key in ten_megabytes for key in ("array", "answer", "other")] == [False, False, True]


def test_a_computation_keeps_what_it_uses_even_beyond_the_budget(ten_megabytes):
    made = []

    def step(key):
        return ten_megabytes.get(key, lambda: made.append(key) or megabytes(6))

    ten_megabytes.get("answer", lambda: [len(step(key)) for key in "abab"])
    assert made == ["a", "b"]
    ten_megabytes.get("next", lambda: 1)
    assert ten_megabytes.bytes <= 10 * MEGABYTE


def test_a_failure_is_not_kept_and_none_is(ten_megabytes):
    with pytest.raises(ZeroDivisionError):
        ten_megabytes.get("key", lambda: 1 / 0)
    assert ten_megabytes.get("key", lambda: None) is None
    assert ten_megabytes.get("key", lambda: "again") is None


def test_only_lasting_answers_outlive_a_write(fleet):
    def answers():
        history = fleet.history()
        return history.remember(fresh), history.remember_across_writes(fresh, "key")

    def fresh(*_arguments):
        return object()

    fleet.card("2020-01-01")
    before = answers()
    assert answers() == before
    fleet.card("2020-02-01")
    assert [old is new for old, new in zip(before, answers(), strict=True)] == [False, True]


def test_selections_keep_their_answers_apart(fleet):
    fleet.card("2020-01-01", environment="North")
    fleet.card("2020-01-01", environment="South", vehicle="B")
    everywhere = fleet.history()
    assert len(everywhere.cards) == 2
    assert list(everywhere.select(environment="South").cards["vehicle"]) == ["B"]
    with everywhere.known_on(everywhere.as_of.replace(year=2019)) as earlier:
        assert earlier.cards.empty


def test_many_small_answers_add_up_and_leave_nothing_behind(ten_megabytes):
    for key in range(2_000):
        ten_megabytes.get(key, lambda key=key: np.zeros(1_000 + key))
    kept = [key for key in range(2_000) if key in ten_megabytes]
    assert kept[-1] == 1_999
    assert sum(8 * (1_000 + key) for key in kept) <= 10 * MEGABYTE
    ten_megabytes.clear()
    assert ten_megabytes.bytes == 0


def test_helping_threads_keep_the_order_the_language_and_their_askers_turn():
    large, both_started = Cache(one_at_a_time=True), threading.Barrier(2)

    def work(number):
        both_started.wait(30)
        return large.get(number, lambda: (number, language.current()))

    def ask():
        language.use("pl", None)
        return large.get("answer", lambda: large.each(work, range(6)))

    assert copy_context().run(ask) == [(number, "pl") for number in range(6)]


def test_an_error_in_a_helping_thread_reaches_the_asker_and_frees_the_turn():
    large = Cache(one_at_a_time=True)
    with pytest.raises(ZeroDivisionError):
        large.get("answer", lambda: large.each(lambda number: 1 / number, [1, 0, 2]))
    with ThreadPoolExecutor(1) as other_user:
        assert other_user.submit(large.get, "answer", lambda: 7).result(30) == 7


def test_slices_and_copies_of_a_table_count_as_the_one_table(ten_megabytes):
    rows = MEGABYTE // 2
    table = pd.DataFrame({"cost": np.zeros(rows), "system": pd.Categorical(["Brakes"] * rows)})
    ten_megabytes.get("table", lambda: table)
    ten_megabytes.get("halves", lambda: [table.iloc[: rows // 2], table.iloc[rows // 2 :]])
    ten_megabytes.get("marked", lambda: table.assign(chosen=True))
    assert all(key in ten_megabytes for key in ("table", "halves", "marked"))
    assert ten_megabytes.bytes == pytest.approx((8 + 1 + 1) * rows, rel=0.03)


def test_a_slice_counts_as_all_that_it_keeps_alive(ten_megabytes):
    ten_megabytes.get("slice", lambda: megabytes(4)[:10])
    assert ten_megabytes.bytes == pytest.approx(4 * MEGABYTE, rel=0.02)
