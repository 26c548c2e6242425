"""The groups' survival curves compared, with the vehicle as the unit of evidence."""

import numpy as np

from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.lives_table import life_data
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.stats.comparison.groups import group_rates
from fleet_reliability.stats.comparison.pairs import compare_pairs
from fleet_reliability.stats.comparison.regression import Pieces
from fleet_reliability.stats.life.kaplan_meier import kaplan_meier


def clearest_pair(comparison: Comparison, system: str) -> tuple[str, str, float] | None:
    """The group with the shorter lives, the other, and the corrected p-value.

    As in the log-rank test, a life is exposed to the pooled hazard of the ages it passed. Where
    parts wear out, that sees differences which the failure rates blur.
    """
    lives = comparison.history.lives(system, split=True, by_position=True)
    group = comparison.grouping.codes(lives)
    lives, group = lives[group >= 0], group[group >= 0]
    data = life_data(lives)
    if not data.failures:
        return None
    steps = kaplan_meier(data)
    hazard = np.append(0, np.cumsum(steps.failures / steps.at_risk))
    entered, left = hazard[np.searchsorted(steps.time, [data.entry, data.time], "right")]
    rows = np.flatnonzero(left > entered)
    seen, group = np.unique(group[rows], return_inverse=True)
    vehicle, failed = ages.codes(lives["vehicle"])[rows], data.failed[rows].astype(float)
    pieces = Pieces(rows, vehicle, failed, (left - entered)[rows])
    pairs = compare_pairs(group_rates(pieces, group, len(seen)))
    if np.isnan(pairs.p_holm).all():
        return None
    lead = np.nanargmin(pairs.p_value)
    worse, better = (comparison.names[seen[each[lead]]] for each in (pairs.worse, pairs.better))
    return worse, better, float(pairs.p_holm[lead])
