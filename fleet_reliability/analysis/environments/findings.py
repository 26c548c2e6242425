"""What a comparison shows: the findings of its summary, and its notes."""

from itertools import compress

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.allowance import FLEET_LEVEL
from fleet_reliability.analysis.common.grouping import By
from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.environments import tables
from fleet_reliability.analysis.environments.comparison import LEVEL, Comparison
from fleet_reliability.analysis.environments.messages import Finding, Note, Phrase
from fleet_reliability.analysis.environments.options import Basis
from fleet_reliability.analysis.environments.results import Verdict
from fleet_reliability.analysis.environments.shorter_lives import clearest_pair
from fleet_reliability.analysis.result import named
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text.messages import Layout, Message, counted

_MOST_NAMED = 6
_PLACES = {
    By.ENVIRONMENT: Phrase.AT_ENVIRONMENT,
    By.MODEL: Phrase.ON_MODEL,
    By.CLASS: Phrase.ON_MODEL,
    By.YEAR: Phrase.FROM_YEAR,
}
_MISSING = {
    By.ENVIRONMENT: Finding.NO_ENVIRONMENTS,
    By.MODEL: Finding.NO_MODELS,
    By.CLASS: Finding.NO_CLASSES,
    By.YEAR: Finding.NO_YEARS,
}


def nothing_to_compare(comparison: Comparison) -> Message:
    history, by = comparison.history, comparison.by
    if history.is_empty:
        return Shared.NO_RECORDS()
    if not comparison.all_groups.names:
        return _MISSING[by]()
    if not comparison.names:
        return Finding.NO_RUNNING(by_distance=history.axis == "distance")
    filtered = getattr(history.selection, "vehicle_class" if by == By.CLASS else by, None)
    return Finding.ONE_GROUP(by=by, group=comparison.names[0], filtered=bool(filtered))


def overall(comparison: Comparison, contrasts: pd.DataFrame, pairs: pd.DataFrame) -> list[Message]:
    if contrasts.empty:
        return _no_difference(comparison, WHOLE_VEHICLE, pairs)
    by, groups, compared = comparison.by, len(comparison.names), len(comparison.systems) - 1
    whole = contrasts["system"] == WHOLE_VEHICLE
    systems = contrasts[~whole]
    lead = (contrasts if systems.empty else systems).iloc[0]
    if not pairs["p_adjusted"].min() < FLEET_LEVEL:
        return [
            Finding.MAY_DIFFER(groups=groups, by=by),
            _contrast(comparison, lead),
            *_after_adjustment(comparison, lead),
        ]
    if compared <= 1 or systems.empty:
        return [
            Finding.GROUPS_DIFFER(groups=groups, by=by),
            _contrast(comparison, lead),
            *_after_adjustment(comparison, lead),
        ]
    said = [Finding.SYSTEMS_DIFFER(count=len(systems), systems=compared, groups=groups, by=by)]
    said += [_contrast(comparison, lead), *_after_adjustment(comparison, lead)]
    for _, row in contrasts[whole & np.isfinite(contrasts["ratio"])].iterrows():
        said.append(
            Finding.WHOLE_VEHICLE_DIFFERS(
                ratio=_ratio(row["ratio"]), **_places(comparison, row["worse"], row["better"])
            )
        )
    worst: dict[tuple[str, ...], list[str]] = {}
    for _, row in systems.iterrows():
        if 2 * len(tied := _worst_groups(comparison, row, pairs)) <= max(groups, 4):
            worst.setdefault(tied, []).append(row["system"])
    if len(systems) > 1 and worst:
        hardest = sorted(worst.items(), key=lambda each: (len(each[0]), -len(each[1])))
        code = Phrase.HARDEST_ON if by == By.ENVIRONMENT else Phrase.WEAKEST_IN
        first, *rest = (
            code(groups=names, first=not place, systems=those)
            for place, (names, those) in enumerate(hardest[:_MOST_NAMED])
        )
        said += [Layout.NEW_LINE(), Finding.HARDEST(first=first, rest=rest)]
    return said


