"""The candidate models. Each predicts from a moment, knowing only the events before it."""

from collections.abc import Callable, Mapping

import numpy as np

from fleet_reliability.analysis.forecast.events import EventTable
from fleet_reliability.analysis.forecast.wear import Wear
from fleet_reliability.records.storage.encoding import DAY
from fleet_reliability.stats.planning.ageing import power_law_shapes
from fleet_reliability.stats.planning.credibility import Prediction, Rates, credible_rates
from fleet_reliability.stats.planning.smoothing import smooth

NAMES = (
    "Whole history",
    "Last 12 months",
    "Last 3 months",
    "Season",
    "Vehicle age",
    "Wear-out",
    "Smoothing",
)
# Log prior weights. A noisier model must win clearly; age and wear enter only on other evidence.
_HEAD_STARTS = np.array([1.0, 0.5, -1.0, -1.0, 1.5, 2.0, 1.0])
_YEAR, _QUARTER = 364 * DAY, 91 * DAY  # whole weeks
_SEASONS, _SHORTEST_SEASON = 3, 28 * DAY
_SEASON_PRIOR = 10.0  # events without a season, added to those seen
# In standard errors. From a hint, ageing widens the range; once clear, it has its full head start.
_HINT_OF_AGEING, _CLEAR_AGEING = 1.3, 2.5
_HALF_LIFE, _UNSEEN_CHANGE = 120, 1.05
_UNSURE_HEAD_START = 1.5  # for the fleet's total, where it is unknown which vehicles are left
_SEASON, _AGE, _SMOOTHING = map(NAMES.index, ("Season", "Vehicle age", "Smoothing"))
_Predict = Callable[[Rates, np.ndarray, np.ndarray], Prediction]


