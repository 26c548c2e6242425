"""Failure rates that have lately risen, and since when."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common.ages import codes, run_since
from fleet_reliability.analysis.common.system_failures import (
    ranks_systems,
    system_failures,
    vehicle_failures,
)
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.overview.messages import Finding
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.change import Tally, rate_ratio, rise_evidence, rise_p_value
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.text.messages import Message

_DAY = np.timedelta64(1, "D")
_EARLIER_YEARS = 3
_SHORTEST, _LONGEST, _SHORTEST_BASELINE = 14, 150, 60  # days
# The chance of a false alarm in one look at a fleet; trying every date counts as so many tests.
_LEVEL, _DATES_TRIED = 0.006, 10
_SEASON_LEVEL = 0.002  # against the same days of earlier years, if those stood out too
_SEASONAL = 1.5
_WORTH_TESTING, _WORTH_SAYING = 3.0, 1.3
_MOST_RISES = 2


def rises(selected: History) -> list[Message]:
    """The clearest rises against the year before them, if the season does not explain them."""
    whole = selected.select(since=None) if selected.selection.since else selected
    search = _Search(whole)
    systems = search.systems() if ranks_systems(whole) else {}
    level = _LEVEL / _DATES_TRIED / (len(systems) + 1)
    tested = [search.rise(name, rows, level) for name, rows in systems.items()]
    found = sorted((each for each in tested if each), key=lambda each: each[0])
    # One system's rise, or its season, is most often the vehicle's too.
    if not (found or search.in_season) and (
        overall := search.rise(WHOLE_VEHICLE, search.every_failure, level)
    ):
        found = [overall]
    return [message for _, message in found[:_MOST_RISES]]


def _years_before(moments: Any, years: int = 1) -> Any:
    return (pd.to_datetime(moments) - pd.DateOffset(years=years)).to_numpy()


class _Search:
    def __init__(self, history: History) -> None:
        self.in_season = False  # whether some rise has been put down to the season
        self.history, self.end = history, history.end.to_datetime64()
        onsets = np.datetime64(history.as_of, "D") - np.arange(_SHORTEST, _LONGEST) * _DAY
        if history.month_only:
            onsets = onsets[onsets == onsets.astype("datetime64[M]")]
        first = history.start.to_datetime64()
        now, then, before = (
            history.recorded_days(np.maximum(each, first))
            for each in ([self.end], onsets, _years_before(onsets))
        )
        usable = (then - before >= _SHORTEST_BASELINE) & (now - then >= _SHORTEST)
        self.onsets, self.share = onsets[usable], ((now - then) / np.fmax(now - before, 1))[usable]
        self.baselines = _years_before(self.onsets)
        since = _years_before(self.end - _LONGEST * _DAY, _EARLIER_YEARS)
        self.failures, self._named = (
            history.remember(vehicle_failures),
            history.remember(system_failures),
        )
        self._since, self._has_system = since, np.zeros(len(history.coded.visits), dtype=bool)
        self._has_system[self._named["visit"]] = True

    def systems(self) -> dict[str, np.ndarray]:
        """The rows of each one's failures that count here."""
        rows = self._counting(self._named)
        code = self._named["system"].cat.codes.to_numpy()[rows]
        pieces = arrays.grouped(rows, code, len(self.history.systems))
        return {
            name: own for name, own in zip(self.history.systems, pieces, strict=False) if len(own)
        }

    @cached_property
    def every_failure(self) -> np.ndarray:
        return self._counting(self.failures)

    def _counting(self, failures: pd.DataFrame) -> np.ndarray:
        recent = failures["opened_at"].to_numpy() >= self._since
        return np.flatnonzero(failures["counted"].to_numpy() & recent)

    def _of(self, system: str) -> pd.DataFrame:
        return self.failures if system == WHOLE_VEHICLE else self._named

    def rise(self, system: str, rows: np.ndarray, level: float) -> tuple[float, Message] | None:
        times = self._of(system)["opened_at"].to_numpy().take(rows)
        times = times.compress(times >= self.baselines.min(initial=self.end))
        times = np.sort(times.view(np.int64)).view(times.dtype)  # numbers sort far faster
        then, before = (np.searchsorted(times, each) for each in (self.onsets, self.baselines))
        evidence = rise_evidence(len(times) - then, then - before, self.share)
        if evidence.max(initial=0) < _WORTH_TESTING:
            return None
        onset = self.onsets[evidence.argmax()]
        end = self.end + np.timedelta64(1, "s")
        recent = self._tally(system, rows, [(onset, end)])
        baseline = self._tally(system, rows, [(_years_before(onset), onset)])
        p_value, ratio = rise_p_value(recent, baseline), rate_ratio(recent, baseline, 0.95).value
        if not (p_value < level and ratio > _WORTH_SAYING):
            return None
        years = range(1, _EARLIER_YEARS + 1)
        same_days = [(_years_before(onset, back), _years_before(end, back)) for back in years]
        season = self._tally(system, rows, same_days)
        seen_before = season.exposure[recent.exposure > 0].sum() > recent.exposure.sum() / 3
        seasonal = not rate_ratio(season, baseline, 0.95).value < _SEASONAL
        bar = _SEASON_LEVEL if seasonal and season.total.any() else SIGNIFICANCE
        if seen_before and rise_p_value(recent, season) > bar:
            self.in_season = True
            return None
        code = Finding.RISING if np.isfinite(ratio) else Finding.RISING_FROM_NONE
        return p_value, code(
            system=system,
            failures=int(recent.total.sum()),
            since=pd.Timestamp(onset).date(),
            ratio=ratio,
            season_unseen=not seen_before,
        )

    def _tally(
        self, system: str, rows: np.ndarray, periods: list[tuple[np.datetime64, np.datetime64]]
    ) -> Tally:
        def within(events: pd.DataFrame, rows: np.ndarray) -> np.ndarray:
            times = events["opened_at"].to_numpy()[rows]
            return rows[np.any([(times >= start) & (times < end) for start, end in periods], 0)]

        use = np.sum([self._use_since(start) - self._use_since(end) for start, end in periods], 0)
        if system != WHOLE_VEHICLE:
            # Or cards that begin to name their systems would pass for a rise in every one.
            visits = self.failures["visit"].to_numpy()[within(self.failures, self.every_failure)]
            use = use * (self._has_system[visits].sum() + 1) / (len(visits) + 1)
        own = self._of(system)
        return Tally.of(own["vehicle"].cat.codes.to_numpy()[within(own, rows)].astype(int), use)

    def _use_since(self, moment: np.datetime64) -> np.ndarray:
        history = self.history
        vehicle, use = codes(history.spans["vehicle"]), run_since(history, moment)
        return np.bincount(vehicle, use, len(history.vehicles)).astype(float)
