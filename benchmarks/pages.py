"""What a warm server takes for each page, for a filter change and for saving a card.

    python -m benchmarks.pages DATABASE

Prints seconds as JSON, and adds a few cards to the database. Pages run as on the server, up to the
messages for the browser; drawing them is not timed. `benchmarks.scale` calls this.
"""

import importlib
import json
import os
import pkgutil
import statistics
import sys
import time
from datetime import timedelta
from typing import Any

from streamlit.testing.v1 import AppTest

import fleet_reliability
from fleet_reliability.analysis.history import load_history
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.reports import analyses
from fleet_reliability.web import access

_REPEATS = 3


def _timed(app: Any) -> float:
    began = time.perf_counter()
    app = app.run()
    seconds = time.perf_counter() - began
    if app.exception or app.error:
        raise SystemExit((app.exception or app.error)[0].value)
    return seconds


def _session() -> AppTest:
    return AppTest.from_file(
        APP_ROOT / "fleet_reliability" / "ui" / "main.py", default_timeout=600
    ).run()


def _at(app: AppTest, page: str) -> AppTest:
    return app.switch_page(str(APP_ROOT / "pages" / f"{page}.py"))


def _save_card(app: AppTest, number: int) -> float:
    vehicle = next(each for each in app.selectbox if each.label == "Vehicle")
    vehicle.set_value(1 + number).run()
    next(each for each in app.selectbox if each.label == "System").set_value("Brakes")
    next(each for each in app.text_input if "ours" in each.label).set_value("1,5")
    seconds = _timed(next(each for each in app.button if each.label == "Save").click())
    if not app.success:
        raise SystemExit("The card was not saved.")
    return seconds


def main() -> None:
    os.environ["FLEET_DB"] = sys.argv[1]
    for module in pkgutil.walk_packages(fleet_reliability.__path__, "fleet_reliability."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    began = time.perf_counter()
    history = load_history(access.database(None))
    read, first_day = time.perf_counter(), history.start.date()
    # Warm means that all records are in memory. Status histories are read when first needed.
    analyses.run("workshop", history.select(since=history.as_of))
    del history
    found: dict[str, Any] = {"open": {}, "filter": {}}
    found["cold"] = {"records": read - began, "status histories": time.perf_counter() - read}
    sessions = []  # kept alive, as browsers would
    for page in sorted(path.stem for path in (APP_ROOT / "pages").glob("*.py")):
        sessions.append(app := _session())
        found["open"][page] = _timed(_at(app, page))
        if any(each.key == "period" for each in app.selectbox):
            app.selectbox(key="period").select("Choose dates").run()
            # A period never asked for before, which still holds nearly every card.
            days = (_REPEATS * len(sessions) + step for step in range(_REPEATS))
            changes = (
                app.date_input(key="since").set_value(first_day + timedelta(day)) for day in days
            )
            found["filter"][page] = statistics.median(map(_timed, changes))
    app = _at(_session(), "repair_card").run()
    found["save"] = statistics.median(_save_card(app, number) for number in range(7))
    found["after a save"] = _timed(_at(app, "overview"))
    print(json.dumps(found))


if __name__ == "__main__":
    main()
