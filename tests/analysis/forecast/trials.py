"""One simulated fleet: plan from its past, and see what its future did."""

import tempfile
from pathlib import Path

import pandas as pd

from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.history import load_history
from fleet_reliability.records.storage.database import open_database
from tests.analysis.forecast.simulated import day, simulate


def outcomes(seed, vehicles=80, days=90, known=1_080):
    """For each range, stock level and kit: whether it `held`."""
    with tempfile.TemporaryDirectory() as folder:
        db = open_database(Path(folder) / "fleet.db")
        cards = simulate(db, seed, vehicles, known + days)
        crews = [[f"V{first + each:03}" for each in range(3)] for first in range(0, 12, 3)]
        with load_history(db).known_on(day(known - 1)) as past:
            forecast = analyse.run(past, days=days).tables
            spares = analyse.run(past, view="spares", lead_days=days, order_days=0).spares
            kits = [analyse.run(past, view="kit", vehicle=crew, days=days).kit for crew in crews]
        db.close()
    future, rows = cards[cards["time"] >= known], []
    for row in forecast["systems"].to_dict("records"):
        own = future[future["system"].eq(row["system"]) | (row["system"] == "Whole vehicle")]
        failures = len(own.drop_duplicates(["vehicle", "odometer"]))
        rows.append(("failures", row["system"], row["low"] <= failures <= row["high"]))
        for name in ("labour_hours", "cost"):
            rows.append(
                (name, row["system"], row[f"{name}_low"] <= own[name].sum() <= row[f"{name}_high"])
            )
    for row in forecast["workshops"].itertuples():
        visits = (future["workshop"] == row.workshop).sum()
        rows.append(("workshop visits", row.workshop, row.visits_low <= visits <= row.visits_high))
    enough = _enough(spares, "reorder_level", future)
    rows += [("stock", part, held) for (_, part), held in enough.items()]
    for crew, kit in zip(crews, kits, strict=True):
        rows.append(
            ("kit", "", _enough(kit, "quantity", future[future["vehicle"].isin(crew)]).all())
        )
    return pd.DataFrame(rows, columns=["measure", "item", "held"])


def _enough(listed, level, cards):
    demand = cards.groupby(["system", "part"])["quantity"].sum()
    return listed.set_index(["system", "part"])[level].sub(demand, fill_value=0) >= 0
