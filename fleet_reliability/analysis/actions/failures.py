"""Where failures are too many: in an environment, on a vehicle, or lately."""

import numpy as np
import pandas as pd
from scipy.special import chdtrc, gammaincinv

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.actions import repeats, stakes
from fleet_reliability.analysis.actions.messages import Advice, Finding
from fleet_reliability.analysis.actions.results import LEVEL, Action, Kind
from fleet_reliability.analysis.actions.stakes import ALL, LastYear, failures_of
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.history import NO_MODEL, History
from fleet_reliability.analysis.overview.rises import rises
from fleet_reliability.analysis.recurrence.problem_vehicles import AgainstLike, against_like
from fleet_reliability.analysis.result import named
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet.decisions import Subject
from fleet_reliability.stats.comparison.rest import against_rest
from fleet_reliability.stats.estimate import SIGNIFICANCE, TAIL, Estimate
from fleet_reliability.stats.outliers import high_counts

_WORTH_SAYING = 1.2
_FEWEST_FAILURES = 10
_MOST_SYSTEMS = 60
# Vehicles must stand out from the scatter of the others too, which is a much stricter test.
_OUTLIER_LEVEL = 0.03
_ALIKE = 0.2  # the scatter of the other vehicles' own rates


def hard_environments(history: History) -> list[Action]:
    comparison = history.remember(Comparison)
    counts = history.remember(ages.counted_failures)
    systems = sorted(comparison.systems, key=lambda name: -len(counts[name]))[:_MOST_SYSTEMS]
    systems = [name for name in systems if len(counts[name]) >= _FEWEST_FAILURES]
    if len(comparison.names) < 2:
        return []
    level, found = LEVEL / max(len(systems), 1) / len(comparison.names), []
    for group, name in enumerate(comparison.names):
        ratios = {system: _harder(comparison, system, group, level) for system in systems}
        hard = {system: ratio for system, ratio in ratios.items() if ratio}
        whole = hard.pop(WHOLE_VEHICLE, None)
        if whole and _hard_on_all(comparison, group, [*hard], systems):
            hard = {WHOLE_VEHICLE: whole}
        found += [_environment(history, name, system, ratio) for system, ratio in hard.items()]
    return found


def _harder(comparison: Comparison, system: str, group: int, level: float) -> Estimate | None:
    """The ratio, if it holds with model and age allowed for and repeat repairs set apart."""
    if against_rest(comparison.plain(system).rates, group)[1] > SIGNIFICANCE:
        return None
    rates = comparison.adjusted(system).rates

    def clear(share: float) -> Estimate | None:
        ratio, chance = against_rest(rates, group, share)
        return ratio if chance < level and ratio.value > _WORTH_SAYING else None

    # The repeats are slow to set apart, and can only weaken the case.
    name = comparison.names[group]
    return clear(1) and clear(repeats.not_explained(comparison.history, system, name))


def _hard_on_all(comparison: Comparison, group: int, hard: list[str], systems: list[str]) -> bool:
    """Whether the excess is spread over the systems, and so is one cause and not several."""
    each = {name: comparison.plain(name).rates for name in systems if name != WHOLE_VEHICLE}
    if not hard or len(each) < 2:
        return not hard
    here = np.array([rates.failures[group] for rates in each.values()])
    total = np.array([rates.failures.sum() for rates in each.values()])
    if len(hard) > 2 and (total - here)[np.isin([*each], hard)].sum() > 0.75 * (total - here).sum():
        return True
    share = here.sum() / total.sum()
    unlike = ((here - share * total) ** 2 / (total * share * (1 - share) + 1e-12)).sum()
    return bool(len(hard) > 1 and chdtrc(len(each) - 1, unlike) > LEVEL)


