"""A comparison in a manager's words."""

from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.environments import tables
from fleet_reliability.analysis.environments.comparison import LEVEL, Comparison
from fleet_reliability.analysis.environments.shorter_lives import clearest_pair
from fleet_reliability.records.fields import WHOLE_VEHICLE

_NAMED = 3
_SURE = 0.01  # for a second look at the same records
_PLACES = {"environment": "at {}", "model": "on {}", "year": "on vehicles from {}"}
_MISSING = {
    "environment": "an environment, such as its depot or duty",
    "model": "a model",
    "year": "an in-service date",
}


def nothing_to_compare(comparison: Comparison) -> str:
    history, by = comparison.history, comparison.by
    if not comparison.all_groups.names:
        return f"No vehicle has {_MISSING[by]}. Enter it for each vehicle, or import it."
    if not comparison.names:
        need = "two odometer readings" if history.axis == "distance" else "two records"
        return f"No running is recorded yet. A failure rate needs {need} of a vehicle."
    filtered = getattr(history.selection, by, None)
    way = f"Clear the {by} filter to compare." if filtered else "A comparison needs two."
    return f"Only one {by} has recorded running: {comparison.names[0]}. {way}"


def overall(comparison: Comparison, found: pd.DataFrame, all_pairs: pd.DataFrame) -> str:
    systems = found[found["system"] != WHOLE_VEHICLE]
    if found.empty:
        return _no_difference(comparison, WHOLE_VEHICLE, all_pairs)
    compared = wording.count(len(comparison.names), comparison.by)
    lead = next((found if systems.empty else systems).itertuples())
    if len(comparison.systems) <= 2 or systems.empty:
        opening = f"The {compared} differ by more than chance."
    else:
        verb = "differs" if len(systems) == 1 else "differ"
        opening = (
            f"{len(systems)} of {len(comparison.systems) - 1} systems {verb} between the "
            f"{compared} by more than chance."
        )
    sentences = [opening, _contrast(comparison, lead), _after_adjustment(comparison, lead)]
    if len(comparison.systems) > 2 and lead.system != WHOLE_VEHICLE:
        sentences += [
            f"Over all systems, vehicles fail {_times(whole)} as often "
            f"{_place(comparison, whole.worse)} as {_place(comparison, whole.better)}."
            for whole in found[
                (found["system"] == WHOLE_VEHICLE) & np.isfinite(found["ratio"])
            ].itertuples()
        ]
    if len(systems) > 1:
        hardest = sorted(systems.groupby("worse", sort=False), key=lambda each: -len(each[1]))
        word = "on" if comparison.by == "environment" else "in"
        claim = "is hardest on" if comparison.by == "environment" else "is weakest in"
        parts = [
            f"{name} {word if place else claim} {_some(list(rows['system']))}"
            for place, (name, rows) in enumerate(hardest[: 2 * _NAMED])
        ]
        sentences.append(f"\n{'; '.join(parts)}.")
    return " ".join(filter(None, sentences)).replace(" \n", "\n")


def one_system(comparison: Comparison, system: str, pairs: pd.DataFrame) -> str:
    found = tables.findings(pairs)
    if found.empty:
        return _no_difference(comparison, system, pairs)
    lead = next(found.itertuples())
    real = int((pairs["verdict"] == tables.DIFFERENT).sum())
    verb = "differs" if real == 1 else "differ"
    count = f"{real:,} of {len(pairs):,} pairs {verb} by more than chance."
    sentences = [
        _contrast(comparison, lead),
        "That is more than chance." if len(pairs) == 1 else count,
        _after_adjustment(comparison, lead),
    ]
    return " ".join(filter(None, sentences))


def confounding(comparison: Comparison, system: str) -> str | None:
    """Which groups the adjustment cannot compare with the rest."""
    apart = ~comparison.comparable(comparison.adjusted(system).rates)
    if not apart.any():
        return None
    by, other = comparison.by, comparison.other_factor
    if apart.all():
        return (
            f"{by.capitalize()} and {other} cannot be told apart: no two {by}s have the same "
            f"{other} in common, so either could be the cause of a difference."
        )
    names = _some([name for name, lone in zip(comparison.names, apart, strict=True) if lone])
    return (
        f"{by.capitalize()} and {other} cannot be told apart for {names}, with no {other} in "
        "common with the rest."
    )


