"""How saving a card, and drawing the card page and the board, grow with the records.

    python -m benchmarks.card_saving

Times are CPU seconds, the median of alternating rounds, on synthetic fleets of about 10,000 and a
million cards. Saving should take at most twice as long on the large fleet.
"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from datetime import date
from pathlib import Path

import pandas as pd
from streamlit.testing.v1 import AppTest

from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records import odometer_check, visits
from fleet_reliability.records.database import open_database

ROUNDS = 9
VEHICLES = {"10,000 cards": 55, "a million": 5_600}
TARGET = 2
SAVING = ("check and store a card", "press Save, and draw the page")


def seconds(action: Callable[[], object]) -> float:
    start = time.process_time()
    action()
    return time.process_time() - start


def one_round(target: Path, vehicle_id: int) -> dict[str, float]:
    os.environ["FLEET_DB"] = str(target)
    db, today = open_database(target), date.today()

    def store() -> None:
        odometer_check.neighbours(db, vehicle_id, today).clash(1.0)
        visits.enter(
            db, vehicle_id, {"opened_at": today}, [{"system": "Brakes", "labour_hours": 1}]
        )

    times = {SAVING[0]: seconds(store)}
    db.close()
    card = AppTest.from_file(APP_ROOT / "fleet_reliability" / "ui" / "main.py", default_timeout=600)
    card.switch_page(str(APP_ROOT / "pages" / "repair_card.py")).run()
    fields = {each.label: each for each in card.selectbox}
    fields["Vehicle"].set_value(vehicle_id)
    fields["System"].set_value("Brakes")
    card.run()
    times[SAVING[1]] = seconds(
        next(each for each in card.button if each.label == "Save").click().run
    )
    if not card.success:
        raise RuntimeError("The card was not saved.")
    card.session_state["cards-tab"] = "Find a card"
    times["list the latest cards"] = seconds(card.run)
    times["draw the board"] = seconds(
        card.switch_page(str(APP_ROOT / "pages" / "work_orders.py")).run
    )
    return times


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        targets = {name: Path(folder) / f"{count}.db" for name, count in VEHICLES.items()}
        for name, target in targets.items():
            db = open_database(target)
            fill(db, generate(VEHICLES[name]))
            db.close()
        rounds = pd.concat(
            pd.DataFrame({name: one_round(target, number + 1) for name, target in targets.items()})
            for number in range(ROUNDS)
        )
    table = rounds.groupby(level=0, sort=False).median()
    table["ratio"] = table.iloc[:, 1] / table.iloc[:, 0]
    print(table.round(3).to_string())
    return int(table.loc[list(SAVING), "ratio"].max() > TARGET)


if __name__ == "__main__":
    sys.exit(main())