def _worst_groups(comparison: Comparison, lead: pd.Series, pairs: pd.DataFrame) -> tuple[str, ...]:
    """The groups that are worse than some, and that no other clearly exceeds."""
    own = pairs[pairs["system"] == lead["system"]]
    differing = own["worse"][own["verdict"] == Verdict.DIFFERENT]
    clear = own[own["p_value"] < LEVEL]
    beaten = clear["better"][clear["worse"].isin(differing)]
    worst = set(differing) - set(beaten) or {lead["worse"]}
    return tuple(name for name in comparison.names if name in worst)


def one_system(comparison: Comparison, system: str, pairs: pd.DataFrame) -> list[Message]:
    contrasts = tables.contrasts(pairs)
    if contrasts.empty:
        return _no_difference(comparison, system, pairs)
    lead, real = contrasts.iloc[0], (pairs["verdict"] == Verdict.DIFFERENT).sum()
    return [
        _contrast(comparison, lead),
        Finding.BEYOND_CHANCE()
        if len(pairs) == 1
        else Finding.PAIRS_DIFFER(count=real, pairs=len(pairs)),
        *_after_adjustment(comparison, lead),
    ]


def confounding(comparison: Comparison, system: str) -> list[Message]:
    """Which groups the adjustment cannot compare with the rest, if any."""
    apart = ~comparison.comparable(comparison.adjusted(system).rates)
    by, other = comparison.by, comparison.other_factor
    if not apart.any():
        return []
    if apart.all():
        return [Finding.ALL_CONFOUNDED(by=by, other=other)]
    return [Finding.SOME_CONFOUNDED(by=by, other=other, groups=compress(comparison.names, apart))]


def survival_curves(comparison: Comparison, system: str) -> Message:
    shorter = _shorter_lives(comparison, system, LEVEL)
    return Finding.CURVES_DIFFER(**shorter) if shorter else Finding.CURVES_ALIKE()


def nothing_to_adjust(comparison: Comparison) -> Message:
    by = comparison.by
    return Finding.NOTHING_TO_ADJUST(
        other=comparison.other_factor, places=by == By.ENVIRONMENT, by=by
    )


def notes(comparison: Comparison, cells: pd.DataFrame) -> list[Message]:
    history, by = comparison.history, comparison.by
    spans, groups = history.spans, comparison.all_groups
    unplaced = spans["vehicle"][(groups.codes(spans) < 0) & (spans["exposure"] > 0)].nunique()
    idle = list(compress(groups.names, ~(groups.exposure > 0)))
    best = cells[(cells["index"] == 1) & (cells["mtbf"] != comparison.cap)]
    found = [Note.ON_INDEX(by=by), Note.ON_TESTS()]
    if comparison.basis == Basis.FITTED:
        found.append(Note.ON_FITTED_MEANS())
    if empty := ((cells["failures"] == 0) & (cells["exposure"] > 0)).sum():
        found.append(Note.EMPTY_CELLS(capped=bool(comparison.cap), count=empty))
    if best["thin"].any():
        found.append(Note.THIN_BEST(by=by, systems=best["system"][best["thin"]].unique()))
    if unplaced:
        found.append(Note.UNPLACED(by=by, count=unplaced))
    if idle:
        found.append(Note.IDLE_GROUPS(groups=idle))
    left_out = [
        Note.SMALLEST_GROUPS(count=len(groups.names) - len(idle) - len(comparison.names), by=by),
        Note.SOUND_SYSTEMS(
            count=len(history.systems) + 1 - len(history.remember(ages.counted_failures))
        ),
    ]
    return [*found, *counted(left_out), *(ages.age_notes(history) if comparison.adjust else [])]


