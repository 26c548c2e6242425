"""Whether to replace a system or part before it fails, and at what age."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import allowance, like_parts
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.common.system_failures import main_systems, minor_systems, unnamed
from fleet_reliability.analysis.common.trend import trend_warning
from fleet_reliability.analysis.forecast.job_costs import job_costs, mean_costs
from fleet_reliability.analysis.forecast.messages import Finding, Note, Phrase
from fleet_reliability.analysis.forecast.options import Options
from fleet_reliability.analysis.forecast.results import Advice, Plan
from fleet_reliability.analysis.forecast.use import Use
from fleet_reliability.analysis.forecast.wear import REPEAT_DAYS, SettledLives, settled_lives
from fleet_reliability.analysis.history import History
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.stats.estimate import Estimate, interval_columns
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.planning import replacement as rule
from fleet_reliability.text.messages import Message

_FEW_FAILURES = 20
_NEVER_PAYS = 1e3  # a failure does not cost this many planned replacements
_COLUMNS = [
    *("system", "part", "advice", "best_age", "best_age_low", "best_age_high"),
    *("saving", "saving_low", "saving_high", "saving_chance", "planned_cost", "failure_cost"),
    *("break_even", "failures", "shape", "shape_low", "shape_high", "scale"),
]


def replacement(history: History, system: str, options: Options) -> Plan:
    """Every system; or one system or part with its cost curve."""
    saved, given = history.settings, (options.planned_cost, options.failure_cost)
    hourly = saved.downtime_cost or 0 if options.downtime_cost is None else options.downtime_cost
    if system == WHOLE_VEHICLE and (options.part or given != (None, None)):
        raise FleetError("A part or a cost belongs to one system. Choose the system too.")
    if history.is_empty:
        return Plan(findings=[Shared.NO_RECORDS()])
    notes = [
        Note.ON_COSTS(),
        Note.ON_AGE(),
        Note.ON_REPEATS(days=REPEAT_DAYS),
        Note.ON_SAVINGS(least=rule.NEGLIGIBLE_SAVING),
    ]
    if hourly:
        notes.append(Note.DOWNTIME_COST(cost=hourly))
    if saved.breakdown_cost and not options.failure_cost:
        notes.append(Note.BREAKDOWN_COST(cost=saved.breakdown_cost))
    if system == WHOLE_VEHICLE:
        table = history.remember(of_systems, hourly)
        said, running = (
            unnamed(history) or _overall(table, history),
            table["system"][table["advice"].isin([Advice.RUN_TO_FAILURE, Advice.NEEDS_COSTS])],
        )
        if mixed := [name for name in running if _hidden_wear(history, name, None)]:
            said.append(Finding.WEAR_HIDDEN_IN(systems=mixed))
        return Plan(findings=said, notes=[*minor_systems(history), *notes], replacement=table)

    part = names.find(options.part, history.parts(system), "part") if options.part else None
    own, said = judge(history, system, part, hourly, *given)
    # What the given cost of a failure adds to the system's cards, it adds to each part's.
    on_cards = job_costs(history, system, None, hourly)[1]
    more = (options.failure_cost or np.nan) - on_cards
    others = []
    for each in [] if part else history.parts(system):
        failure = job_costs(history, system, each, hourly)[1] + more if more > 0 else np.nan
        others.append(
            judge(history, system, each, hourly, None, failure if failure > 0 else None)[0]
        )
    table = pd.concat([pd.DataFrame([own], columns=_COLUMNS), _table(others)], ignore_index=True)
    if own["advice"] == Advice.REPLACE and (warning := trend_warning(history, system)):
        said.append(warning)
    said += _hidden_wear(history, system, part) + unnamed(history)
    found = Plan(findings=said, notes=notes, replacement=table.infer_objects())
    weibull = history.remember(_fitted, system, part).weibull
    if weibull and own["planned_cost"] > 0 and own["failure_cost"] > 0:
        return replace(found, cost_curve=_curve(weibull, own), longest_life=weibull.data.longest)
    return found


def of_systems(history: History, hourly: float) -> pd.DataFrame:
    """A row for each main system, with downtime at that cost."""
    if systems := main_systems(history):
        history.remember(mean_costs, False)  # or both threads would work it out
    return _table(history.each(lambda name: judge(history, name, None, hourly)[0], systems))


def _fitted(history: History, system: str, part: str | None) -> SettledLives:
    return settled_lives(
        history.lives(system, part, by_position=True), history.remember(Use.on_axis).pace
    )


def _allowance(history: History, system: str, part: str | None) -> allowance.Allowance:
    """Lives that enter after the repeat window have lost what rounding to days would do."""
    if history.month_only:
        return allowance.of(history, history.lives(system, part, by_position=True))
    return allowance.Allowance(history.remember(allowance.level))


def judge(
    history: History,
    system: str,
    part: str | None,
    downtime_cost: float,
    planned: float | None = None,
    failure: float | None = None,
) -> tuple[dict[str, Any], list[Message]]:
    """An item's row, and the reasons for its advice."""
    lives, item = history.remember(_fitted, system, part), part or system
    from_cards = job_costs(history, system, part, downtime_cost)
    stated = bool(failure or downtime_cost or history.settings.breakdown_cost)
    planned, failure = planned or from_cards[0], failure or from_cards[1]
    row: dict[str, Any] = {"system": system, "part": part, "failures": lives.failures}
    row |= {"planned_cost": planned, "failure_cost": failure}
    if several := not lives.by_position and like_parts.several(history, system, part):
        return row | {"advice": Advice.UNCLEAR}, [several]
    if lives.weibull is None:
        why = Finding.NO_WEIBULL(item=item, needed=FEWEST_FAILURES, failures=lives.failures)
        return row | {"advice": Advice.TOO_FEW}, [why]
    shape = lives.weibull.parameter_estimates()["shape"]
    row |= interval_columns("shape", shape) | {"scale": lives.weibull.parameters["scale"]}
    allowed = _allowance(history, system, part)
    if not _wears(allowed.corrected(shape)):
        if _wears(allowed.widened(shape)):
            return row | {"advice": Advice.UNCLEAR}, [Shared.ROUNDED(month=allowed.month)]
        if shape.high > allowance.MARKED[1]:
            return row | {"advice": Advice.UNCLEAR}, [Finding.WEAR_UNCLEAR(item=item, shape=shape)]
        return row | {"advice": Advice.RUN_TO_FAILURE}, [Finding.NO_WEAR(item=item, shape=shape)]
    ratio = row["break_even"] = rule.break_even_ratio(shape.value)
    pays = Finding.PAYS_FROM(ratio=ratio) if ratio < _NEVER_PAYS else Finding.WEARS_TOO_SLOWLY()
    if not (planned > 0 and failure > 0):
        return row | {"advice": Advice.NEEDS_COSTS}, [Finding.NEEDS_COSTS(item=item), pays]
    # Cards hold the repair, but not what makes a breakdown dear, so they cannot rule it out.
    if not stated and failure < ratio * planned and ratio < _NEVER_PAYS:
        return row | {"advice": Advice.NEEDS_COSTS}, [Finding.NEEDS_BREAKDOWN_COST(item=item), pays]
    found = rule.policy(lives.weibull, planned, failure)
    if found.saving.value < rule.NEGLIGIBLE_SAVING:
        return row | {"advice": Advice.RUN_TO_FAILURE}, [Finding.DOES_NOT_PAY(item=item), pays]
    row |= interval_columns("best_age", found.age) | interval_columns("saving", found.saving)
    row |= {"advice": Advice.REPLACE, "saving_chance": found.chance}
    return row, _advice(history, item, found, lives.weibull)


