"""An analysis waits for the forms that are being drawn, but not for ever."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress

import pytest

from fleet_reliability import _priority
from fleet_reliability.analysis.history.cache import Cache


@pytest.fixture(autouse=True)
def no_limit_is_reached(monkeypatch):
    for name in ("_LONGEST_FORM", "_RERUN_GAP", "_LONGEST_PAUSE", "_TURN"):
        monkeypatch.setattr(_priority, name, 60)
    monkeypatch.setattr(_priority, "_forms", {})
    monkeypatch.setattr(_priority, "_turn_ends", 0.0)


@pytest.fixture
def elsewhere():
    with ThreadPoolExecutor(1) as pool:
        yield pool.submit


def test_a_large_fleets_analysis_waits_until_the_form_is_drawn(elsewhere):
    began = threading.Event()
    with _priority.until_it_analyses():
        assert Cache().get("one vehicle", lambda: 1) == 1
        answer = elsewhere(Cache(one_at_a_time=True).get, "fleet", began.set)
        assert not began.wait(0.2)
    answer.result(30)
    assert began.is_set()


def test_an_analysis_does_not_slip_in_between_a_save_and_its_redraw(elsewhere):
    with suppress(KeyboardInterrupt), _priority.until_it_analyses():
        step = elsewhere(_priority.give_way)
        raise KeyboardInterrupt  # like Streamlit's rerun, it is no `Exception`
    assert not wait([step], 0.2).done
    with _priority.until_it_analyses():
        assert not step.done()
    step.result(30)


def test_a_form_that_stops_and_is_not_redrawn_is_soon_forgotten(elsewhere, monkeypatch):
    monkeypatch.setattr(_priority, "_RERUN_GAP", 0.01)
    with suppress(KeyboardInterrupt), _priority.until_it_analyses():
        raise KeyboardInterrupt
    assert wait([elsewhere(_priority.give_way)], 30).done


def test_a_page_that_analyses_holds_up_no_other(elsewhere):
    with suppress(KeyboardInterrupt), _priority.until_it_analyses():
        _priority.give_way()
        raise KeyboardInterrupt
    assert wait([elsewhere(_priority.give_way)], 30).done
    with _priority.until_it_analyses():
        _priority.give_way()
        assert wait([elsewhere(_priority.give_way)], 30).done


@pytest.mark.parametrize("limit", ["_LONGEST_FORM", "_LONGEST_PAUSE"])
def test_forms_that_never_end_do_not_stop_an_analysis(elsewhere, monkeypatch, limit):
    monkeypatch.setattr(_priority, limit, 0.01)
    with _priority.until_it_analyses():
        assert elsewhere(Cache(one_at_a_time=True).get, "fleet", lambda: 7).result(30) == 7