def _no_difference(comparison: Comparison, system: str, pairs: pd.DataFrame) -> list[Message]:
    by, tested = comparison.by, comparison.tested(system)
    rates, factors = tested.rates, tested.allowed_for
    if not rates.failures.any():
        return [Finding.NO_FAILURE(system=named(system))]
    if len(having := list(compress(comparison.names, rates.exposure > 0))) == 1:
        return [Finding.ONE_GROUP_HAS_IT(group=having[0], system=system)]
    if (pairs["verdict"] == Verdict.CONFOUNDED).all():
        return confounding(comparison, system) or [Finding.TOO_UNLIKE(by=by, factors=factors)]
    if pairs["p_value"].isna().all():
        return [Finding.TOO_FEW_VEHICLES(by=by)]
    said = [
        Finding.COULD_BE_CHANCE(
            factors=factors, system=named(system), groups=len(comparison.names), by=by
        )
    ]
    own = pairs[(pairs["system"] == system) & np.isfinite(pairs["ratio"] + pairs["ratio_high"])]
    if len(own):
        lead = own.nlargest(1, "ratio_low").iloc[0]
        places = _places(comparison, lead["worse"], lead["better"])
        said.append(Finding.WIDEST_PAIR(**places, **_ratios(lead), apart=lead["ratio_low"] > 1))
    # With about one life a vehicle, a rate says more about the vehicles' ages than their parts.
    few_lives = rates.failures.sum() < 2 * rates.vehicles.sum()
    if (
        few_lives
        and not comparison.adjust
        and (shorter := _shorter_lives(comparison, system, FLEET_LEVEL))
    ):
        said.append(Finding.LIVES_DIFFER_ALL_THE_SAME(**shorter))
    if (spared := (rates.failures == 0) & (rates.exposure > 0)).any():
        said.append(Finding.NO_FAILURE_YET(groups=compress(comparison.names, spared)))
    return said + confounding(comparison, system) if factors else said


def _shorter_lives(comparison: Comparison, system: str, level: float) -> dict[str, Message]:
    found = clearest_pair(comparison, system)
    return _places(comparison, *found[:2]) if found and found[2] < level else {}


def _contrast(comparison: Comparison, lead: pd.Series) -> Message:
    history, system = comparison.history, lead["system"]
    worse, better = (comparison.names.index(lead[side]) for side in ("worse", "better"))
    tested, opening = comparison.tested(system), Phrase.FAILS(system=named(system))
    if tested.allowed_for:
        opening = Phrase.FAILS_ADJUSTED(factors=tested.allowed_for, system=named(system))
    mtbf = history.amount(tested.rates.exposure[worse] / tested.rates.failures[worse])
    places = _places(comparison, lead["worse"], lead["better"])
    if not tested.rates.failures[better]:
        exposure = history.amount(comparison.plain(system).rates.exposure[better])
        return Finding.CONTRAST_WITH_NONE(opening=opening, mtbf=mtbf, exposure=exposure, **places)
    return Finding.CONTRAST(opening=opening, mtbf=mtbf, **places, **_ratios(lead))


def _after_adjustment(comparison: Comparison, lead: pd.Series) -> list[Message]:
    """Whether the main difference holds once the vehicles' age and model are allowed for."""
    adjusted, names = comparison.adjusted(lead["system"]), [lead["worse"], lead["better"]]
    if not (factors := adjusted.allowed_for):
        return [nothing_to_adjust(comparison)]
    if comparison.adjust:
        return confounding(comparison, lead["system"])
    rows = tables.pair_rows(comparison, adjusted, adjusted.pairs.p_holm)
    pair = rows[rows["worse"].isin(names) & rows["better"].isin(names)].iloc[0]
    ratio = pair["ratio"]
    if pair["p_adjusted"] < LEVEL:
        if pair["worse"] != lead["worse"]:
            return [Finding.REVERSED_WHEN_ADJUSTED(factors=factors, group=pair["worse"])]
        smaller = np.isfinite(ratio) and ratio < lead["ratio_low"]
        return [
            Finding.HOLDS_WHEN_ADJUSTED(factors=factors, ratio=_ratio(ratio) if smaller else None)
        ]
    if pair["verdict"] != Verdict.CONFOUNDED:
        return [Finding.CHANCE_WHEN_ADJUSTED(factors=factors)]
    if np.isnan(ratio) and comparison.share_no_level(*map(comparison.names.index, names)):
        return [Finding.PAIR_SHARES_NOTHING(other=comparison.other_factor, by=comparison.by)]
    return [Finding.PAIR_TOO_UNLIKE(factors=factors)]


def _ratio(value: float) -> Message:
    return Phrase.RATIO(ratio=value, near_one=1 <= value < 1.2)


def _ratios(pair: pd.Series) -> dict[str, Message]:
    return {
        "ratio": _ratio(pair["ratio"]),
        "low": _ratio(pair["ratio_low"]),
        "high": _ratio(pair["ratio_high"]),
    }


def _places(comparison: Comparison, worse: str, better: str) -> dict[str, Message]:
    place = _PLACES[comparison.by]
    return {"worse": place(group=worse), "better": place(group=better)}
