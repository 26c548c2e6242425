"""Which environment is hard on which system, by how much, and whether it could be chance."""

from dataclasses import replace

import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.environments import detail, sentences, tables
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.environments.weak_links import weak_links
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.records.fields import WHOLE_VEHICLE

_MOST_PAIRS = 2_000


def analyse(
    history: History,
    *,
    system: str | None = None,
    by: str = "environment",
    cap: float | None = None,
    basis: str = "exposure",
    adjust: bool = False,
    reference: str | None = None,
    duty: detail.Duty | None = None,
) -> Result:
    """Environments, models or years compared by the adaptation index.

    A system, a reference or a duty adds the closer look at one system, or at the whole vehicle.
    """
    comparison = history.remember(Comparison, by, cap, basis, adjust)
    closer = system is not None or reference is not None or duty is not None
    name = history.find_system(system)
    main = all_systems(comparison) if system is None else one_system(comparison, name)
    if not comparison.names:
        return main
    parts = [weak_links(comparison, name)]
    if closer:
        parts = [
            detail.coefficients(comparison, name, reference),
            *([detail.adjusted(comparison, name)] if len(comparison.names) > 1 else []),
            detail.mixed_duty(comparison, name, duty),
            *parts,
            detail.survival(comparison, name),
        ]
    more = {key: table for part in parts for key, table in part.tables.items()}
    said = [line for part in parts for line in (part.summary, *part.notes)]
    return replace(main, tables=main.tables | more, notes=[*said, *main.notes])


def all_systems(comparison: Comparison) -> Result:
    return _compared(comparison, comparison.systems, None)


def one_system(comparison: Comparison, system: str) -> Result:
    return _compared(comparison, [system], system)


def leading_system(result: Result) -> str:
    """The system with the most at stake, to open the closer look on."""
    found = result.tables["findings"]["system"]
    return str(next(iter(found[found != WHOLE_VEHICLE]), WHOLE_VEHICLE))


def _compared(comparison: Comparison, systems: list[str], system: str | None) -> Result:
    history = comparison.history
    if not comparison.names:
        why = wording.NO_RECORDS
        why = why if history.is_empty else sentences.nothing_to_compare(comparison)
        return tables.view(
            comparison, why, {"adaptation": pd.DataFrame(), "sensitivity": pd.DataFrame()}
        )
    cells = pd.concat([tables.adaptation(comparison, name) for name in systems], ignore_index=True)
    found = {"adaptation": cells, "sensitivity": tables.sensitivity(comparison, systems)}
    notes = [*sentences.notes(comparison, cells), *history.notes]
    if comparison.basis == "fitted":
        found["families"] = tables.families(cells)
    if len(comparison.names) == 1:
        return tables.view(
            comparison, sentences.nothing_to_compare(comparison), found, notes, system
        )

    pairs = pd.concat([tables.pairs(comparison, name) for name in systems], ignore_index=True)
    if system is None:
        found["findings"] = tables.findings(pairs)
        summary = sentences.overall(comparison, found["findings"], pairs)
    else:
        summary = sentences.one_system(comparison, system, pairs)
    apart = sentences.confounding(comparison, system or WHOLE_VEHICLE)
    if apart and apart not in summary:
        notes.insert(0, apart)
    if len(pairs) > _MOST_PAIRS:
        notes.append(f"Pairs lists the {_MOST_PAIRS:,} surest of {len(pairs):,}.")
        pairs = pairs.sort_values("p_adjusted", kind="stable").head(_MOST_PAIRS).sort_index()
    return tables.view(comparison, summary, found | {"pairs": pairs}, notes, system)
