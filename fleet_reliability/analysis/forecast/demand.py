"""Demand for each part: the forecast of its system, times the share of repairs that use it."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.forecast.events import FAILURES, VISITS, EventTable
from fleet_reliability.analysis.forecast.forecaster import Forecaster
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.stats.planning.counts import sum_moments
from fleet_reliability.stats.planning.credibility import Prediction, group_sums

RECENT_YEARS = 3
_ENOUGH_CARDS = 2_000  # older cards are used too, up to this many in all
_GROUP_PRIOR = 10.0  # repairs at the fleet's mix of parts, added to each group's own


class PartUse:
    """How often each part is used. A stream is one part in one item's failures or visits.

    If no card names a part, each system stands for one, used once in each of its failures.
    """

    def __init__(self, history: History, repairs_only: bool) -> None:
        self._record = record = history.remember(EventTable)
        cards = history.coded.cards
        repair, named = cards.kind == CORRECTIVE, cards.part >= 0
        counted = (record.row_of_visit >= 0)[cards.visit] & (repair | (not repairs_only))
        self.by_system = not (counted & named).any()
        self.share_named = float(named[history.card_rows(repair)].mean())
        if self.by_system:
            used = counted & repair & (cards.system >= 0)
        else:
            used = counted & named & (cards.quantity != 0)
        rows = np.flatnonzero(used)
        visits, self.since = cards.visit[rows], -np.inf
        recent = record.end - RECENT_YEARS * 365 * DAY
        if len(rows) > _ENOUGH_CARDS:
            self.since = record.reaching_back(visits, recent, _ENOUGH_CARDS) // DAY * DAY
        rows = rows[record.time_of_visit[visits] >= self.since]
        columns = {name: getattr(cards, name)[rows] for name in ("visit", "quantity", "parts_cost")}
        for name in ("system", "part"):
            columns[name] = history.coded.names(name, getattr(cards, name)[rows])
        self._tally(pd.DataFrame(columns, copy=False), repair[rows])

    def _tally(self, cards: pd.DataFrame, repair: np.ndarray) -> None:
        record, items = self._record, len(self._record.names)
        system, name = (cards[each].cat.codes.to_numpy(np.int64) for each in ("system", "part"))
        part, kinds = pd.factorize(system * (name.max(initial=0) + 2) + name, sort=True)
        example = np.zeros(len(kinds), dtype=np.intp)
        example[part] = np.arange(len(part))  # any of its cards will do
        item = np.where(
            repair, np.where(system < 0, FAILURES, record.item_of_system[system]), VISITS
        )
        stream, streams = pd.factorize(part * items + item, sort=True)
        self._part, self._item = np.divmod(streams, items)
        job, jobs = pd.factorize(cards["visit"].to_numpy() * len(streams) + stream)
        self._visit, self._stream = np.divmod(jobs, max(len(streams), 1))
        each = cards["quantity"].fillna(1.0).to_numpy()
        quantity = np.ones(len(jobs)) if self.by_system else np.bincount(job, each, len(jobs))

        # Parts that always go in sets are counted in sets: half a set mends nothing.
        of_job, pack = self._part[self._stream], np.zeros(len(kinds), dtype=np.int64)
        np.gcd.at(pack, of_job, np.where(quantity % 1 == 0, quantity, 1).astype(np.int64))
        packs, self._jobs = (
            quantity / pack[of_job],
            np.bincount(self._stream, minlength=len(streams)),
        )
        self._each = np.bincount(self._stream, packs, len(streams)) / self._jobs
        spread = (packs - self._each[self._stream]) ** 2
        self._scatter = np.bincount(self._stream, spread, len(streams)) / self._jobs
        price = (cards["parts_cost"] / each).groupby(part).median()
        self.parts = cards[["system", "part"]].iloc[example].astype("str").reset_index(drop=True)
        self.parts["uses"] = np.bincount(of_job, minlength=len(kinds))
        self.parts["set_of"], self.parts["price"] = pack, price.to_numpy()

    def sets_needed(
        self, forecaster: Forecaster, found: Prediction
    ) -> tuple[np.ndarray, np.ndarray]:
        """The mean and variance of the demand for each part."""
        record, item, size = self._record, self._item, len(self._item)
        row, time = record.row_of_visit[self._visit], record.time_of_visit[self._visit]
        chances = group_sums(record.counts(self.since, record.end), record.group)
        chances[:, VISITS] += chances[:, FAILURES]
        chances = chances[:, item]
        cells = np.bincount(record.group[row] * size + self._stream, minlength=chances.size)
        overall = self._jobs / chances.sum(axis=0)
        weight = chances + _GROUP_PRIOR
        share = (cells.reshape(chances.shape) + _GROUP_PRIOR * overall) / weight

        events = group_sums(found.mean, record.group)[:, item]
        total, spread = (each[item] for each in found.total(record.group))
        mean, driver = (events * share).sum(axis=0), forecaster.dispersion[item]
        used = np.divide(mean, total, out=overall.copy(), where=total > 0)
        # A repeat failure mostly takes the same part again, so a part is as bunched as its system.
        own = record.dispersion(forecaster.days, time, row, self._stream, size)
        bunching = np.maximum.reduce([own, driver, 1 + used * (driver - 1)])
        unsure = (events**2 * share * (1 - share) / weight).sum(axis=0)
        borrowed = (events * _GROUP_PRIOR / weight).sum(axis=0)
        unsure += borrowed**2 * overall * (1 - overall) / chances.sum(axis=0)
        variance = bunching * (mean + unsure) + used**2 * np.maximum(spread - driver * total, 0)
        sums = sum_moments(mean, variance, self._each, self._scatter, self._scatter / self._jobs)
        mean, variance = (np.bincount(self._part, each, len(self.parts)) for each in sums)
        return mean, variance
