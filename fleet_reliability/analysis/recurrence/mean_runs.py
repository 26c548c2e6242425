"""Mean runs to an event that some vehicles have not reached yet."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fields import OVERHAUL, WHOLE_VEHICLE
from fleet_reliability.stats.estimate import UNKNOWN, Estimate
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitting import fit_families
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier
from fleet_reliability.stats.skewed_mean import skewed_mean

_MOST_NUMBERS = 10


def mean_run(lives: LifeData) -> Estimate:
    """The plain mean if every life has ended; else Weibull's, once half of them would have."""
    if not lives.failures:
        return UNKNOWN
    if lives.failed.all() and not lives.delayed:
        return skewed_mean(lives.time)
    if fit := fit_families(lives, ["weibull"]).best:
        return fit.mean() if fit.distribution.unreliability(lives.longest) >= 0.5 else UNKNOWN
    # Too few to fit, or overhauls all at one distance: the area under a curve that reaches zero.
    steps = kaplan_meier(lives)
    if lives.delayed or steps.reliability[-1] > 0:
        return UNKNOWN
    area = np.diff(steps.time, prepend=0) @ np.append(1, steps.reliability[:-1])
    return Estimate(float(area), np.nan, np.nan)


def after_replacement(history: History, system: str, lives: pd.DataFrame) -> Estimate:
    cards = history.coded.cards
    overhaul, general = cards.kind == OVERHAUL, cards.system < 0
    renewed = (cards.renewed | overhaul) & general
    if system != WHOLE_VEHICLE:
        own = cards.system == history.systems.index(system)
        renewed = own & (cards.renewed | overhaul | history.coded.parts.replacements)
    visits = cards.visit[renewed | (general & overhaul)]
    return mean_run(life_data(lives[lives["from_visit"].isin(visits)]))


def to_retirement(history: History) -> Estimate:
    """Each vehicle is one life, seen from where its records begin."""
    spans, vehicles = history.spans, history.vehicles
    vehicle, head_start = ages.codes(spans["vehicle"]), ages.head_start(history)
    entry = (
        arrays.reduce_at(np.fmin, len(vehicles), vehicle, spans["entry"].to_numpy()) + head_start
    )
    end = vehicles["position"].to_numpy() + head_start
    seen = (end > entry) & (entry >= 0)
    # One that was cut off or moved away earlier did not retire there.
    last = spans.groupby("vehicle", observed=False)["end"].max().to_numpy()
    ended = vehicles["retired"] & ~(vehicles["observed_to"] - last > pd.Timedelta(days=31))
    return mean_run(LifeData(end[seen], ended[seen], entry=entry[seen]))


def to_first_overhaul(history: History, system: str, lives: pd.DataFrame) -> Estimate:
    cards = history.coded.cards
    own = cards.kind == OVERHAUL
    if system != WHOLE_VEHICLE:
        own &= (cards.system < 0) | (cards.system == history.systems.index(system))
    done = history.at_visits(cards.visit[history.card_rows(own)])
    done = done[done["counted"]]
    size, new = len(history.vehicles), _from_new(lives)
    first = arrays.reduce_at(
        np.fmin, size, ages.codes(done["vehicle"]), done["position"].to_numpy()
    )
    vehicle = ages.codes(new["vehicle"])
    run = (
        np.fmin(first, history.vehicles["position"].to_numpy())[vehicle]
        - new["position"].to_numpy()
    )
    return mean_run(LifeData(run[run > 0], ~np.isnan(first[vehicle][run > 0])))


def by_failure_number(lives: pd.DataFrame) -> pd.DataFrame:
    """MTBF_k and the run to the k-th failure, on the vehicles seen from new.

    The rail study averages the vehicles that got there, which are the unlucky ones.
    """
    born = _from_new(lives).set_index("vehicle")["position"]
    lives = lives[lives["vehicle"].isin(born.index) & (lives["number"] <= _MOST_NUMBERS)]
    origin = lives.groupby("vehicle", observed=True)["position"].transform("first")
    lives = lives.assign(start=lives["position"] - origin)
    lives = lives.assign(end=lives["start"] + lives["length"])
    # An overhaul between two failures does not restart the count.
    stages = lives.groupby(["vehicle", "number"], observed=True).agg(
        start=("start", "first"), end=("end", "last"), failed=("failed", "last")
    )
    stages, rows = stages.reset_index(), []
    for number in np.unique(stages["number"][stages["failed"]]):
        latest = stages[stages["number"] <= number].drop_duplicates("vehicle", keep="last")
        own = latest["number"] == number
        ended, gap = latest["failed"] & own, latest["end"] - latest["start"]
        between = mean_run(LifeData(gap[own], ended[own]))
        since_new = mean_run(LifeData(latest["end"], ended))
        rows.append(
            {"number": int(number), "vehicles": int(own.sum()), "failures": int(ended.sum())}
            | {"mtbf_k": between.value, "low": between.low, "high": between.high}
            | {"mtbf_k_completed": gap[ended].mean(), "run_to_failure": since_new.value}
            | {"run_to_failure_completed": latest["end"][ended].mean()}
        )
    return pd.DataFrame(rows)


def _from_new(lives: pd.DataFrame) -> pd.DataFrame:
    return lives[lives["first"] & (lives["entry"] == 0)]
