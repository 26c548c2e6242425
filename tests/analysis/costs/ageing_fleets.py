"""Synthetic fleets whose running cost grows in step with age, for the economic life.

At a price of 20,000 and 400·t a year at age t, that life is 10 years and costs 4,000 a year.
"""

import numpy as np
import pandas as pd

from fleet_reliability.demo.spoiling import Records

END, YEAR = np.datetime64("2024-12-31"), 365.25


def ageing_fleet(
    seed, vehicles=60, oldest=14, recorded=14, scatter=0.0, sell_dear=False, slope=400
):
    """With `sell_dear`, a vehicle goes at the age where it has cost 16,000 on average."""
    rng = np.random.default_rng(seed)
    age = rng.uniform(oldest / 2 if recorded >= oldest else 1, oldest, vehicles)
    dear = rng.gamma(scatter**-2, scatter**2, vehicles) if scatter else np.ones(vehicles)
    last = np.minimum(age, np.sqrt(2 * 16_000 / 400 / dear)) if sell_dear else age
    first = np.maximum(age - recorded, 0)
    age, dear, first, last = (each[last > first + 0.1] for each in (age, dear, first, last))
    names = np.array([f"V{number:03}" for number in range(len(age))])

    def day(whose, years):
        return END - np.round((age[whose] - years) * YEAR).astype("timedelta64[D]")

    every = np.arange(len(age))
    listed = pd.DataFrame(
        {"vehicle": names, "model": "Van", "purchase_price": 20_000.0}
        | {"in_service_on": day(every, 0), "observed_from": day(every, first)}
        | {"retired_on": pd.Series(day(every, last)).where(last < age)}
    )
    # Six jobs a year, whose size grows with age.
    whose = np.repeat(every, rng.poisson(6 * (last - first)))
    when = rng.uniform(first[whose], last[whose] - 0.005)
    size = (slope * when if slope else 2_000) / 6 * dear[whose]
    cards = pd.DataFrame(
        {"vehicle": names[whose], "opened_at": day(whose, when), "opened_at_date_only": True}
        | {"cost": np.round(size * rng.lognormal(-0.18, 0.6, len(whose)), 2)}
    )
    return Records(listed, cards.sort_values("opened_at", ignore_index=True), pd.DataFrame())
