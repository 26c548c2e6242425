"""Each system's mean life against the environments' conditions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from fleet_reliability.analysis.common.cells import mean_lives
from fleet_reliability.analysis.common.system_failures import minor_systems
from fleet_reliability.analysis.conditions import findings
from fleet_reliability.analysis.conditions.known import Conditions, complete_grid, load_conditions
from fleet_reliability.analysis.conditions.messages import Finding, Note, Phrase
from fleet_reliability.analysis.conditions.options import Options
from fleet_reliability.analysis.conditions.results import Lives
from fleet_reliability.analysis.history import History
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.conditions.process import correlate
from fleet_reliability.stats.conditions.regression import MIN_ENVIRONMENTS, Regression, regress
from fleet_reliability.stats.conditions.stepwise import ENVIRONMENTS_PER_TERM, Rule, term_name
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.multiplicity import holm
from fleet_reliability.text.messages import Message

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
    notes: list[Message]


def explain_lives(history: History, options: Options) -> Lives:
    search = history.remember(_search, options.cap, options.rule, options.variable)
    regression = _regression_table(search)
    if options.system:
        regression = regression[regression["system"] == options.system].reset_index(drop=True)
    fits = {name: search.fits[name] for name in regression["system"]}
    everywhere = history.select(environment=None) if history.selection.environment else history
    found = Lives(
        context=everywhere.context,
        regression=regression,
        fits=fits,
        known=search.conditions,
        in_use=search.in_use,
    )
    if not fits:
        why = _nothing_to_fit(search, options.system)
        return replace(found, findings=[why], notes=[*search.notes, *history.notes])
    found = replace(
        found,
        findings=findings.of(regression, fits),
        steps=_steps_table(fits),
        lives=_lives_table(fits, search.cells),
        correlations=_correlations_table(fits),
    )
    return replace(found, notes=[*_notes(history, search, found, options), *history.notes])


def _nothing_to_fit(search: Search, system: str | None) -> Message:
    if search.conditions.rows.empty:
        return Finding.NO_CONDITIONS()
    if len(search.environments) < MIN_ENVIRONMENTS:
        return findings.too_few_environments(len(search.environments))
    if system:
        return Finding.NOTHING_TO_FIT(
            system=system, reason=search.refusals.get(system) or Phrase.NO_FAILURES()
        )
    return Finding.NOTHING_TO_FIT(system=None, reason=next(iter(search.refusals.values()), None))


def _search(history: History, cap: float | None, rule: Rule, variables: Sequence[str]) -> Search:
    notes = []
    if history.selection.environment:
        history = history.select(environment=None)
        notes.append(Note.FILTER_IGNORED())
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
            fits[str(system)] = regress(
                {name: grid[name][lives.index] for name in grid.columns}, lives, rule
            )
        except FleetError as refusal:
            refusals[str(system)] = str(refusal)
    return Search(
        conditions,
        fits,
        refusals,
        cells,
        list(grid.index),
        in_use,
        notes + left_out + minor_systems(history),
    )


def _regression_table(search: Search) -> pd.DataFrame:
    over_systems = holm([fit.p_adjusted for fit in search.fits.values()])
    rows = [
        {
            "system": system,
            "verdict": findings.verdict(fit, p_all_systems),
            "terms": ", ".join(map(term_name, fit.terms)),
            "function": findings.function(fit),
            "intercept": fit.intercept,
            "coefficients": dict(zip(map(term_name, fit.terms), fit.coefficients, strict=True)),
            "p_all_systems": p_all_systems,
            "environments": len(fit.lives),
        }
        | {"leave_one_out_error": fit.leave_one_out_error, "baseline_error": fit.baseline_error}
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


def _notes(history: History, search: Search, found: Lives, options: Options) -> list[Message]:
    guarded = Note.ON_GUARDED_RULE(environments=2 * ENVIRONMENTS_PER_TERM)
    lives, regression, cap = found.lives, found.regression, options.cap
    notes = [
        Note.ON_LIVES(unit=history.unit, cap=cap and history.amount(cap)),
        Note.ON_P_VALUES(level=SIGNIFICANCE),
        guarded if options.rule == "guarded" else Note.ON_PUBLISHED_RULE(),
        *search.notes,
    ]
    if thin := (lives["failures"] < FEWEST_FAILURES).sum():
        notes.append(Note.THIN_LIVES(count=thin, lives=len(lives), needed=FEWEST_FAILURES))
    if alike := [system for system, own in lives.groupby("system") if lives_alike(own)]:
        notes.append(Note.LIVES_ALIKE(systems=alike))
    if len(short := regression["system"][regression["environments"] < len(search.environments)]):
        notes.append(Note.UNFAILED_LEFT_OUT(systems=short))
    for reason in dict.fromkeys(search.refusals.values()):
        systems = [system for system, why in search.refusals.items() if why == reason]
        notes.append(Note.NOT_FITTED(systems=systems, reason=reason))
    return notes