def shorter_lives(comparison: Comparison, system: str) -> str | None:
    shorter = _shorter(comparison, system, LEVEL)
    return shorter and f"The survival curves differ beyond chance: {shorter}."


def nothing_to_adjust(comparison: Comparison) -> str:
    return (
        f"The records hold neither ages nor different {comparison.other_factor}s to allow for, so "
        f"the cause may lie in the {'vehicles' if comparison.by == 'environment' else 'duty'} "
        f"rather than the {comparison.by}."
    )


def notes(comparison: Comparison, cells: pd.DataFrame) -> list[str]:
    history, by = comparison.history, comparison.by
    spans, groups = history.spans, comparison.all_groups
    unplaced = spans["vehicle"][(groups.codes(spans) < 0) & (spans["exposure"] > 0)].nunique()
    idle = [name for name, run in zip(groups.names, groups.exposure, strict=True) if not run > 0]
    smallest = len(groups.names) - len(idle) - len(comparison.names)
    sound = len(history.systems) + 1 - len(comparison.systems)
    best = cells[(cells["index"] == 1) & (cells["mtbf"] != comparison.cap)]
    thin = list(best.loc[best["thin"], "system"].unique())
    empty = int((cells["failures"] == 0).sum())
    rule = "takes the cap" if comparison.cap else "has a lower limit only, and is not the best"
    found = [
        f"The index is a system's mean life over its best in any {by}: 1 is the best, and 0.5 "
        "fails twice as often. Sensitivity is the index's standard deviation over its mean.",
        "The tests compare failure rates, without the cap, with the vehicle as the unit of "
        "evidence and Holm's correction for the number of pairs and of systems. The bus study's "
        "test, that 90% Poisson intervals do not overlap, takes a few bad vehicles for a "
        "difference.",
        comparison.basis == "fitted"
        and "A fitted mean comes from the best family of each cell; a cell with too few lives "
        "for a fit uses exposure per failure. Where few lives have ended, the mean depends "
        "heavily on the family.",
        empty and f"A cell without failures {rule}: {wording.count(empty, 'cell')}.",
        thin and f"The index is uncertain where the best {by} has thin data: {_some(thin)}.",
        unplaced and f"Running with no {by} is left out: {wording.count(unplaced, 'vehicle')}.",
        idle and f"No running is recorded for {_some(idle)}.",
        smallest and f"Left out, as having the least running: {wording.count(smallest, by)}.",
        sound and f"Left out, as without any failure: {wording.count(sound, 'system')}.",
        *(ages.age_notes(history) if comparison.adjust else []),
    ]
    return [note for note in found if isinstance(note, str)]


def _no_difference(comparison: Comparison, system: str, pairs: pd.DataFrame) -> str:
    by, tested = comparison.by, comparison.tested(system)
    if not tested.rates.failures.any():
        return f"There is no {_failure(system)} to compare."
    if (pairs["verdict"] == tables.CONFOUNDED).all():
        return confounding(comparison, system) or (
            f"The {by}s differ so much in {wording.listing(tested.allowed_for)} that the effect "
            f"of the {by} cannot be told apart from that."
        )
    if pairs["p_value"].isna().all():
        return (
            f"There are too few vehicles to tell a difference between {by}s from one between "
            f"vehicles. That takes at least two vehicles in one {by}."
        )
    allowing = (
        f"Allowing for {wording.listing(tested.allowed_for)}, the" if tested.allowed_for else "The"
    )
    what = "" if system == WHOLE_VEHICLE else f"{system} "
    compared = wording.count(len(comparison.names), by)
    sentences = [
        f"{allowing} differences in {what}failure rate between the {compared} could be chance."
    ]
    own = pairs[(pairs["system"] == system) & np.isfinite(pairs["ratio"] + pairs["ratio_high"])]
    if len(own):
        lead = next(own.nlargest(1, "ratio_low").itertuples())
        sentences.append(
            f"Failures come {_times(lead)} as often {_place(comparison, lead.worse)} as "
            f"{_place(comparison, lead.better)} ({_limits(lead)})"
            + (", but among so many comparisons that can be luck." if lead.ratio_low > 1 else ".")
        )
    # With about one life a vehicle, a rate says more about the vehicles' ages than their parts.
    few_lives = tested.rates.failures.sum() < 2 * tested.rates.vehicles.sum()
    if few_lives and not comparison.adjust and (shorter := _shorter(comparison, system, _SURE)):
        sentences.append(
            "But with so few failures a vehicle, a rate hides how soon they came. The survival "
            f"curves show that, and they do differ by more than chance: {shorter}."
        )
    counts = zip(comparison.names, tested.rates.failures, strict=True)
    if spared := [name for name, failures in counts if not failures]:
        sentences.append(f"No failure yet for {_some(spared)}, in too little running to rely on.")
    if tested.allowed_for and (apart := confounding(comparison, system)):
        sentences.append(apart)
    return " ".join(sentences)


