"""Whether to replace a system or part before it fails, and at what age."""

from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common.trend import trend_warning
from fleet_reliability.analysis.forecast import words
from fleet_reliability.analysis.forecast.job_costs import job_costs
from fleet_reliability.analysis.forecast.use import Use
from fleet_reliability.analysis.forecast.wear import REPEAT_DAYS, SettledLives, settled_lives
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.planning import replacement as rule

REPLACE, RUN, NEEDS_COSTS, TOO_FEW = "replace", "run to failure", "needs costs", "too few failures"
LARGEST_COST = 1e12
_FEW_FAILURES = 20
_TITLE = "Replacement"
_COLUMNS = [
    *("system", "part", "advice", "best_age", "best_age_low", "best_age_high"),
    *("saving", "saving_low", "saving_high", "saving_chance", "planned_cost", "failure_cost"),
    *("break_even", "failures", "shape", "shape_low", "shape_high", "scale"),
]


def replacement(
    history: History,
    *,
    system: str | None = None,
    part: str | None = None,
    planned_cost: float | None = None,
    failure_cost: float | None = None,
    downtime_cost: float = 0.0,
) -> Result:
    """Every system; or one system or part with its cost curve. `downtime_cost` is for an hour."""
    system, given = history.find_system(system), (planned_cost, failure_cost)
    if any(each is not None and not 0 < each <= LARGEST_COST for each in given):
        raise FleetError("The cost of a planned replacement and of a failure must be above zero.")
    if not 0 <= downtime_cost <= LARGEST_COST:
        raise FleetError("The cost of an hour off the road must be zero or more.")
    if system == WHOLE_VEHICLE and (part or given != (None, None)):
        raise FleetError("A part or a cost belongs to one system. Choose the system too.")
    if history.is_empty:
        return words.result(history, _TITLE, wording.NO_RECORDS)
    notes = _notes(downtime_cost)
    if system == WHOLE_VEHICLE:
        items: list[tuple[str, str | None]] = [(name, None) for name in history.systems]
        table = _table([_judge(history, *item, downtime_cost) for item in items])
        summary, running = _overall(table, history), table["system"][table["advice"] == RUN]
        if mixed := [name for name in running if _hidden_wear(history, name, None)]:
            summary += (
                f" In {wording.listing(mixed)}, unequal vehicles hide some wear, so one age for "
                "all gains less. Try one environment or model at a time."
            )
        return words.result(history, _TITLE, summary, {"replacement": table}, notes)

    part = part and names.find(part, history.parts(system), "part")
    own = _judge(history, system, part, downtime_cost, *given)
    others = (
        []
        if part
        else [_judge(history, system, each, downtime_cost) for each in history.parts(system)]
    )
    tables = {
        "replacement": pd.concat(
            [pd.DataFrame([own], columns=_COLUMNS), _table(others)], ignore_index=True
        ).infer_objects()
    }
    weibull, details = _fitted(history, system, part).weibull, {}
    summary = f"{part or system}: {own['reason']}"
    if weibull and own["planned_cost"] > 0 and own["failure_cost"] > 0:
        tables["cost_curve"], details["longest"] = _curve(weibull, own), weibull.data.longest
    if own["advice"] == REPLACE and (warning := trend_warning(history, system)):
        summary += f" {warning}"
    if weibull and (hidden := _hidden_wear(history, system, part)):
        summary += f" {hidden}"
    return words.result(history, f"{_TITLE}: {part or system}", summary, tables, notes, **details)


def _fits(history: History) -> dict[tuple[str, str | None], SettledLives]:
    """Filled as items are asked for, so that changing a cost fits nothing again."""
    return {}


def _fitted(history: History, system: str, part: str | None) -> SettledLives:
    fits = history.remember(_fits)
    if (system, part) not in fits:
        fits[system, part] = settled_lives(
            history.lives(system, part), history.remember(Use.on_axis).pace
        )
    return fits[system, part]


