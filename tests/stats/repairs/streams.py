"""Failure streams with a planted share of repairs that do not hold."""

import numpy as np
import pandas as pd

from fleet_reliability.stats.repairs.up_times import UpTimes


def failure_days(
    rng, vehicles=60, span=1000, mean_life=20, repeat_rate=0.0, spread=0.0, within=(1, 6)
):
    """Vehicles by failures, running on past the span. `spread` is the rates' relative scatter."""
    rates = rng.gamma(spread**-2, spread**2, vehicles) if spread else np.ones(vehicles)
    means = mean_life / rates
    shape = (vehicles, int(30 + 2 * span / ((1 - repeat_rate) * means.min())))
    gaps = rng.exponential(means[:, None], shape)
    repeats = rng.random(shape) < repeat_rate
    repeats[:, 0] = False
    return np.where(repeats, rng.uniform(*within, shape), gaps).cumsum(axis=1)


def up_times(rng, span=1000, dates=False, same_day_seen=False, **fleet):
    moments = failure_days(rng, span=span, **fleet)
    moments = np.minimum(np.ceil(moments) if dates else moments, span + 1e-9)
    days = np.diff(moments, prepend=0)
    failed = moments <= span
    kept = (days > 0) | (failed & same_day_seen)
    stream, order = np.nonzero(kept)
    everywhere = np.ones(len(stream), dtype=bool)
    return UpTimes(
        stream, days[kept], failed[kept], order > 0, everywhere & dates, everywhere & same_day_seen
    )


def store_failures(fleet, moments, span=1000, dates=False, **fields):
    """One card for each of the vehicles' failures inside the span."""
    vehicle, _ = np.nonzero(moments < span)
    opened = pd.Timestamp("2020-01-01") + pd.to_timedelta(moments[moments < span], "D")
    names = [f"V{number}" for number in range(len(moments))]
    fleet.store("vehicles", {"vehicle": names, "observed_from": pd.Timestamp("2020-01-01")})
    cards = {
        "vehicle": np.array(names)[vehicle],
        "opened_at": opened.strftime("%Y-%m-%d" if dates else "%Y-%m-%d %H:%M"),
        "system": "Brakes",
    }
    fleet.store("cards", cards | fields)