def _environment(history: History, name: str, system: str, ratio: Estimate) -> Action:
    own = (history.spans["environment"] == name).to_numpy() & ages.fitted_spans(history, system)
    count = ages.span_counts(history, system)[own].sum()
    rate = count / history.spans["exposure"][own].sum()
    yearly = rate * history.remember(LastYear.of).run[own].sum()
    rows = history.remember(failures_of, system)
    here = np.flatnonzero(rows["environment"] == history.environments.index(name))
    excess = stakes.times(stakes.excess_share(ratio), yearly, count**-0.5)
    alike = history.remember(_has_models)
    doubt = not alike and history.axis != "distance"
    return Action(
        Subject(Kind.HARD_ENVIRONMENT, named(system), name),
        Finding.HARD_ENVIRONMENT(
            system=named(system),
            environment=name,
            ratio=ratio.value if np.isfinite(ratio.value) else None,
            alike=alike,
            doubt=doubt,
        ),
        Advice.COMPARE_SORT() if doubt else Advice.COMPARE_DUTY(),
        stakes.of_failures(history, excess, rows, here, ALL),
    )


def problem_vehicles(history: History) -> list[Action]:
    found = history.remember(against_like, WHOLE_VEHICLE)
    if found is None:
        return []
    table = found.vehicles.assign(expected=_as_the_others(found.vehicles))
    table["outlier"] = _outliers(found, table["expected"])
    vehicle = ages.codes(history.spans["vehicle"])
    run = np.bincount(vehicle, history.remember(LastYear.of).run, len(history.vehicles))
    rows, actions = history.remember(failures_of, WHOLE_VEHICLE), []
    table = table[table["problem"] & table["outlier"] & table["active"]]
    firsts = np.searchsorted(rows["vehicle"], np.arange(len(run) + 1))
    for each in each_row(table):
        own = slice(firsts[each.Index], firsts[each.Index + 1])
        due, events = each.expected, each.failures / found.burst
        low, high = gammaincinv([events, events + 1], [TAIL, 1 - TAIL]) * found.burst
        excess = Estimate(each.failures - due, max(low - due, 0), high - due)
        yearly = stakes.times(excess, run[each.Index] / each.exposure)
        actions.append(
            Action(
                Subject(Kind.PROBLEM_VEHICLE, vehicle=each.vehicle),
                Finding.PROBLEM_VEHICLE(
                    vehicle=each.vehicle,
                    ratio=each.failures / due,
                    alike=history.remember(_has_models),
                ),
                Advice.INSPECT(),
                stakes.of_failures(history, yearly, rows, own, ALL),
            )
        )
    return actions


def _outliers(found: AgainstLike, as_the_others: pd.Series) -> np.ndarray:
    """Where vehicles differ widely, leaving the worst out would make them look like outliers."""
    table = found.vehicles
    seen, due = table["failures"].to_numpy() / found.burst, as_the_others.to_numpy() / found.burst
    others = ~table["problem"].to_numpy()
    alike = ((seen - due) ** 2 - due)[others].sum() < _ALIKE**2 * (due[others] ** 2).sum()
    chance = high_counts(seen, due if alike else table["expected"].to_numpy() / found.burst)
    return np.asarray(chance < _OUTLIER_LEVEL)


def _as_the_others(table: pd.DataFrame) -> pd.Series:
    """The expected failures, less what the problem vehicles add to their own model and depot."""
    expected, others = table["expected"], ~table["problem"]
    for column in ("model", "environment"):
        sums = pd.DataFrame({"seen": table["failures"], "due": expected})[others]
        sums = sums.groupby(table[column]).sum() + _FEWEST_FAILURES  # a few say little
        expected = expected * table[column].map(sums["seen"] / sums["due"]).astype(float).fillna(1)
    return expected


def _has_models(history: History) -> bool:
    vehicles = history.vehicles
    return bool((vehicles["model"][vehicles["selected"]] != NO_MODEL).mean() > 0.5)


def rising_failures(history: History) -> list[Action]:
    actions = []
    for rise in history.remember(rises):
        system, since, count = (rise.values[name] for name in ("system", "since", "failures"))
        days = np.ptp(history.recorded_days([pd.Timestamp(since), history.end]))
        usual = count / rise.values["ratio"]
        low, high = gammaincinv([count, count + 1], [TAIL, 1 - TAIL]) - usual
        yearly = stakes.times(Estimate(count - usual, max(low, 0), high), 365.25 / days)
        actions.append(
            Action(
                Subject(Kind.RISING_FAILURES, named(system)),
                rise,
                Advice.FIND_THE_CHANGE(),
                stakes.of_failures(history, yearly, history.remember(failures_of, system)),
                since,
            )
        )
    return actions