def _judge(
    history: History,
    system: str,
    part: str | None,
    downtime_cost: float,
    planned: float | None = None,
    failure: float | None = None,
) -> dict[str, Any]:
    lives, from_cards = (
        _fitted(history, system, part),
        job_costs(history, system, part, downtime_cost),
    )
    planned, failure = planned or from_cards[0], failure or from_cards[1]
    row: dict[str, Any] = {"system": system, "part": part, "failures": lives.failures}
    row |= {"planned_cost": planned, "failure_cost": failure}
    if lives.weibull is None:
        reason = (
            f"the lives do not give a Weibull fit, which needs {FEWEST_FAILURES} that ended in "
            f"failure at different ages. There are {lives.failures}."
        )
        return row | {"advice": TOO_FEW, "reason": reason}
    shape = lives.weibull.parameter_estimates()["shape"]
    row |= {"shape": shape.value, "shape_low": shape.low, "shape_high": shape.high}
    row["scale"] = lives.weibull.parameters["scale"]
    if not shape.low > 1:
        span = f"Weibull shape {shape.value:.2f}, from {shape.low:.2f} to {shape.high:.2f}"
        reason = f"run to failure. The records do not show that it wears out ({span})."
        return row | {"advice": RUN, "reason": reason}
    ratio = row["break_even"] = rule.break_even_ratio(shape.value)
    pays = f"pays once a failure costs {wording.about(ratio, 2)} times a planned replacement"
    pays = f"Replacing early {pays}." if ratio < 1e3 else "It wears too slowly for that to change."
    if not (planned > 0 and failure > 0):
        reason = f"it wears out, but the cards give no cost. Enter both costs. {pays}"
        return row | {"advice": NEEDS_COSTS, "reason": reason}
    found = rule.policy(lives.weibull, planned, failure)
    if found.saving.value < rule.NEGLIGIBLE_SAVING:
        reason = f"run to failure at these costs, though it wears out. {pays}"
        return row | {"advice": RUN, "reason": reason}
    for name, estimate in (("best_age", found.age), ("saving", found.saving)):
        row |= {name: estimate.value, f"{name}_low": estimate.low, f"{name}_high": estimate.high}
    reason = _reason(found, lives.weibull, wording.unit_word(history.unit))
    return row | {"advice": REPLACE, "saving_chance": found.chance, "reason": reason}


def _hidden_wear(history: History, system: str, part: str | None) -> str | None:
    lives = _fitted(history, system, part)
    assert lives.weibull is not None
    unequal = lives.unequal
    pooled = lives.weibull.parameter_estimates()["shape"]
    if unequal is None or not unequal.shape.low > max(pooled.high, 1):
        return None
    return (
        "Its life differs much between vehicles, which hides wear (shape "
        f"{unequal.shape.value:.1f} "
        f"on one vehicle, {pooled.value:.1f} over all). Try one environment or model at a time."
    )


def _reason(found: rule.Policy, weibull: LifeFit, unit: str) -> str:
    saving = found.saving
    text = (
        f"replace it after {wording.about(found.age.value)} {unit}. That saves about "
        f"{saving.value:.0%} against running to failure ({saving.low:.0%} to {saving.high:.0%}), "
        f"and the chance of some saving is {words.share(found.chance)}."
    )
    if weibull.data.failures < _FEW_FAILURES:
        text += f" It rests on only {weibull.data.failures} failures: take it as a lead."
    if found.age.value > weibull.data.longest:
        text += " No life on record is that long, so the age is an extrapolation."
    return text


def _table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=_COLUMNS)
    table = table[table["failures"] > 0]
    return table.sort_values(
        ["saving", "break_even", "failures"], ascending=[False, True, False], ignore_index=True
    )


def _overall(table: pd.DataFrame, history: History) -> str:
    if (table["advice"] == TOO_FEW).all():
        return (
            f"Advice on replacement needs {FEWEST_FAILURES} complete lives of one system, "
            "and none has them yet."
        )
    unit, due = wording.unit_word(history.unit), table[table["advice"] == REPLACE]
    if len(due):
        ages = [
            f"{row.system} after {wording.about(row.best_age)} {unit} (saves {row.saving:.0%})"
            for row in due.itertuples()
        ]
        few = list(due["system"][due["failures"] < _FEW_FAILURES])
        caution = f" Only a lead, from few failures: {wording.listing(few)}." if few else ""
        return f"Replace before failure: {wording.listing(ages, most=4)}.{caution}"
    wearing = table[table["break_even"] < 1e3]
    if wearing.empty:
        return "Run to failure: no system shows the wear-out that would make replacing early pay."
    first = wearing.iloc[0]
    start = (
        "The cards give no costs."
        if first["advice"] == NEEDS_COSTS
        else "At the cards' costs, run to failure."
    )
    return (
        f"{start} Wear-out shows in {wording.listing(list(wearing['system'].head(5)))}. For "
        f"{first['system']}, replacing early pays once a failure costs "
        f"{wording.about(first['break_even'], 2)} "
        "times a planned replacement, so enter what a breakdown really costs."
    )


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


def _notes(downtime_cost: float) -> list[str]:
    notes = [
        "A failure costs the mean of its cards. A planned replacement costs the mean "
        "of the overhauls "
        "and the preventive cards marked renewed, or else the same as a repair. Cards do not hold "
        "towing, lost trips or damage, so add those.",
        "The age counts from the last repair or renewal, which is taken to make the "
        "item as new. That "
        "holds better for a part than for a whole system.",
        f"Failures within about {REPEAT_DAYS} days' use of a repair are set aside as repeats. "
        "One age serves all selected vehicles: filter by environment or model for a closer one.",
        f"A saving under {rule.NEGLIGIBLE_SAVING:.0%} counts as none. Its interval "
        "reflects the fit alone, not the costs.",
    ]
    if downtime_cost:
        notes.append(
            f"An hour off the road adds {downtime_cost:,.10g}: for all of a failure's "
            "downtime, and "
            "for the labour hours of a planned job."
        )
    return notes
