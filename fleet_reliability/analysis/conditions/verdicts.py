"""What a regression is worth, in words."""

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.conditions.labels import spoken
from fleet_reliability.stats.conditions.regression import MIN_ENVIRONMENTS, Regression
from fleet_reliability.stats.conditions.stepwise import ENVIRONMENTS_PER_TERM, term_name
from fleet_reliability.stats.estimate import SIGNIFICANCE

FINDING, LEAD, NOTHING = "finding", "lead", "nothing"
# With fewer, only a nearly perfect fit stands out from the best of many terms.
ENOUGH_ENVIRONMENTS = 10
_NAMED = 3

ON_P_VALUES = (
    "The ordinary p ignores that the term is the best of many. The adjusted p is the share of "
    "shuffled lives whose best term fits as well as the first term here. A finding needs it to "
    f"stay within {SIGNIFICANCE:g} when all systems are allowed for (Holm); anything less is a "
    "lead."
)
ON_RULES = {
    "guarded": (
        f"A second term needs {2 * ENVIRONMENTS_PER_TERM} environments and must beat chance. The "
        "published rule adds any term that passes its F test, and soon fits noise perfectly."
    ),
    "published": (
        "The published rule adds any term that passes its F test. With few environments it soon "
        "fits noise perfectly: go by the adjusted p and the leave-one-out error, not by R²."
    ),
}


def verdict(fit: Regression, p_all_systems: float) -> str:
    if not fit.terms:
        return NOTHING
    return FINDING if p_all_systems <= SIGNIFICANCE else LEAD


def function(fit: Regression) -> str | None:
    if not fit.terms:
        return None
    text = "−" * (fit.intercept < 0) + wording.about(abs(fit.intercept), 4)
    for term, slope in zip(fit.terms, fit.coefficients, strict=True):
        text += f" {'−' if slope < 0 else '+'} {wording.about(abs(slope), 4)} · {term_name(term)}"
    return text


def nothing_to_fit(*, has_conditions: bool, environments: int, refusal: str) -> str:
    if not has_conditions:
        return (
            "No conditions of use are recorded. Enter or import each environment's mean "
            "conditions, or import driving traces, to see what makes one harder than another."
        )
    if environments >= MIN_ENVIRONMENTS:
        return f"There is nothing to fit. {refusal}"
    have = {0: "No environment has", 1: "Only 1 environment has"}
    return (
        f"{have.get(environments, f'Only {environments} environments have')} both conditions and "
        f"vehicles in use. That is too few environments to conclude anything: a regression needs "
        f"{MIN_ENVIRONMENTS}, and a firm answer about {ENOUGH_ENVIRONMENTS}."
    )


def summary(regression: pd.DataFrame, fits: dict[str, Regression]) -> str:
    findings, leads = (regression[regression["verdict"] == each] for each in (FINDING, LEAD))
    environments = int(regression["environments"].max())
    if len(findings):
        told = [_claim(system, fits[system]) for system in findings["system"][:_NAMED]]
        rest = len(findings) - len(told)
        more = f" The table has {wording.count(rest, 'more finding')}." if rest else ""
        return (
            f"Across {environments} environments, more than chance would give: {'; '.join(told)}."
            f"{more} Conditions go together, so this shows a link, not its cause."
        )
    best = fits[regression["system"].iloc[0]]
    if environments < ENOUGH_ENVIRONMENTS:
        opening = f"{environments} environments are too few to conclude anything."
    else:
        opening = f"Across {environments} environments, no condition clearly explains the life."
    if leads.empty:
        return f"{opening} No condition gives even a lead."
    chance = ""
    if best.chance_of_passing > 2 * SIGNIFICANCE:
        chance = (
            f" With {len(best.candidates)} terms to try, shuffled lives give a lead "
            f"{wording.percent(best.chance_of_passing)} of the time."
        )
    claim = _claim(leads["system"].iloc[0], best)
    return f"{opening} The best result is a lead, not a finding: {claim}.{chance}"


def _claim(system: str, fit: Regression) -> str:
    term, slope = fit.terms[0], fit.coefficients[0]
    driver = " × ".join(map(spoken, dict.fromkeys(term)))
    if len(term) > len(set(term)) and fit.conditions[term[0]].min() < 0:
        driver = f"the square of {driver}"
    others = [spoken(name) for name in fit.variables if name not in term]
    also = f", and also goes with {wording.listing(others)}" if others else ""
    chance = "under 0.001" if fit.p_adjusted < 0.001 else wording.number(fit.p_adjusted, 2)
    link = f"is {'shorter' if slope < 0 else 'longer'} where {driver} is higher"
    slopes = zip(fit.terms, fit.coefficients, strict=True)
    if any(set(other) & set(term) and its_slope * slope < 0 for other, its_slope in slopes):
        link = f"goes with {driver}, through terms that pull both ways"
    return f"the life of {system} {link}{also} (R² {fit.r2:.2f}, adjusted p {chance})"
