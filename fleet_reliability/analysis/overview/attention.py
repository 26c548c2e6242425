"""The few things that a manager should look at."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common.system_failures import system_failures
from fleet_reliability.analysis.history import History

_RECENT_DAYS, _BASELINE_DAYS = 90, 365
_SURE = 3.0  # standard errors: twenty systems then raise a false alarm about once in forty looks
_WORTH_SAYING = 1.3
_LATE_DAYS = 7
_MOST_RISES = 2


def findings(history: History) -> pd.DataFrame:
    """Each `finding`, and the `page` that deals with it."""
    rows: list[tuple[str, str, str | None]] = [
        (sentence, "reliability", name) for name, sentence in rising_systems(history)
    ]
    orders = history.open_orders
    waited = (history.end - orders["opened_at"]).dt.days
    if late := int((waited >= _LATE_DAYS).sum()):
        oldest = (
            f"The oldest, on {orders['vehicle'][waited.idxmax()]}, was {waited.max():,} days old "
            f"on {history.as_of}."
        )
        rows.append(
            (
                f"{wording.count(late, 'work order')} open for a week or more. {oldest}",
                "work_orders",
                None,
            )
        )
    vehicles, points, cards = history.vehicles, history.timeline.points, history.cards
    doubted = (points["outlier"] | points["bridged"]) & vehicles["selected"].to_numpy()[
        points["vehicle"]
    ]
    faults = (
        (vehicles["silent"] & vehicles["selected"], "vehicle", "with no recent record: retired?"),
        (doubted, "odometer value", "that cannot be right."),
        (
            cards["system"].isna() & (cards["kind"] == "corrective"),
            "repair card",
            "without a system.",
        ),
    )
    for found, noun, what in faults:
        if found.any():
            rows.append((f"{wording.count(int(found.sum()), noun)} {what}", "data_quality", None))
    return pd.DataFrame(rows, columns=["finding", "page", "system"])


def rising_systems(history: History) -> list[tuple[str, str]]:
    """Systems that failed more in the last quarter than the same vehicles' year before explains.

    Each vehicle is compared with itself, and the variance is taken between vehicles, so neither
    a change of fleet nor one vehicle's run of repeats passes for a rise.
    """
    split = history.end - pd.Timedelta(days=_RECENT_DAYS)
    begin = split - pd.Timedelta(days=_BASELINE_DAYS)
    size, systems = len(history.vehicles), len(history.systems)
    recent_use, all_use = (_use_since(history, moment) for moment in (split, begin))
    share = np.divide(recent_use, all_use, out=np.zeros(size), where=all_use > 0)[:, None]
    failures = history.remember(system_failures)
    failures = failures[failures["counted"] & (failures["opened_at"] >= begin)]
    cell = failures["vehicle"].cat.codes.to_numpy(int) * systems + failures[
        "system"
    ].cat.codes.to_numpy(int)
    total, recent = (
        np.bincount(cells, minlength=size * systems).reshape(size, systems)
        for cells in (cell, cell[failures["opened_at"] >= split])
    )
    excess = recent - share * total
    variance = np.maximum((excess**2).sum(0), (total * share * (1 - share)).sum(0))
    with np.errstate(divide="ignore", invalid="ignore"):
        score = np.nan_to_num(excess.sum(0) / np.sqrt(variance))
        ratio = (recent * (1 - share)).sum(0) / ((total - recent) * share).sum(0)
    rising = [
        code for code in np.argsort(-score) if score[code] > _SURE and ratio[code] > _WORTH_SAYING
    ]
    return [
        (
            history.systems[code],
            _rise(history.systems[code], int(recent[:, code].sum()), ratio[code]),
        )
        for code in rising[:_MOST_RISES]
    ]


def _rise(system: str, failures: int, ratio: float) -> str:
    against = f"{ratio:.1f} times the rate of" if np.isfinite(ratio) else "after none in"
    return f"{system}: {failures:,} failures in {_RECENT_DAYS} days, {against} the year before."


def _use_since(history: History, moment: pd.Timestamp) -> np.ndarray:
    spans = history.spans
    vehicle = spans["vehicle"].cat.codes.to_numpy()
    then = history.position_at(vehicle, np.full(len(spans), moment.to_datetime64()))
    use = spans["exit"] - np.clip(then, spans["entry"], spans["exit"])
    return np.bincount(vehicle, use, len(history.vehicles)).astype(float)
