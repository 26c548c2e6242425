"""The few things that a manager should look at."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.system_failures import system_failures
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.overview.messages import Finding
from fleet_reliability.text.messages import Message, Template, counted

_RECENT_DAYS, _BASELINE_DAYS = 90, 365
_SURE = 3.0  # standard errors: twenty systems then raise a false alarm about once in forty looks
_WORTH_SAYING = 1.3
_LATE_DAYS = 7
_MOST_RISES = 2
_PAGES: dict[Template, str] = {
    Finding.RISING: "reliability",
    Finding.RISING_FROM_NONE: "reliability",
    Finding.LATE_ORDERS: "work_orders",
}


def alerts(history: History) -> list[Message]:
    found, orders = rising_systems(history), history.open_orders
    waited = (history.end - orders["opened_at"]).dt.days
    if late := int((waited >= _LATE_DAYS).sum()):
        oldest = orders["vehicle"][waited.idxmax()]
        found.append(
            Finding.LATE_ORDERS(count=late, vehicle=oldest, days=waited.max(), day=history.as_of)
        )
    vehicles, odometers, cards = history.vehicles, history.coded.odometers, history.cards
    theirs = vehicles["selected"].to_numpy()[odometers.vehicle]
    unnamed = cards["system"].isna() & (cards["kind"] == "corrective")
    faults = [
        Finding.SILENT_VEHICLES(count=(vehicles["silent"] & vehicles["selected"]).sum()),
        Finding.BAD_ODOMETERS(count=((odometers.outlier | odometers.bridged) & theirs).sum()),
        Finding.CARDS_WITHOUT_SYSTEM(count=unnamed.sum()),
    ]
    return found + counted(faults)


def as_table(found: list[Message]) -> pd.DataFrame:
    """Each `finding`, and the `page` that deals with it."""
    rows = [
        (str(each), _PAGES.get(each.code, "data_quality"), each.values.get("system"))
        for each in found
    ]
    return pd.DataFrame(rows, columns=["finding", "page", "system"])


def rising_systems(history: History) -> list[Message]:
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
        _rise(history.systems[code], int(recent[:, code].sum()), ratio[code])
        for code in rising[:_MOST_RISES]
    ]


def _rise(system: str, failures: int, ratio: float) -> Message:
    if np.isfinite(ratio):
        return Finding.RISING(system=system, failures=failures, days=_RECENT_DAYS, ratio=ratio)
    return Finding.RISING_FROM_NONE(system=system, failures=failures, days=_RECENT_DAYS)


def _use_since(history: History, moment: pd.Timestamp) -> np.ndarray:
    spans = history.spans
    vehicle = spans["vehicle"].cat.codes.to_numpy()
    then = history.position_at(vehicle, np.full(len(spans), moment.to_datetime64()))
    use = spans["exit"] - np.clip(then, spans["entry"], spans["exit"])
    return np.bincount(vehicle, use, len(history.vehicles)).astype(float)
