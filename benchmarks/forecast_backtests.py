"""The forecast against the period before, and against smoothing, on the three public fleets.

python -m benchmarks.forecast_backtests
"""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from fleet_reliability.analysis.forecast.answer import analyse
from fleet_reliability.analysis.forecast.options import Options, View
from fleet_reliability.analysis.history import History, load_history
from fleet_reliability.records.storage.database import open_database
from tests import real_fleets

FLEETS: dict[str, Callable[[Path], object]] = {
    "Cincinnati": real_fleets.import_cincinnati,
    "Excavators": real_fleets.import_excavators,
    "Madison": partial(real_fleets.import_madison, readings="monthly_readings.csv"),
    "Madison, last readings only": real_fleets.import_madison,
}
PERIODS = {30: 24, 90: 24, 365: 6}  # by their days


def smoothed(history: History, start: pd.Timestamp, days: int) -> float:
    """Simple exponential smoothing of the earlier periods' failures, with its best constant."""
    times = np.sort(history.failures()["opened_at"].to_numpy())
    length = np.timedelta64(days, "D")
    edges = start.to_datetime64() - length * np.arange((start - times[0]) // length, -1, -1)
    counts, alphas = np.diff(np.searchsorted(times, edges)), np.linspace(0.05, 1, 20)
    level, squares = np.full(len(alphas), float(counts[0])), np.zeros(len(alphas))
    for count in counts[1:]:
        squares += (count - level) ** 2
        level += alphas * (count - level)
    return float(level[squares.argmin()])


def report(name: str, target: Path) -> None:
    db = open_database(target)
    for days, periods in PERIODS.items():
        history = load_history(db)
        found = analyse(history, Options(view=View.BACKTEST, days=days, periods=periods))
        own = found.backtest.query("system == 'Whole vehicle' and measure == 'failures'")
        smoothing = abs(
            own["actual"] - [smoothed(history, each, days) for each in own["from"]]
        ).mean()
        scores = found.scores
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
            errors = (actual, error, naive, smoothing if measure == "failures" else None, bias)
            figures = " | ".join("" if each is None else f"{each:,.{digits}f}" for each in errors)
            print(
                f"| {name} | {days} | {measure} | {figures} | {held * cases:.0f} of {cases} |",
                flush=True,
            )
    db.close()


if __name__ == "__main__":
    print("| Fleet | Days | Of | Mean actual | Error | Period before | Smoothing | Bias | Held |")
    print("|---|---|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for number, (title, load) in enumerate(FLEETS.items()):
            load(Path(folder) / f"{number}.db")
            report(title, Path(folder) / f"{number}.db")
