"""Clocks that a test sets."""

import pandas as pd
import pytest

from fleet_reliability.records.storage import encoding


@pytest.fixture
def set_clock(monkeypatch):
    """`set_clock("2024-05-06 08:00")` is the time that the app then sees."""

    def set_to(moment):
        monkeypatch.setattr(encoding, "now", lambda: encoding.seconds_of(pd.Timestamp(moment)))

    return set_to


@pytest.fixture
def clock(monkeypatch):
    """`clock(seconds)` moves the time of sign-ins and attempts on."""

    class Clock:
        now = 1_800_000_000

        def time(self):
            return self.now

        def __call__(self, seconds):
            self.now += seconds

    stand_in = Clock()
    for module in ("sign_ins", "throttle"):
        monkeypatch.setattr(f"fleet_reliability.records.accounts.{module}.time", stand_in)
    return stand_in
