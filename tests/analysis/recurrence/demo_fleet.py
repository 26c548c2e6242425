"""The demo fleet, built once for the tests that only read it."""

from functools import cache
from tempfile import TemporaryDirectory

from fleet_reliability.analysis.history import Selection, load_history
from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.records.storage.database import open_database


class Demo:
    def __init__(self):
        self._folder = TemporaryDirectory(ignore_cleanup_errors=True)
        self.target = f"{self._folder.name}/demo.db"
        fleet, self.db = generate(), open_database(self.target)
        fill(self.db, fleet)
        self.truth, self.history = fleet.truth, load_history(self.db, Selection())


demo = cache(Demo)
