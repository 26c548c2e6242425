"""What a warm server takes for each page, for a filter change on each tab, and for saving a card.

    python -m benchmarks.pages DATABASE

Prints seconds as JSON, and adds a few cards to the database. Pages run as on the server, up to the
messages for the browser; drawing them is not timed. `benchmarks.scale` calls this.
"""

# ruff: noqa: E402
from fleet_reliability import _memory

_memory.share_between_threads()  # before the imports, as on the server

import importlib
import json
import os
import pkgutil
import statistics
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from itertools import count, islice
from typing import Any

import pandas as pd
from streamlit.testing.v1 import AppTest

import fleet_reliability
from fleet_reliability.analysis.history import Selection, load_history
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records import importing
from fleet_reliability.records.fleet import vehicle_list
from fleet_reliability.reports.analyses import ANALYSES
from fleet_reliability.web import access

_REPEATS = 3
_AT_ONCE = ("forecast", "workshop", "reliability", "repair-quality")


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
    in_service = vehicle_list.load(access.database(None)).query("retired_on.isna()").index
    vehicle = next(each for each in app.selectbox if each.label == "Vehicle")
    vehicle.set_value(int(in_service[number])).run()
    next(each for each in app.selectbox if each.label == "System").set_value("Brakes")
    next(each for each in app.text_input if "ours" in each.label).set_value("1,5")
    seconds = _timed(next(each for each in app.button if each.label == "Save").click())
    if not app.success:
        raise SystemExit(f"The card was not saved: {[each.value for each in app.warning]}")
    return seconds


def _views(app: AppTest) -> Iterator[dict[str, Any]]:
    """The state that opens each other tab, each choice inside a tab, and each method."""
    rows: list[Any] = [row for row in app.get("tab_container") if getattr(row, "key", None)]
    tabs = [{row.key: tab.label} for row in rows for tab in row.tabs]
    for place, tab in enumerate(tabs):
        if place:
            yield tab
        yield from ({**tab, "show": title} for title in _choices(app, "show")[1:])
    opened = {**(tabs[0] if tabs else {}), "analyst-open": True}
    for key, value in opened.items():
        app.session_state[key] = value
    yield from ({**opened, "method": title} for title in _choices(app.run(), "method"))


def _choices(app: AppTest, key: str) -> list[str]:
    return next((list(each.options) for each in app.pills if each.key == key), [])


def _filter_changes(app: AppTest, days: Iterator[date], **tab: Any) -> float:
    """On a tab without the filters, this is a plain redraw."""
    seconds = []
    for day in islice(days, _REPEATS):
        for since in (each for each in app.date_input if each.key == "since"):
            since.set_value(day)
        for key, title in tab.items():
            app.session_state[key] = title
        seconds.append(_timed(app))
    return statistics.median(seconds)


def _actions(days: Iterator[date]) -> float:
    """The Overview's list, which on a large fleet waits for its button."""
    app, seconds = _at(_session(), "overview").run(), []
    app.selectbox(key="period").select("Choose dates").run()
    for day in islice(days, _REPEATS):
        seconds.append(_timed(app.date_input(key="since").set_value(day)))
        for button in (each for each in app.button if each.key == "list-actions"):
            seconds[-1] = _timed(button.click())
    return statistics.median(seconds)


def _at_once(days: Iterator[date]) -> float:
    """Several users, each with another period and another analysis."""

    def answer(name: str, since: date) -> None:
        ANALYSES[name].analysis(load_history(access.database(None), Selection(since)))

    began = time.perf_counter()
    with ThreadPoolExecutor(len(_AT_ONCE)) as users:
        list(users.map(answer, _AT_ONCE, days))
    return time.perf_counter() - began


def _after_an_import(app: AppTest, days_ago: int) -> float:
    """Of a day's cards: one for each of 50 vehicles."""
    db = access.database(None)
    vehicles = load_history(db).vehicles["vehicle"].astype("str").head(50).to_numpy()
    rows = pd.DataFrame(
        {"vehicle": vehicles, "opened_at": pd.Timestamp(date.today() - timedelta(days_ago))}
    )
    importing.store(db, "cards", rows.assign(system="Brakes"), source="Synthetic")
    return _timed(_at(app, "overview"))


def main() -> None:
    os.environ["FLEET_DB"] = sys.argv[1]
    for module in pkgutil.walk_packages(fleet_reliability.__path__, "fleet_reliability."):
        if not module.name.endswith("__main__"):
            importlib.import_module(module.name)
    _memory.freeze_imports()
    began = time.perf_counter()
    history = load_history(access.database(None))
    read, first_day = time.perf_counter(), history.start.date()
    # Warm means that all records are in memory. Statuses and remedies are read when first needed.
    for name in ("workshop", "parts"):
        ANALYSES[name].analysis(history.select(since=history.as_of))
    del history
    found = {"first read": read - began, "first read of the rest": time.perf_counter() - read}
    # Periods never asked for before, which hold every card.
    days = (first_day - timedelta(back) for back in count(1))
    sessions = []  # kept alive, as browsers would
    for page in sorted(path.stem for path in (APP_ROOT / "pages").glob("*.py")):
        sessions.append(app := _session())
        load_history(access.database(None)).forget()
        found[f"open {page}"] = _timed(_at(app, page))
        if any(each.key == "period" for each in app.selectbox):
            app.selectbox(key="period").select("Choose dates").run()
            found[f"filter {page}"] = _filter_changes(app, days)
        for view in _views(app):
            found[f"filter {page}: {[*view.values()][-1]}"] = _filter_changes(app, days, **view)
    app = _at(_session(), "planning")
    app.session_state["view"] = "Backtest"
    load_history(access.database(None)).forget()
    found["backtest"] = _timed(app)
    for button in (each for each in app.button if each.label == "Run the backtest"):
        app.session_state["view"] = "Backtest"
        found["backtest"] = _timed(button.click())
    found["actions"] = _actions(days)
    found[f"{len(_AT_ONCE)} users at once"] = _at_once(days)
    app = _at(_session(), "repair_card").run()
    numbers = count()
    found["save a card"] = statistics.median(_save_card(app, each) for each in islice(numbers, 7))
    for page in ("overview", "planning"):
        seconds = []
        for number in islice(numbers, _REPEATS):
            _save_card(_at(app, "repair_card").run(), number)
            seconds.append(_timed(_at(app, page)))
        found[f"after a save, {page}"] = statistics.median(seconds)
    imports = (_after_an_import(app, day) for day in range(_REPEATS))
    found["after an import, overview"] = statistics.median(imports)
    print(json.dumps(found))


if __name__ == "__main__":
    main()
