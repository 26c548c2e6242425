"""Stretches of days on which far fewer records were made than on the days around them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.special import betainc

from fleet_reliability.stats.estimate import Floats

_QUIET, _FADING = 0.15, 0.6  # the shares of the usual volume that a search looks for
_WORTH_TESTING = 3.0  # a log likelihood ratio
_BLOCKS, _SMALLEST_BLOCK, _NEIGHBOURS = 100, 4, 10
_REFERENCE_RECORDS, _REFERENCE_DAYS = 40, 56


@dataclass(frozen=True)
class Shortfall:
    """A stretch against the quieter of its two sides."""

    expected: float
    share: float  # of the expected records that it has
    p_value: float


class Volume:
    """Records by day. `weight` is how many units could have made one on that day."""

    def __init__(self, counts: Floats, weight: Floats) -> None:
        self.counts, self.days = counts, len(counts)
        self._weight = weight
        self._count_before, self._weight_before = (
            np.r_[0, np.cumsum(each)] for each in (counts, weight)
        )

    def count(self, first: int, stop: int) -> float:
        return float(self._count_before[stop] - self._count_before[first])

    def rate(self, first: int, stop: int) -> float:
        return self.count(first, stop) / max(self._size(first, stop), 1e-9)

    def day_of_record(self, number: float) -> int:
        """The day on which the running count reaches this number, or else the last."""
        return min(int(np.searchsorted(self._count_before[1:], number)), self.days - 1)

    @cached_property
    def usual(self) -> Floats:
        """Each day's usual count, from how long the nearby blocks of records took to fill.

        However long a silence is, it stretches one block, which the median ignores.
        """
        total = self._count_before[-1]
        blocks = int(np.clip(total // _SMALLEST_BLOCK, 1, _BLOCKS))
        marks = np.linspace(1, total, blocks + 1)
        edges = np.array([self.day_of_record(mark) for mark in marks])
        sizes = np.pad(np.diff(self._weight_before[edges]), _NEIGHBOURS, constant_values=np.nan)
        typical = np.nanmedian(sliding_window_view(sizes, 2 * _NEIGHBOURS + 1), axis=1)
        block = np.clip(np.searchsorted(edges, np.arange(self.days)) - 1, 0, blocks - 1)
        return np.asarray(self._weight * (total / blocks) / np.maximum(typical[block], 1))

    def quiet_stretches(self, first: int = 0, stop: int | None = None) -> list[tuple[int, int]]:
        """The candidates, in order of time, each as its first day and the day after its last."""
        found, pending = [], [(first, self.days if stop is None else stop)]
        while pending:
            first, stop = pending.pop()
            so_far = np.r_[0, np.cumsum(self._scores(_QUIET)[first:stop])]
            gain = so_far - np.minimum.accumulate(so_far)
            if gain.max() >= _WORTH_TESTING:
                last = int(gain.argmax())
                begins = int(so_far[:last].argmin())
                found.append((first + begins, first + last))
                pending += [(first, first + begins), (first + last, stop)]
        return sorted(found)

    def fade_before(self, day: int) -> int:
        """Where the volume began to fall, given a quiet stretch from that day on."""
        gain = np.r_[0, np.cumsum(self._scores(_FADING)[:day][::-1][: _REFERENCE_DAYS * 3])]
        return day - int(gain.argmax()) if gain.max() >= _WORTH_TESTING else day

    def shortfall(self, first: int, stop: int) -> Shortfall:
        before, after = self._count_before[[first, stop]]
        reach = max(min(stop - first, 365), _REFERENCE_DAYS)
        since = min(self.day_of_record(before - _REFERENCE_RECORDS), max(first - reach, 0))
        until = max(self.day_of_record(after + _REFERENCE_RECORDS) + 1, stop + reach)
        sides = [(since, first), (stop, min(until, self.days))]
        sides = [side for side in sides if self.count(*side) > 0]
        size, inside = self._size(first, stop), self.count(first, stop)
        if not sides or not size:
            return Shortfall(0.0, 1.0, 1.0)
        expected = min(self.rate(*side) for side in sides) * size
        outside = sum(self.count(*side) for side in sides)
        scatter = max(self._dispersion(*side, stop - first) for side in sides)
        # Given the records inside and around it, those inside are binomial.
        p_value = betainc(outside / scatter, inside / scatter + 1, outside / (outside + expected))
        return Shortfall(expected, inside / expected, float(p_value))

    def _size(self, first: int, stop: int) -> float:
        return float(self._weight_before[stop] - self._weight_before[first])

    def _scores(self, share: float) -> Floats:
        return np.asarray(self.counts * np.log(share) + (1 - share) * self.usual)

    def _dispersion(self, first: int, stop: int, days: int) -> float:
        """Variance over mean of the counts in whole weeks, which batches and bursts raise."""
        width = 7 * max(min((stop - first) // 12, days) // 7, 1)
        counts = np.diff(self._count_before[first : stop + 1 : width])
        if len(counts) < 3 or not counts.any():
            return max(self.count(first, stop) / 3, 1.0)
        return float(max(np.mean(np.diff(counts) ** 2) / 2 / counts.mean(), 1))