def _wears(shape: Estimate) -> bool:
    return shape.low > 1 and shape.value > allowance.AS_GOOD_AS_RANDOM[1]


def _hidden_wear(history: History, system: str, part: str | None) -> list[Message]:
    lives = history.remember(_fitted, system, part)
    if lives.weibull is None or lives.unequal is None:
        return []
    within, pooled = lives.unequal.shape, lives.weibull.parameter_estimates()["shape"]
    hidden = within.low > pooled.high and _wears(
        _allowance(history, system, part).corrected(within)
    )
    return [Finding.WEAR_HIDDEN(within=within.value, pooled=pooled.value)] if hidden else []


def _advice(history: History, item: str, found: rule.Policy, weibull: LifeFit) -> list[Message]:
    age = history.amount(found.age.value)
    said = [Finding.REPLACE(item=item, age=age, saving=found.saving, chance=found.chance)]
    if weibull.data.failures < _FEW_FAILURES:
        said.append(Finding.FEW_FAILURES(failures=weibull.data.failures))
    if found.age.value > weibull.data.longest:
        said.append(Finding.AGE_EXTRAPOLATED())
    return said


def _table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=_COLUMNS)
    table = table[table["failures"] > 0]
    return table.sort_values(
        ["saving", "break_even", "failures"], ascending=[False, True, False], ignore_index=True
    )


def _overall(table: pd.DataFrame, history: History) -> list[Message]:
    if (table["advice"] == Advice.TOO_FEW).all():
        return [Finding.NO_COMPLETE_LIVES(needed=FEWEST_FAILURES)]
    if len(due := table[table["advice"] == Advice.REPLACE]):
        ages = [
            Phrase.REPLACE_AFTER(
                system=row["system"], age=history.amount(row["best_age"]), saving=row["saving"]
            )
            for _, row in due.iterrows()
        ]
        few = due["system"][due["failures"] < _FEW_FAILURES]
        return [
            Finding.REPLACE_THESE(systems=ages),
            *([Finding.ONLY_LEADS(systems=few)] if len(few) else []),
        ]
    wearing = table[table["break_even"] < _NEVER_PAYS]
    if wearing.empty:
        unclear = table["system"][table["advice"] == Advice.UNCLEAR]
        if not (table["advice"] == Advice.RUN_TO_FAILURE).any():
            return [Finding.ALL_UNCLEAR()]
        return [Finding.NOTHING_WEARS(unclear=unclear)]
    first = wearing.iloc[0]
    return [
        Finding.NO_COSTS(repairs=first["failure_cost"] > 0)
        if first["advice"] == Advice.NEEDS_COSTS
        else Finding.NOT_AT_THESE_COSTS(),
        Finding.WEARING(
            systems=wearing["system"].head(5), system=first["system"], ratio=first["break_even"]
        ),
    ]


def _curve(weibull: LifeFit, row: dict[str, Any]) -> pd.DataFrame:
    costs = row["planned_cost"], row["failure_cost"]
    model, best = weibull.distribution, row.get("best_age", np.nan)
    last = np.fmax(min(model.quantile(0.99), 3 * weibull.data.longest), 1.3 * best)
    ages = np.geomspace(np.fmin(last / 20, best / 3), last, 120)
    shapes, scales = rule.plausible(weibull)
    drawn = rule.cost_rate(ages, shapes[:500, None], scales[:500, None], *costs)
    low, high = np.nanquantile(drawn, [0.025, 0.975], axis=0)
    rate, never = (
        rule.cost_rate(each, row["shape"], row["scale"], *costs) for each in (ages, np.inf)
    )
    return pd.DataFrame(
        {
            "age": ages,
            "cost_rate": rate,
            "cost_rate_low": low,
            "cost_rate_high": high,
            "run_to_failure": float(never),
        }
    )