def _shorter(comparison: Comparison, system: str, level: float) -> str | None:
    found = clearest_pair(comparison, system)
    if found is None or not found[2] < level:
        return None
    worse, better = (_place(comparison, name) for name in found[:2])
    return f"lives are shorter {worse} than {better}"


def _contrast(comparison: Comparison, lead: Any) -> str:
    unit = wording.unit_word(comparison.history.unit)
    worse, better = (comparison.names.index(name) for name in (lead.worse, lead.better))
    tested = comparison.tested(lead.system)
    rates = tested.rates
    every = wording.about(rates.exposure[worse] / rates.failures[worse])
    opening = "A vehicle fails" if lead.system == WHOLE_VEHICLE else f"{lead.system}: a failure"
    if tested.allowed_for:
        opening = f"Allowing for {wording.listing(tested.allowed_for)}, " + (
            "a vehicle fails" if lead.system == WHOLE_VEHICLE else f"{lead.system} has a failure"
        )
    first = f"{opening} every {every} {unit} {_place(comparison, lead.worse)}"
    if not rates.failures[better]:
        run = wording.about(comparison.plain(lead.system).rates.exposure[better])
        return f"{first}, against none in {run} {unit} {_place(comparison, lead.better)}."
    return (
        f"{first}, {_times(lead)} as often as {_place(comparison, lead.better)} ({_limits(lead)})."
    )


def _after_adjustment(comparison: Comparison, lead: Any) -> str | None:
    """An old fleet, or a poor model, must not pass for a hard depot."""
    adjusted = comparison.adjusted(lead.system)
    if not adjusted.allowed_for:
        return nothing_to_adjust(comparison)
    if comparison.adjust:
        return confounding(comparison, lead.system)
    rows = tables.pair_rows(comparison, adjusted, adjusted.pairs.p_holm)
    names = [lead.worse, lead.better]
    pair = next(rows[rows["worse"].isin(names) & rows["better"].isin(names)].itertuples())
    allowed, by, other = (
        wording.listing(adjusted.allowed_for),
        comparison.by,
        comparison.other_factor,
    )
    if pair.p_adjusted < LEVEL:
        if pair.worse != lead.worse:
            return f"But allowing for {allowed}, it is {pair.worse} that fails more."
        smaller = np.isfinite(pair.ratio) and pair.ratio < lead.ratio_low
        size = f", at {_times(pair)}" if smaller else ""
        return f"The difference holds after allowing for {allowed}{size}."
    if pair.verdict != tables.CONFOUNDED:
        return f"But after allowing for {allowed}, that difference could be chance."
    if np.isnan(pair.ratio) and comparison.share_no_level(*map(comparison.names.index, names)):
        return f"But the two have no {other} in common, so {by} and {other} cannot be told apart."
    return f"But the two differ so much in {allowed} that the causes cannot be told apart."


def _times(pair: Any) -> str:
    return f"{_ratio(pair.ratio)} times"


def _limits(pair: Any) -> str:
    return f"{_ratio(pair.ratio_low)} to {_ratio(pair.ratio_high)} times"


def _ratio(value: float) -> str:
    return wording.about(value, 3 if 1 <= value < 1.2 else 2)


def _place(comparison: Comparison, name: str) -> str:
    return _PLACES[comparison.by].format(name)


def _failure(system: str) -> str:
    return "failure" if system == WHOLE_VEHICLE else f"{system} failure"


def _some(names: list[str]) -> str:
    return wording.listing(names, most=_NAMED)
