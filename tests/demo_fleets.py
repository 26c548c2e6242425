"""Synthetic fleets that are built once, for the tests that only read them."""

from datetime import date

import pytest

from fleet_reliability.analysis.history import Selection, load_history
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.records.storage.database import open_database


@pytest.fixture(scope="session")
def demo_file(tmp_path_factory):
    """A small synthetic fleet. Tests only read it."""
    path = tmp_path_factory.mktemp("demo") / "demo.db"
    db = open_database(path)
    fill(db, generate(vehicles=30, years=2, ends_on=date(2025, 6, 30)))
    db.close()
    return path


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A small synthetic fleet, not to be changed: its file, its history and its truth."""
    target, fleet = tmp_path_factory.mktemp("planning") / "demo.db", generate(50, 3, seed=2)
    db = open_database(target)
    fill(db, fleet)
    yield target, load_history(db), fleet.truth
    db.close()


@pytest.fixture(scope="session")
def planted():
    return generate(ends_on=date(2024, 6, 30))


@pytest.fixture(scope="session")
def planted_file(planted, tmp_path_factory):
    path = tmp_path_factory.mktemp("repairs") / "demo.db"
    db = open_database(path)
    fill(db, planted)
    db.close()
    return path


@pytest.fixture(scope="session")
def demo_history(planted_file):
    db = open_database(planted_file)
    yield load_history(db, Selection())
    db.close()
