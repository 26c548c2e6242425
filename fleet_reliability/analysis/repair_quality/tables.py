"""Repair quality by system, by cause, by day after the repair, and by who did the work."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.repair_quality.repairs import FEWEST_REPAIRS, Judgement, Repairs
from fleet_reliability.analysis.repair_quality.results import Verdict
from fleet_reliability.stats.repairs import effectiveness
from fleet_reliability.stats.repairs.job_mix import matched
from fleet_reliability.stats.repairs.tail import histogram_with_tail, spread_over_days
from fleet_reliability.stats.shrinkage import shrink_ratios

NOT_RECORDED = "Not recorded"
FEWEST_TO_NAME = 20
_MONTH_PRIOR, _VEHICLE_PRIOR = 10.0, 1.0
_SYSTEM_COLUMNS = [
    *("system", "primary", "secondary", "effectiveness", "effectiveness_low", "effectiveness_high"),
    *("effectiveness_adjusted", "adjusted_low", "adjusted_high", "effectiveness_one_rate"),
    *("repairs_judged", "beyond_chance"),
]


def systems(judgement: Judgement) -> pd.DataFrame:
    """A row a system: the one asked for, then those with the most repeats beyond chance."""
    rows = [_system_row(name, each, judgement.window) for name, each in judgement.scopes.items()]
    table = pd.DataFrame(rows, columns=_SYSTEM_COLUMNS)
    ranked = table[1:].sort_values(["beyond_chance", "secondary"], ascending=False)
    return pd.concat([table[:1], ranked], ignore_index=True)


def _system_row(name: str, repairs: Repairs, window: float) -> tuple[object, ...]:
    rows, adjusted = repairs.rows, repairs.adjusted
    secondary = np.bincount(repairs.vehicle, rows["secondary"])
    primary = np.bincount(repairs.vehicle) - secondary
    published = effectiveness.published_effectiveness(primary, secondary)
    judged = int(repairs.outcomes.judged.sum())
    one_rate = effectiveness.one_rate_effectiveness(
        rows["up_time"].to_numpy(), rows["failed_again"].to_numpy(), window
    )
    return (
        *(name, int(primary.sum()), int(secondary.sum())),
        *(published.value, published.low, published.high),
        *(adjusted.value, adjusted.low, adjusted.high),
        one_rate if judged >= FEWEST_REPAIRS else np.nan,
        judged,
        np.nan if np.isnan(adjusted.value) else round(repairs.beyond_chance[0]),
    )


def causes(repairs: Repairs) -> pd.DataFrame:
    """Primary and secondary failures by cause. Shares are of those with a recorded cause.

    The index has the stored causes, and "" for none.
    """
    cause, secondary = repairs.rows["cause"].cat, repairs.rows["secondary"].to_numpy()
    names = [*(name.replace("_", " ").capitalize() for name in cause.categories), NOT_RECORDED]
    code = cause.codes.to_numpy() % len(names)
    table = pd.DataFrame({"cause": names})
    for kind, own in (("primary", ~secondary), ("secondary", secondary)):
        table[kind] = np.bincount(code[own], minlength=len(names))
        table[f"{kind}_share"] = table[kind][:-1] / table[kind][:-1].sum()
    return table.set_axis([*cause.categories, ""]).query("primary + secondary > 0")


def up_times(judgement: Judgement) -> pd.DataFrame:
    """The study's exponential tail, fitted to each system, and the vehicles' own rates."""
    last_day = int(max(42, np.ceil(4 * judgement.window)))
    failures, tail, chance = np.zeros((3, last_day))
    inside = int(np.ceil(judgement.window))
    chance[inside:] = np.nan
    for repairs in judgement.selected.of_systems.values():
        days, failed = (repairs.rows[name].to_numpy() for name in ("up_time", "failed_again"))
        counts, expected = histogram_with_tail(days, failed, judgement.window, last_day)
        failures, tail = failures + counts, tail + np.nan_to_num(expected)
        by_chance = spread_over_days(repairs.outcomes.chance_failures, days, judgement.window)
        chance[:inside] += counts[:inside] if repairs.fewer_than_chance else by_chance
    return pd.DataFrame(
        {
            "day": np.arange(1, last_day + 1),
            "failures": failures.astype(int),
            "by_chance": chance,
            "exponential_tail": tail if tail.any() else np.nan,
        }
    )


def breakdowns(repairs: Repairs) -> dict[str, pd.DataFrame]:
    """By workshop, month and mechanic. A repeat counts against the repair before it."""
    judged = repairs.outcomes.judged
    charged, expected = repairs.charged[judged], repairs.expected

    # Few days differ, and finding a day's month is slow.
    day, days = pd.factorize(
        repairs.rows["opened_at"].to_numpy()[judged].astype("datetime64[D]").view(np.int64)
    )
    month = days.view("datetime64[D]").astype("datetime64[M]").view(np.int64)[day]
    season = repairs.vehicle[judged].astype(np.int64) * 4 + (month + 1) % 12 // 3

    tables, unexplained = {}, expected
    for kind in ("mechanic", "workshop"):
        names = repairs.rows[kind].cat.categories
        who = repairs.rows[kind].cat.codes.to_numpy()[judged]
        yardsticks = [expected]
        if len(names) > 1:
            by_month = matched(expected, charged, month % 12, who, _MONTH_PRIOR)
            yardsticks += [matched(by_month, charged, season, who, _VEHICLE_PRIOR), unexplained]
        table = _compared(kind, names, who, charged, yardsticks)
        # What one mechanic's repairs explain is not held against the workshop as well.
        excess = (table["repeats"] / table["expected"]).where(table["verdict"] == Verdict.WORSE, 1)
        unexplained = expected * np.append(excess, 1)[who]
        table = table[table["repairs"] > 0]
        few = table["verdict"] == Verdict.TOO_FEW
        tables[kind] = table.iloc[np.lexsort((-table["ratio"], few))].reset_index(drop=True)
    codes, months = pd.factorize(month, sort=True)
    labels = months.astype("datetime64[M]").astype(str)
    return tables | {"month": _compared("month", labels, codes, charged, [expected])}


def _compared(
    kind: str,
    names: np.ndarray | pd.Index,
    group: np.ndarray,
    charged: np.ndarray,
    yardsticks: list[np.ndarray],
) -> pd.DataFrame:
    """A row for each name, against whichever count of expected repeats is nearest to its own."""
    shifted = group.astype(np.intp) + 1  # no name is -1
    repairs, repeats, *expected = (
        np.bincount(shifted, values, len(names) + 1)[1:]
        for values in (np.ones(len(group)), charged, *yardsticks)
    )
    # The yardstick is the others who are named, in case unnamed work differs from theirs.
    expected = [each * (repeats.sum() / each.sum() if each.any() else 1) for each in expected]
    usual = np.clip(repeats, np.min(expected, axis=0), np.max(expected, axis=0))
    ratios = shrink_ratios(repeats, usual)
    return pd.DataFrame(
        {
            kind: pd.Index(names, dtype="str"),
            "repairs": repairs.astype(int),
            "repeats": repeats.astype(int),
            "repeat_rate": repeats / np.maximum(repairs, 1),
            "expected": usual,
            "ratio": ratios.ratio,
            "ratio_low": ratios.low,
            "ratio_high": ratios.high,
            "verdict": np.select(
                [repairs < FEWEST_TO_NAME, ratios.above, ratios.below],
                [Verdict.TOO_FEW, Verdict.WORSE, Verdict.BETTER],
                Verdict.USUAL,
            ),
        }
    )