class Candidates:
    def __init__(
        self, record: EventTable, days: float, dispersion: np.ndarray, wear: Mapping[int, Wear]
    ) -> None:
        self._record, self._days, self._dispersion, self._wear = record, days, dispersion, wear
        self._unsure = bool((record.chance[record.active] < 1).any())
        shape, doubt = self._ageing(record.end, record.counts(-np.inf, record.end))
        evidence = abs(np.log(shape)) / doubt
        # A power of age runs wild when carried further ahead than it has been watched.
        self._ages = (evidence > _HINT_OF_AGEING) & (days <= record.days)
        span = record.days * DAY
        allowed = np.broadcast_arrays(
            True,
            span > 1.25 * _YEAR,
            span > 2 * _QUARTER,
            span > 3 * _YEAR and days * DAY < 0.75 * _YEAR,
            self._ages,
            np.isin(np.arange(len(record.names)), list(wear)),
            span > 2 * _QUARTER,
        )
        self.head_start = np.where(allowed, _HEAD_STARTS[:, None], -np.inf)
        self.head_start[_SMOOTHING] += _UNSURE_HEAD_START * self._unsure
        self.head_start[_AGE] -= np.fmax(_CLEAR_AGEING**2 - evidence**2, 0) / 2

    def prepare(self, times: np.ndarray) -> None:
        """Looks up at once the positions that predictions from these times will need."""
        backs = [0.0, _YEAR, _QUARTER]
        if np.isfinite(self.head_start[_SEASON]).any():
            years = _YEAR * np.arange(1, _SEASONS + 1)
            backs += [*(years + _YEAR), *(years - max(self._days * DAY, _SHORTEST_SEASON))]
        self._record.locate(np.subtract.outer(times, backs))
        self._record.use.find_paces(times)

    def predict(
        self, time: float, days: int, use: np.ndarray, *, pooled: bool = False
    ) -> list[Prediction]:
        """Each model's prediction, in the order of NAMES. If `pooled`, all rows are as one."""
        predict = Rates.predict_pooled if pooled else Rates.predict
        counts, ahead = self._record.counts(-np.inf, time), self._record.where_fitted(use)
        steady = predict(self._rates(-np.inf, time, counts), ahead, self._dispersion)
        smoothed = smooth(*self._record.daily(time), days, max(days / 2, _HALF_LIFE))
        usual = self._record.usual_use(time, days)
        total = usual.sum()
        if self._unsure and time >= self._record.end:
            # Who has lately left is not yet known, so a small change in the fleet's use is none.
            total = np.clip(smoothed.use * days, total / _UNSEEN_CHANGE, total * _UNSEEN_CHANGE)

        def shared_out(rates: Rates, fleet_rate: np.ndarray | None) -> Prediction:
            if fleet_rate is not None:
                own = rates.expected(self._record.where_fitted(usual))
                factor = np.ones(len(own))
                np.divide(fleet_rate * total, own, out=factor, where=own * fleet_rate > 0)
                rates = rates.times(factor)
            return predict(rates, ahead, self._dispersion)

        of_year, of_quarter = (
            self._rates(self._since(time, back), time) for back in (_YEAR, _QUARTER)
        )
        year = shared_out(of_year, self._fleet_rate(time, _YEAR))
        worn = wear_columns(self._record, self._wear, time, use, self._dispersion)
        if pooled:
            worn = [each.pooled(self._record.group) for each in worn]
        return [
            steady,
            year,
            shared_out(of_quarter, self._fleet_rate(time, _QUARTER)),
            self._seasonal(year, time),
            self._aged(counts, time, use, steady, predict),
            steady.with_columns(list(self._wear), worn),
            shared_out(of_year, smoothed.rate).widened(self._dispersion / smoothed.events / 2),
        ]

    def _fleet_rate(self, time: float, back: float) -> np.ndarray | None:
        """Where vehicles come and go unannounced, their own rates add up to too much.

        Newcomers are known because they failed, and some of the quiet ones have left.
        """
        days = round(min((time - self._since(time, back)) / DAY, self._record.days + 1))
        counts, exposure = (each[:days].sum(axis=0) for each in self._record.daily(time))
        return counts / exposure if self._unsure and exposure > 0 else None

    def _since(self, time: float, back: float) -> float:
        """The start of so much recorded time. Days without exposure are passed over."""
        exposure, days = self._record.daily(time)[1], round(back / DAY)
        recorded = np.flatnonzero(exposure > 0)[:days]
        return time - max(recorded[-1] + 1, days) * DAY if len(recorded) else -np.inf

    def _rates(self, since: float, time: float, counts: np.ndarray | None = None) -> Rates:
        counts = self._record.counts(since, time) if counts is None else counts
        exposure = self._record.where_fitted(self._record.exposure(since, time))
        return credible_rates(counts, exposure, self._record.group, self._dispersion)

    def _seasonal(self, year: Prediction, time: float) -> Prediction:
        """The last year's rates, times what these same weeks did to the year before them."""
        if np.isinf(self.head_start[_SEASON]).all():
            return year
        record, length = self._record, max(self._days * DAY, _SHORTEST_SEASON)
        found, expected = np.full((2, len(record.names)), _SEASON_PRIOR)
        for start in time - _YEAR * np.arange(1, _SEASONS + 1):
            before = record.exposure(start - _YEAR, start).sum()
            if start - _YEAR >= record.since.min() and before > 0:
                found += record.totals(start, start + length)
                share = record.exposure(start, start + length).sum() / before
                expected += record.totals(start - _YEAR, start) * share
        return year.scaled(found / expected).widened(self._dispersion / found)

    def _ageing(self, time: float, counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        record = self._record
        entry, exit_ = record.age(-np.inf), record.age(time)
        log_ages = (exit_ > entry) @ record.log_ages(time)
        shape, doubt = power_law_shapes(entry, exit_, counts, log_ages)
        return shape, doubt * np.sqrt(np.maximum(self._dispersion, 1))

    def _aged(
        self,
        counts: np.ndarray,
        time: float,
        use: np.ndarray,
        steady: Prediction,
        predict: _Predict,
    ) -> Prediction:
        if not self._ages.any():
            return steady
        record = self._record
        shape, doubt = self._ageing(time, counts)
        items = np.flatnonzero(self._ages & ~np.isnan(shape))
        now, dispersion = record.age(time), self._dispersion[items]
        logs = np.log(np.array([record.age(-np.inf), now, now + use]) / now.max())
        counts, lacking = counts.T[items].T, np.nonzero(~record.fitted.T[items])

        def at_power(power: np.ndarray, predict: _Predict) -> Prediction:
            entry, reached, ahead = np.exp(power[:, None] * logs[:, None])
            ahead -= reached
            reached -= entry
            ahead[lacking] = reached[lacking] = 0
            rates = credible_rates(counts, reached.T, record.group, dispersion)
            return predict(rates, ahead.T, dispersion)

        found = at_power(shape[items], predict)
        steeper = at_power((shape * np.exp(np.minimum(doubt, 1)))[items], Rates.predict_pooled)
        total, other = found.mean.sum(axis=0), steeper.mean[0]
        change = np.divide(other - total, total, out=np.zeros(len(items)), where=total > 0)
        return steady.with_columns(items.tolist(), [found.widened(change**2)])


def wear_columns(
    record: EventTable,
    wear: Mapping[int, Wear],
    time: float,
    use: np.ndarray,
    dispersion: np.ndarray,
) -> list[Prediction]:
    return [
        model.predict(time, use * record.fitted[:, item], dispersion[item])
        for item, model in wear.items()
    ]
