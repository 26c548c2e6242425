import argon2
import pytest


@pytest.fixture(autouse=True)
def quick_hashes(monkeypatch):
    cheapest = argon2.PasswordHasher.from_parameters(argon2.profiles.CHEAPEST)
    monkeypatch.setattr("fleet_reliability.records.accounts.passwords._hasher", cheapest)


@pytest.fixture(autouse=True)
def own_environment(monkeypatch, tmp_path):
    """Other processes inherit this, and so keep out of the user's data folder too."""
    monkeypatch.setenv("FLEET_BACKUPS", str(tmp_path / "backups"))
    monkeypatch.delenv("FLEET_HOSTS", raising=False)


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
