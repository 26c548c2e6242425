"""Up-times after repairs, and how many of the short ones chance alone would give."""

from dataclasses import dataclass, fields

import numpy as np

from fleet_reliability.errors import FleetError

LONGEST_WINDOW = 365
# A failure rate is taken as steady for this long, or for this many windows if that is longer.
_PERIOD_DAYS, _PERIOD_WINDOWS = 120, 12
# Up-times are differences of floats: exactly seven days must not come out a hair over.
ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class UpTimes:
    """Stretches of up-time in days. Those of one stream lie together, in order of time.

    A stream is the history of one item, such as a system on a vehicle.
    """

    stream: np.ndarray
    days: np.ndarray
    failed: np.ndarray
    # False for a stretch that starts with the observation.
    after_repair: np.ndarray
    # The stretch is known only as a difference of dates.
    whole_days: np.ndarray
    # Among whole days, a return on the day of the repair would still be a failure of its own.
    same_day_seen: np.ndarray

    def take(self, rows: np.ndarray | slice) -> "UpTimes":
        return UpTimes(*(getattr(self, field.name)[rows] for field in fields(self)))


@dataclass(frozen=True, eq=False)
class Outcomes:
    """What became of each stretch, for one window."""

    # It follows a repair and ends in a failure within the window.
    repeated: np.ndarray
    # It follows a repair whose whole window lies inside the observation.
    judged: np.ndarray
    # The probability that a perfect repair would have failed within the window all the same.
    chance: np.ndarray
    # The failures that the stream's ordinary rate gives in the time spent inside the window.
    chance_failures: np.ndarray
    # This stretch's part in the variance of the sum of `chance`, which is itself estimated.
    chance_variance: np.ndarray

    def take(self, rows: np.ndarray | slice) -> "Outcomes":
        return Outcomes(*(getattr(self, field.name)[rows] for field in fields(self)))


def check_window(window: float) -> None:
    if not 1 <= window <= LONGEST_WINDOW:
        raise FleetError(f"The window must be from 1 to {LONGEST_WINDOW} days, not {window:g}.")


def outcomes(up_times: UpTimes, window: float) -> Outcomes:
    """Set each repair against its own stream's failure rate in the months around it.

    One rate for all would take the short up-times of a failure-prone vehicle, or of a bad year, for
    bad repairs. With n other failures in T days outside the windows, (1 − window/T)^n is an
    unbiased estimate of exp(−rate · window), however few they are.
    """
    check_window(window)
    days, failed, after_repair = up_times.days, up_times.failed, up_times.after_repair
    first = np.diff(up_times.stream, prepend=up_times.stream[:1] - 1) != 0
    stream = np.cumsum(first) - 1
    width = np.where(up_times.whole_days, np.floor(window), window) * after_repair

    repeated = after_repair & failed & (days <= width + ROUNDING)
    ordinary = failed & ~repeated
    # A failure known by its date came, on average, half-way through that day.
    outside = np.maximum(days - width - 0.5 * (up_times.whole_days & ordinary), 0)
    period, period_days, others = _periods(outside, ordinary, first, stream, window)

    same_day = 0.5 * (up_times.whole_days & up_times.same_day_seen & after_repair)
    spread_over = np.maximum(period_days, width + same_day + ROUNDING)
    holds = (1 - (width + same_day) / spread_over) ** others
    inside = np.minimum(days, width) + same_day - 0.5 * (up_times.whole_days & repeated)

    days_left = np.bincount(stream, days)[stream] - _sum_before(days, first, stream)
    judged = after_repair & (days_left >= width - ROUNDING)
    slope = judged * holds * (width + same_day) / spread_over
    return Outcomes(
        repeated=repeated,
        judged=judged,
        # Single precision is ample, and a large fleet keeps these for each window tried.
        chance=(1 - holds).astype(np.float32),
        chance_failures=(np.maximum(inside, 0) * others / spread_over).astype(np.float32),
        chance_variance=(slope * np.bincount(period, slope)[period] * others).astype(np.float32),
    )


def _periods(
    outside: np.ndarray, ordinary: np.ndarray, first: np.ndarray, stream: np.ndarray, window: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Cut each stream's time outside the windows into equal periods, each with a rate of its own.

    For each stretch: the period it starts in, that period's days, and its other failures.
    """
    total = np.bincount(stream, outside)
    count = np.maximum(total // max(_PERIOD_DAYS, _PERIOD_WINDOWS * window), 1).astype(np.int64)
    length = np.maximum(total / count, ROUNDING)[stream]
    offset, last = (np.cumsum(count) - count)[stream], count[stream] - 1
    ends_in = (_sum_before(outside, first, stream) + outside) / length
    ends_in = offset + np.minimum(ends_in.astype(np.int64), last)
    starts_in = np.where(first, offset, np.roll(ends_in, 1))
    failures = np.bincount(ends_in, ordinary, count.sum())
    # The failure that began a chain says nothing of the rate: without it there is no chain.
    began_by_one = _sum_before(ordinary, first, stream) > 0
    return starts_in, length, np.maximum(failures[starts_in] - began_by_one, 0)


def _sum_before(values: np.ndarray, first: np.ndarray, stream: np.ndarray) -> np.ndarray:
    running = np.cumsum(values) - values
    return running - running[first][stream]
