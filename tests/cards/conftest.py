import pandas as pd
import pytest

from fleet_reliability.records.storage import encoding


@pytest.fixture
def set_clock(monkeypatch):
    """`set_clock("2024-05-06 08:00")` is the time that the app then sees."""

    def set_to(moment):
        monkeypatch.setattr(encoding, "now", lambda: encoding.seconds_of(pd.Timestamp(moment)))

    return set_to
