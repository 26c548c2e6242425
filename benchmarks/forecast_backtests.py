"""The forecast against 'same as the period before' on the three public fleets.

python -m benchmarks.forecast_backtests
"""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import Options, View
from fleet_reliability.analysis.history import load_history
from fleet_reliability.records.storage.database import open_database
from tests import real_fleets

FLEETS: dict[str, Callable[[Path], object]] = {
    "Cincinnati": real_fleets.import_cincinnati,
    "Excavators": real_fleets.import_excavators,
    "Madison": partial(real_fleets.import_madison, readings="monthly_readings.csv"),
    "Madison, last readings only": real_fleets.import_madison,
}
PERIODS = {30: 24, 90: 24, 365: 6}  # by their days


def report(name: str, target: Path) -> None:
    db = open_database(target)
    for days, periods in PERIODS.items():
        scores = analyse(
            load_history(db), Options(view=View.BACKTEST, days=days, periods=periods)
        ).scores
        whole = scores["system"] == "Whole vehicle"
        groups = list(scores[whole].groupby("measure", sort=False))
        if (~whole).sum() > 1:
            groups.append(("failures by system", scores[~whole]))
        for measure, rows in groups:
            cases = rows["periods"].sum()
            actual, error, naive, bias, held = (
                rows[column] @ rows["periods"] / cases
                for column in ("mean_actual", "mean_error", "naive_error", "bias", "coverage")
            )
            digits = 0 if actual > 200 else 1 if actual > 20 else 2
            figures = " | ".join(f"{each:,.{digits}f}" for each in (actual, error, naive, bias))
            print(
                f"| {name} | {days} | {measure} | {figures} | {held * cases:.0f} of {cases} |",
                flush=True,
            )
    db.close()


if __name__ == "__main__":
    print("| Fleet | Days | Of | Mean actual | Error | Period before | Bias | 90% range held |")
    print("|---|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for number, (title, load) in enumerate(FLEETS.items()):
            load(Path(folder) / f"{number}.db")
            report(title, Path(folder) / f"{number}.db")
