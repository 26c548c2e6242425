"""Which environment is hard on which system, by how much, and whether it could be chance."""

from dataclasses import replace

import pandas as pd

from fleet_reliability.analysis.common import narrowing
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.common.system_failures import minor_systems, unnamed
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.environments import detail, findings, tables
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.environments.messages import Note
from fleet_reliability.analysis.environments.options import Basis, Options, View
from fleet_reliability.analysis.environments.results import Environments
from fleet_reliability.analysis.environments.weak_links import weak_links
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import ABSENT, titled
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text.messages import together

_MOST_PAIRS = 2_000


@analysis("environments", "Environments", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Environments:
    """Environments, models, classes or years compared by the adaptation index.

    A system, a reference or a duty adds the closer look at one system, or at the whole vehicle.
    """
    history, options = narrowing.to_part(history, options)
    comparison = history.remember(
        Comparison, options.by, options.cap, options.basis, options.adjust
    )
    found = history.remember(_compared, comparison, options.system)
    system = history.find_system(options.system)
    views = options.views if comparison.has(system) else ()
    if View.COEFFICIENTS in views:
        found = replace(
            found, coefficients=detail.coefficients(comparison, system, options.reference)
        )
    if View.ADJUSTED in views and len(comparison.names) > 1:
        found = replace(found, adjusted=detail.adjusted(comparison, system))
    if View.DUTY in views:
        found = replace(found, duty=detail.mixed_duty(comparison, system, options.duty))
    if View.WEAK_LINKS in views:
        found = replace(found, weak_links=weak_links(comparison, system))
    if View.SURVIVAL in views:
        found = replace(found, survival=detail.survival(comparison, system))
    parts = (found.coefficients, found.adjusted, found.duty, found.weak_links, found.survival)
    said = [
        note for part in parts if part.findings for note in (together(part.findings), *part.notes)
    ]
    return replace(found, notes=[*said, *found.notes])


def leading_system(result: Environments) -> str:
    """The system with the most at stake, to open the closer look on."""
    found = result.contrasts["system"]
    return str(next(iter(found[found != WHOLE_VEHICLE]), WHOLE_VEHICLE))


def _compared(history: History, comparison: Comparison, system: str | None) -> Environments:
    title = comparison.by.plural.capitalize()
    found = Environments(
        title=title, context=comparison.context, comparison=comparison, system=None
    )
    if not comparison.names:
        why = [findings.nothing_to_compare(comparison)]
        return replace(found, findings=why, adaptation=pd.DataFrame(), sensitivity=pd.DataFrame())
    if system and not comparison.has(system):
        why = [Shared.NOT_FITTED(system=system)]
        return replace(found, findings=why, adaptation=pd.DataFrame(), sensitivity=pd.DataFrame())
    systems = [system] if system else comparison.systems
    cells = pd.concat([tables.adaptation(comparison, name) for name in systems], ignore_index=True)
    minor = [] if system else minor_systems(history)
    notes = [*minor, *findings.notes(comparison, cells), *history.notes]
    found = replace(
        found,
        title=titled(title, system),
        system=system,
        adaptation=cells,
        sensitivity=tables.sensitivity(comparison, systems),
        families=tables.families(cells) if comparison.basis == Basis.FITTED else ABSENT,
    )
    if len(comparison.names) == 1:
        return replace(found, findings=[findings.nothing_to_compare(comparison)], notes=notes)

    pairs = pd.concat([tables.pairs(comparison, name) for name in systems], ignore_index=True)
    contrasts = ABSENT if system else tables.contrasts(pairs)
    said = (
        findings.one_system(comparison, system, pairs)
        if system
        else findings.overall(comparison, contrasts, pairs)
    )
    apart = findings.confounding(comparison, system or WHOLE_VEHICLE)
    notes = [*(each for each in apart if each not in said), *notes]
    if len(pairs) > _MOST_PAIRS:
        notes.append(Note.SUREST_PAIRS(listed=_MOST_PAIRS, pairs=len(pairs)))
        pairs = pairs.sort_values("p_adjusted", kind="stable").head(_MOST_PAIRS).sort_index()
    return replace(
        found, findings=[*said, *unnamed(history)], notes=notes, contrasts=contrasts, pairs=pairs
    )
