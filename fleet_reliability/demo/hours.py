"""Clocks that run only in opening hours. Moments are hours since a Monday's midnight."""

from dataclasses import dataclass

import numpy as np

WEEK = 168


@dataclass(frozen=True)
class Hours:
    """Open on the first `days` days of each week. Each field is a number, or one for each row."""

    days: np.ndarray | int
    opens: np.ndarray | int
    closes: np.ndarray | int

    def elapsed(self, moment: np.ndarray) -> np.ndarray:
        """The open hours up to each moment."""
        length = self.closes - self.opens
        week, in_week = np.divmod(moment, WEEK)
        day, hour = np.divmod(in_week, 24)
        today = np.clip(hour - self.opens, 0, length) * (day < self.days)
        return (week * self.days + np.minimum(day, self.days)) * length + today

    def moment(self, elapsed: np.ndarray) -> np.ndarray:
        """The moment at which so many open hours have passed."""
        open_day, hour = np.divmod(elapsed, self.closes - self.opens)
        week, day = np.divmod(open_day, self.days)
        return week * WEEK + day * 24 + self.opens + hour


# Buses are on the road from 05:00 to 23:00 every day.
ROAD_HOURS_A_DAY = 18
ROAD = Hours(days=7, opens=5, closes=5 + ROAD_HOURS_A_DAY)

# Days a week, opening hour and closing hour of each depot's workshop.
WORKSHOP_HOURS = np.array([(6, 6, 22), (7, 6, 22), (6, 6, 20), (5, 6, 22), (7, 6, 22)])


def workshop_hours(depot: np.ndarray) -> Hours:
    return Hours(*WORKSHOP_HOURS[depot].T)
