from datetime import UTC, datetime

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.analysis.forecast.event_index import Days, EventIndex
from fleet_reliability.records.storage.encoding import DAY

END = datetime(2024, 3, 10, tzinfo=UTC).timestamp()
HOURS_BACK = st.integers(1, 24 * 90) | st.integers(1, 90).map(lambda days: 24 * days)
VISITS = st.lists(st.tuples(HOURS_BACK, st.sets(st.integers(0, 2))), max_size=30)


def indexed(visits):
    """From each visit's hours before the end and its items. Also each event's visit and item."""
    time = END - 3600.0 * np.array([hours for hours, _ in visits])
    by_item = [np.flatnonzero([item in items for _, items in visits]) for item in range(3)]
    events = [(visit, item) for visit, (_, items) in enumerate(visits) for item in items]
    return EventIndex(by_item, Days(END, time)), time, events


def taken(index, part):
    return sorted(zip(*(each[part].tolist() for each in index.in_day_order()), strict=True))


@settings(derandomize=True, deadline=None)
@given(VISITS, st.integers(0, 100), st.integers(0, 100))
def test_events_between_midnights_are_those_found_by_looking_at_each(visits, back, days):
    index, time, events = indexed(visits)
    since, until = END - (back + days) * DAY, END - back * DAY
    inside = sorted(each for each in events if since <= time[each[0]] < until)
    assert taken(index, index.between(since, until)) == inside
    by_item = [sum(item == each for _, item in inside) for each in range(3)]
    assert index.by_period(np.array([since, until])).tolist() == [by_item]
    assert taken(index, index.between(-np.inf, np.inf)) == sorted(events)


@settings(derandomize=True, deadline=None)
@given(VISITS, st.integers(0, 30), st.integers(1, 20))
def test_the_latest_events_reach_back_by_whole_days_until_they_are_enough(visits, days, fewest):
    index, time, events = indexed(visits)
    since = END - days * DAY
    found = taken(index, index.latest(since, fewest))
    while sum(time[visit] >= since for visit, _ in events) < min(fewest, len(events)):
        since -= DAY
    assert found == sorted(each for each in events if time[each[0]] >= since)


def test_monthly_records_count_on_the_15th_or_else_on_the_last_day_so_far():
    index, *_ = indexed([(24 * 38, {0}), (24 * 9, {1})])  # 1 February and 1 March
    edges = END - DAY * np.array([40, 24, 23, 1, 0])  # the second period is 15 February
    counts = index.by_period(edges, mid_month=True)
    assert counts.T.tolist() == [[0, 1, 0, 0], [0, 0, 0, 1], [0, 0, 0, 0]]
