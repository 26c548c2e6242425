"""The predicted work shared between the workshops, against their bays and opening hours."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.opening_hours import OpeningHours
from fleet_reliability.analysis.common.work import NO_WORKSHOP
from fleet_reliability.analysis.forecast import amounts
from fleet_reliability.analysis.forecast.events import VISITS, EventTable
from fleet_reliability.analysis.forecast.forecaster import CONFIDENCE, Forecaster
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.stats.planning.counts import count_interval
from fleet_reliability.stats.planning.credibility import Prediction, group_sums

_RECENT_DAYS, _FEWEST_VISITS = 182, 100


def load(
    forecaster: Forecaster, prediction: Prediction, item: int, fleet_scale: float
) -> pd.DataFrame:
    """Each workshop's load. `failures` are the item's; visits, hours and cost are of all work."""
    record = forecaster.record
    listed = record.history.workshops
    size, both = len(listed) + 1, prediction.of_items([item, VISITS])
    shares, visits = _shares(record, size)
    mean, variance = np.array(
        [both.total(record.group, share * fleet_scale) for share in shares.T]
    ).transpose(1, 2, 0)
    # The split between the workshops is an estimate too.
    others = 1 - visits / max(visits.sum(), 1)
    variance += mean**2 * others * (1 - _apart(record, shares)) / np.maximum(visits, 1)
    low, high = count_interval(mean, variance, CONFIDENCE)
    table = pd.DataFrame({"workshop": [*listed["name"], NO_WORKSHOP]})
    for row, name in enumerate(("failures", "visits")):
        table[name], table[f"{name}_low"], table[f"{name}_high"] = mean[row], low[row], high[row]
    for name, measure in record.history.remember(amounts.measures, tuple(amounts.MEASURES)).items():
        table = table.assign(**measure.by_workshop.columns(name, mean[1], variance[1]))
    period = record.end, record.end + forecaster.days * DAY
    hours = OpeningHours(listed).between(np.r_[np.arange(len(listed)), -1], *period)
    table["capacity"] = np.r_[listed["bays"].to_numpy(float), np.nan] * hours
    room = table["capacity"].where(table["capacity"] > 0)
    table["load"], table["load_high"] = table["bay_hours"] / room, table["bay_hours_high"] / room
    table = table[table["visits"] > 0]
    return table.sort_values(["load", "visits"], ascending=False, ignore_index=True)


def _shares(record: EventTable, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Where each row went lately, filled in from its environment; and each workshop's visits."""
    visit = record.latest_visits(record.end - _RECENT_DAYS * DAY, _FEWEST_VISITS)
    workshop = record.history.coded.visits.workshop[visit] % size
    cells = np.bincount(
        record.row_of_visit[visit] * size + workshop, minlength=len(record.group) * size
    )
    own = cells.reshape(-1, size).astype(float)
    around = group_sums(own, record.environment)[record.environment]
    around[~around.any(axis=1)] = own.sum(axis=0)
    blend = own + around / around.sum(axis=1, keepdims=True)
    return blend / blend.sum(axis=1, keepdims=True), own.sum(axis=0)


def _apart(record: EventTable, shares: np.ndarray) -> np.ndarray:
    """How exclusively each workshop's vehicles use it: 1 if they go nowhere else."""
    shares = shares[record.active]
    return np.asarray((shares**2).sum(axis=0) / np.maximum(shares.sum(axis=0), 1e-300))
