"""What a regression is worth."""

import pandas as pd

from fleet_reliability.analysis.conditions.messages import Finding, Phrase, spoken
from fleet_reliability.analysis.conditions.results import Verdict
from fleet_reliability.stats.conditions.regression import MIN_ENVIRONMENTS, Regression
from fleet_reliability.stats.conditions.stepwise import term_name
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message

# With fewer, only a nearly perfect fit stands out from the best of many terms.
ENOUGH_ENVIRONMENTS = 10
_NAMED = 3


def too_few_environments(count: int) -> Message:
    return Finding.TOO_FEW_ENVIRONMENTS(
        count=count, needed=MIN_ENVIRONMENTS, enough=ENOUGH_ENVIRONMENTS
    )


def verdict(fit: Regression, p_all_systems: float) -> Verdict:
    if not fit.terms:
        return Verdict.NOTHING
    return Verdict.FINDING if p_all_systems <= SIGNIFICANCE else Verdict.LEAD


def function(fit: Regression) -> str | None:
    if not fit.terms:
        return None
    text = "−" * (fit.intercept < 0) + formats.about(abs(fit.intercept), 4)
    for term, slope in zip(fit.terms, fit.coefficients, strict=True):
        text += f" {'−' if slope < 0 else '+'} {formats.about(abs(slope), 4)} · {term_name(term)}"
    return text


def of(regression: pd.DataFrame, fits: dict[str, Regression]) -> list[Message]:
    found, leads = (
        regression["system"][regression["verdict"] == each]
        for each in (Verdict.FINDING, Verdict.LEAD)
    )
    environments = int(regression["environments"].max())
    if len(found):
        claims = [_claim(system, fits[system]) for system in found[:_NAMED]]
        return [
            Finding.FINDINGS(
                environments=environments, claims=claims, more=len(found) - len(claims)
            )
        ]
    opening = Finding.INCONCLUSIVE if environments < ENOUGH_ENVIRONMENTS else Finding.NOTHING_CLEAR
    if leads.empty:
        return [opening(environments=environments), Finding.NO_LEAD()]
    best = fits[regression["system"].iloc[0]]
    said = [opening(environments=environments), Finding.LEAD(claim=_claim(leads.iloc[0], best))]
    if best.chance_of_passing > 2 * SIGNIFICANCE:
        said.append(
            Finding.LEADS_BY_CHANCE(terms=len(best.candidates), share=best.chance_of_passing)
        )
    return said


def _claim(system: str, fit: Regression) -> Message:
    term, slope = fit.terms[0], fit.coefficients[0]
    driver: str | Message = " × ".join(map(spoken, dict.fromkeys(term)))
    if len(term) > len(set(term)) and fit.conditions[term[0]].min() < 0:
        driver = Phrase.SQUARE(variable=driver)
    link = Phrase.ONE_WAY(shorter=slope < 0, driver=driver)
    slopes = zip(fit.terms, fit.coefficients, strict=True)
    if any(set(other) & set(term) and its_slope * slope < 0 for other, its_slope in slopes):
        link = Phrase.BOTH_WAYS(driver=driver)
    others = [spoken(name) for name in fit.variables if name not in term]
    p_value = fit.p_adjusted
    return Phrase.CLAIM(
        system=system, link=link, others=others, r2=fit.r2, tiny=p_value < 0.001, p_value=p_value
    )
