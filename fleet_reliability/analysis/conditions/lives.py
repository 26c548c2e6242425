"""Each system's mean life against the environments' conditions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common.cells import mean_lives
from fleet_reliability.analysis.conditions import verdicts
from fleet_reliability.analysis.conditions.known import (
    Conditions,
    complete_grid,
    load_conditions,
    some,
)
from fleet_reliability.analysis.conditions.labels import LABELS
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.conditions.process import correlate
from fleet_reliability.stats.conditions.regression import Regression, regress
from fleet_reliability.stats.conditions.stepwise import Rule, term_name
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.multiplicity import holm

TITLE = "Conditions of use"
_COLUMNS = [
    *("system", "verdict", "terms", "r2", "p_value", "p_adjusted", "p_all_systems", "environments"),
    *("leave_one_out_error", "baseline_error", "function", "intercept", "coefficients"),
]


@dataclass(frozen=True)
class Search:
    """The regression of every system that has one. `cells` are the lives that went into them."""

    conditions: Conditions
    fits: dict[str, Regression]
    refusals: dict[str, str]
    cells: pd.DataFrame
    environments: list[str]
    in_use: list[str]
    notes: list[str]


def explain_lives(
    history: History,
    *,
    system: str | None = None,
    cap: float | None = None,
    rule: Rule = "guarded",
    variables: tuple[str, ...] = (),
) -> Result:
    search = history.remember(_search, cap, rule, variables)
    regression = _regression_table(search)
    if system:
        regression = regression[regression["system"] == system].reset_index(drop=True)
    fits = {name: search.fits[name] for name in regression["system"]}
    tables = {"regression": regression}
    if fits:
        tables |= {
            "steps": _steps_table(fits),
            "lives": _lives_table(fits, search.cells),
            "correlations": _correlations_table(fits),
        }
        summary = verdicts.summary(regression, fits)
    else:
        summary = verdicts.nothing_to_fit(
            has_conditions=not search.conditions.rows.empty,
            environments=len(search.environments),
            refusal=f"{system}: {search.refusals.get(system, 'It has no failures.')}"
            if system
            else next(iter(search.refusals.values()), ""),
        )
    unit = wording.unit_word(history.unit)
    return Result(
        TITLE,
        summary,
        tables,
        [*_notes(search, tables, cap, rule, unit), *history.notes],
        scope=(
            history.select(environment=None) if history.selection.environment else history
        ).scope,
        unit=history.unit,
        labels=LABELS | dict.fromkeys(("mtbf", "life"), f"Mean life ({unit})"),
        details={"fits": fits, "search": search, "environments": history.environments},
    )


def _search(history: History, cap: float | None, rule: Rule, variables: Sequence[str]) -> Search:
    if rule not in ("guarded", "published"):
        raise FleetError(f"The rule is guarded or published, not '{rule}'.")
    notes = []
    if history.selection.environment:
        history = history.select(environment=None)
        notes.append("The environment filter is ignored, because environments are compared here.")
    conditions = load_conditions(history.db)
    if conditions.rows.empty or history.is_empty:
        return Search(conditions, {}, {}, pd.DataFrame(), [], [], notes)
    cells = mean_lives(history, cap)
    in_use = list(cells["environment"][cells["exposure"] > 0].unique())
    grid, left_out = complete_grid(conditions, in_use, variables)
    cells = cells[cells["environment"].isin(grid.index)]
    fits, refusals = {}, {}
    for system, own in cells.groupby("system", sort=False):
        lives = own.set_index("environment")["mtbf"].dropna()
        try:
            fits[str(system)] = regress(dict(grid.loc[lives.index].items()), lives, rule)
        except FleetError as refusal:
            refusals[str(system)] = str(refusal)
    return Search(conditions, fits, refusals, cells, list(grid.index), in_use, notes + left_out)


def _regression_table(search: Search) -> pd.DataFrame:
    over_systems = holm([fit.p_adjusted for fit in search.fits.values()])
    rows = [
        {
            "system": system,
            "verdict": verdicts.verdict(fit, p_all_systems),
            "terms": ", ".join(map(term_name, fit.terms)),
            "function": verdicts.function(fit),
            "intercept": fit.intercept,
            "coefficients": dict(zip(map(term_name, fit.terms), fit.coefficients, strict=True)),
            "p_all_systems": p_all_systems,
            "environments": len(fit.lives),
        }
        | {name: getattr(fit, name) for name in _COLUMNS if name.endswith("_error")}
        | {"r2": fit.r2, "p_value": fit.p_value, "p_adjusted": fit.p_adjusted}
        for (system, fit), p_all_systems in zip(search.fits.items(), over_systems, strict=True)
    ]
    table = pd.DataFrame(rows, columns=_COLUMNS).sort_values(["p_adjusted", "p_value"])
    return table.sort_values(
        "terms", key=lambda terms: terms == "", kind="stable", ignore_index=True
    )


def _steps_table(fits: dict[str, Regression]) -> pd.DataFrame:
    columns = ("partial_correlation", "f_statistic", "p_value", "r2", "reason")
    return pd.DataFrame(
        {"system": system, "number": number, "action": step.action}
        | {"term": term_name(fit.candidates[step.column])}
        | {column: getattr(step, column) for column in columns}
        for system, fit in fits.items()
        for number, step in enumerate(fit.steps, 1)
    )


def _lives_table(fits: dict[str, Regression], cells: pd.DataFrame) -> pd.DataFrame:
    by_system = cells.dropna(subset="mtbf").groupby("system")
    tables = [
        by_system.get_group(system).assign(fitted_life=fit.fitted, left_out_life=fit.left_out)
        for system, fit in fits.items()
    ]
    return pd.concat(tables, ignore_index=True)


def _correlations_table(fits: dict[str, Regression]) -> pd.DataFrame:
    rows: list[dict[str, Any]] = [
        {"system": system, "variable": name, "correlation": tie.coefficient, "p_value": tie.p_value}
        for system, fit in fits.items()
        for name, values in fit.conditions.items()
        if (tie := correlate(values, fit.lives, serial=False))
    ]
    return pd.DataFrame(rows)


def lives_alike(lives: pd.DataFrame) -> bool:
    """Whether one system's failures could all come from one Poisson rate (Pearson's χ²)."""
    expected = lives["exposure"] * lives["failures"].sum() / lives["exposure"].sum()
    statistic = np.sum((lives["failures"] - expected) ** 2 / expected)
    return bool(special.chdtrc(len(lives) - 1, statistic) > SIGNIFICANCE)


def _notes(
    search: Search, tables: dict[str, pd.DataFrame], cap: float | None, rule: Rule, unit: str
) -> list[str]:
    if "lives" not in tables:
        return search.notes
    capped = f", capped at {wording.number(cap)} {unit}" if cap else ""
    notes = [
        f"Mean life is {unit} run over failures{capped}. Each environment counts alike.",
        verdicts.ON_P_VALUES,
        verdicts.ON_RULES[rule],
        *search.notes,
    ]
    lives = tables["lives"]
    if thin := int(np.sum(lives["failures"] < FEWEST_FAILURES)):
        notes.append(
            f"{thin} of the {len(lives)} mean lives rest on fewer than {FEWEST_FAILURES} failures, "
            "and may be out by half or more."
        )
    if alike := [str(system) for system, own in lives.groupby("system") if lives_alike(own)]:
        notes.append(
            f"The failure rates of {some(alike)} differ between the fitted environments no more "
            "than chance would make them, so there may be nothing to explain."
        )
    short = tables["regression"].query(f"environments < {len(search.environments)}")["system"]
    if len(short):
        notes.append(
            f"An environment without a failure has no mean life, and is left out for "
            f"{some(list(short))}. With an overhaul cap it counts at the cap."
        )
    for reason in dict.fromkeys(search.refusals.values()):
        systems = [system for system, why in search.refusals.items() if why == reason]
        notes.append(f"Not fitted: {some(systems)}. {reason}")
    return notes
