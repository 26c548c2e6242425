"""An analysis waits for the forms that are being drawn, but not for ever."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from fleet_reliability import _priority
from fleet_reliability.analysis.history.cache import Cache


@pytest.fixture
def elsewhere():
    with ThreadPoolExecutor(1) as pool:
        yield pool.submit


def test_a_large_fleets_analysis_waits_until_the_form_is_drawn(elsewhere, monkeypatch):
    monkeypatch.setattr(_priority, "_LONGEST_PAUSE", 60)
    began = threading.Event()
    with _priority.until_it_analyses():
        assert Cache().get("one vehicle", lambda: 1) == 1
        answer = elsewhere(Cache(one_at_a_time=True).get, "fleet", began.set)
        assert not began.wait(0.2)
    answer.result(30)
    assert began.is_set()


def test_a_page_that_analyses_holds_up_no_other(elsewhere, monkeypatch):
    monkeypatch.setattr(_priority, "_LONGEST_PAUSE", 60)
    with _priority.until_it_analyses():
        _priority.give_way()
        assert wait([elsewhere(_priority.give_way)], 30).done


def test_a_form_that_never_ends_does_not_stop_an_analysis(elsewhere, monkeypatch):
    monkeypatch.setattr(_priority, "_LONGEST_PAUSE", 0.01)
    with _priority.until_it_analyses():
        assert elsewhere(Cache(one_at_a_time=True).get, "fleet", lambda: 7).result(30) == 7
