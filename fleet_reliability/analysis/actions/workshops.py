"""Workshops that keep vehicles longer than others do for like jobs."""

from functools import cache, partial

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.actions import stakes
from fleet_reliability.analysis.actions.messages import Advice, Finding
from fleet_reliability.analysis.actions.results import LEVEL, Action, Kind, Stake
from fleet_reliability.analysis.actions.stakes import LastYear
from fleet_reliability.analysis.common import spells
from fleet_reliability.analysis.common.spells import Stage
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.use.consumption import like
from fleet_reliability.analysis.workshop import losses
from fleet_reliability.records.fields import CORRECTIVE
from fleet_reliability.records.fleet.decisions import Subject
from fleet_reliability.records.storage.encoding import seconds_of
from fleet_reliability.stats.comparison.rest import job_mix, mean_against_rest
from fleet_reliability.stats.estimate import UNKNOWN

_ENOUGH_REPAIRS, _WORTH_SAYING = 10, 1.25
_LABOUR_CLASSES = (1, 2, 4, 8, 16, 32)  # hours
_MOSTLY_TIMED = 0.5
_ADVICE = {
    None: Advice.FIND_THE_WAIT,
    Stage.QUEUE: Advice.CUT_THE_QUEUE,
    Stage.WORK: Advice.REVIEW_WORK,
    Stage.PARTS: Advice.STOCK_PARTS,
    Stage.APPROVAL: Advice.SPEED_APPROVAL,
}


def timed_repairs(history: History) -> pd.DataFrame:
    """By visit: `workshop`, `vehicle`, `time`, `hours`, and `base` for a job of its sort."""
    visits, cards = history.coded.visits, history.coded.cards
    repair = (
        (history.stay_of_visit >= 0) & visits.failure & ~visits.is_open & (visits.workshop >= 0)
    )
    timed, workshop = repair & (visits.downtime_hours > 0), np.maximum(visits.workshop, 0)
    # Where most visits have no length, those that have one are the long ones.
    mostly = np.bincount(workshop, timed) >= _MOSTLY_TIMED * np.bincount(workshop, repair)
    rows = np.flatnonzero(timed & mostly[workshop])
    failed = cards.kind == CORRECTIVE
    system = arrays.reduce_at(np.fmax, len(visits), cards.visit[failed], cards.system[failed] * 1.0)
    # Without a system, the labour is the only sign of how large the job was.
    size = np.digitize(np.nan_to_num(visits.labour_hours[rows], nan=-1), (0, *_LABOUR_CLASSES))
    job = np.where(system[rows] >= 0, system[rows], -1 - size)
    hours, vehicle = visits.downtime_hours[rows], visits.vehicle[rows]
    base = job_mix(hours, workshop[rows], [job, like(history)[vehicle]])
    return pd.DataFrame(
        {"workshop": workshop[rows], "vehicle": vehicle, "time": visits.opened[rows]}
        | {"hours": hours, "base": base},
        rows,
    )


def slow_workshops(history: History) -> list[Action]:
    rows, last_year = history.remember(timed_repairs), history.remember(LastYear.of)
    counts = rows["workshop"].value_counts()
    judged = counts.index[(counts >= _ENOUGH_REPAIRS) & (len(rows) - counts >= _ENOUGH_REPAIRS)]
    hours, base, vehicle = (rows[name].to_numpy() for name in ("hours", "base", "vehicle"))
    spent, due = (np.bincount(rows["workshop"], each) for each in (hours, base))
    found, stages = [], cache(partial(_stages, history))  # too large to remember
    for code in judged:
        elsewhere = (spent.sum() - spent[code]) / (due.sum() - due[code])
        if spent[code] / due[code] < _WORTH_SAYING * elsewhere:
            continue
        own = rows["workshop"].to_numpy() == code
        ratio, chance = mean_against_rest(hours, base, vehicle, own)
        if chance * len(judged) > LEVEL:
            continue
        name, mean = history.workshops["name"].iloc[code], hours[own].mean()
        recent = (rows["time"][own] >= seconds_of(last_year.start)).sum() * last_year.scale
        error = hours[own].std() / mean / np.sqrt(own.sum())
        excess = stakes.times(stakes.excess_share(ratio), mean * recent, error)
        hourly = history.settings.downtime_cost
        stage, _ = losses.largest_difference(stages(), rows.index.to_numpy(), own)
        found.append(
            Action(
                Subject(Kind.SLOW_WORKSHOP, workshop=name),
                Finding.SLOW_WORKSHOP(workshop=name, hours=mean, elsewhere=mean / ratio.value),
                _ADVICE[stage](),
                Stake(stakes.times(excess, hourly) if hourly else UNKNOWN, excess),
            )
        )
    return found


def _stages(history: History) -> np.ndarray:
    return losses.by_visit(history, *spells.stage_hours(history))
