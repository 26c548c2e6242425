"""What the mechanics write on the synthetic cards: parts, causes, remedies and costs."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fleet_reliability.demo import descriptions, study
from fleet_reliability.records.fields import (
    ACCIDENT,
    CAUSES,
    CORRECTIVE,
    KINDS,
    OVERHAUL,
    PREVENTIVE,
)

_PARTS = [part for system in study.SYSTEMS for part in system.parts]
_PART_COUNT = np.array([len(system.parts) for system in study.SYSTEMS])
_FIRST_PART = np.cumsum(_PART_COUNT) - _PART_COUNT
_SYSTEM_OF_PART = np.repeat(np.arange(len(study.SYSTEMS)), _PART_COUNT)
_WEAK_LINK_SHARE = 0.45
_OTHER_WORK = {
    PREVENTIVE: ("", 85.0),
    OVERHAUL: ("Engine overhaul", 7500.0),
    ACCIDENT: ("Collision damage", 700.0),
}
# The chances of each of CAUSES: for a random failure, for wear-out, and for a repeat.
_CAUSE_CHANCES = np.array(
    [
        (0.42, 0.02, 0.14, 0.20, 0.12, 0.10),
        (0.82, 0.01, 0.08, 0.05, 0.02, 0.02),
        (0.05, 0.68, 0.03, 0.04, 0.16, 0.04),
    ]
)


def texts(labels: Sequence[str], codes: ArrayLike) -> pd.api.extensions.ExtensionArray:
    """The label of each code, missing for -1, without a Python string for every row."""
    return pd.array(labels, dtype="str").take(np.asarray(codes), allow_fill=True)


def _weak_link(system: np.ndarray, depot: np.ndarray) -> np.ndarray:
    return _FIRST_PART[system] + depot % _PART_COUNT[system]


def weak_links() -> pd.DataFrame:
    """The part that fails most, by system and depot."""
    systems = np.arange(len(study.SYSTEMS))
    return pd.DataFrame(
        {
            name: texts(_PARTS, _weak_link(systems, np.array(depot)))
            for depot, name in enumerate(study.DEPOTS.values())
        },
        index=list(study.SYSTEM_NAMES),
    )


def write_up(
    rng: np.random.Generator, jobs: pd.DataFrame, depot: np.ndarray, done: np.ndarray
) -> dict[str, Any]:
    """The card fields that describe each job. Hours and costs are known only once it is done."""
    system, kind, repeat = (jobs[column].to_numpy() for column in ("system", "kind", "repeat"))
    count, failure = len(jobs), kind == CORRECTIVE
    part = _draw_parts(rng, jobs, depot)
    replaced = failure & (rng.random(count) < 0.85)
    quantity = np.array([study.SET_SIZES.get(name, 1) for name in _PARTS], dtype=float)[part]

    price = np.array([each.parts_cost for each in study.SYSTEMS])[_SYSTEM_OF_PART]
    price = (price * rng.uniform(0.5, 1.5, len(_PARTS)))[part] * np.where(replaced, 1, 0.1)
    written, description = descriptions.of_repairs(), part * descriptions.WAYS
    for other_kind, (words, cost) in _OTHER_WORK.items():
        price[kind == other_kind], description[kind == other_kind] = cost, len(written)
        written += [words] * descriptions.WAYS if words else descriptions.of_services()

    wears = np.array([each.shape > 1 for each in study.SYSTEMS])[system]
    limits = _CAUSE_CHANCES.cumsum(axis=1)[:, :-1][np.where(repeat, 2, wears)]
    cause = (rng.random(count)[:, None] > limits).sum(axis=1)
    labour = np.where(done, jobs["labour_hours"], np.nan)
    return {
        "system": texts(study.SYSTEM_NAMES, system),
        "part": texts(_PARTS, np.where(replaced, part, -1)),
        "quantity": np.where(replaced, quantity, np.nan),
        "kind": texts(KINDS, kind),
        "failure_mode": texts(
            [each.failure_mode for each in study.SYSTEMS], np.where(failure, system, -1)
        ),
        "cause": texts(CAUSES, np.where(failure & done & (rng.random(count) < 0.93), cause, -1)),
        "remedy": texts(("Repaired", "Replaced"), np.where(failure & done, replaced, -1)),
        "labour_hours": labour,
        "labour_cost": labour * study.LABOUR_RATE,
        "parts_cost": np.where(done, np.round(price * rng.lognormal(0, 0.12, count), 2), np.nan),
        "description": texts(written, description + descriptions.ways(count)),
    }


def _draw_parts(rng: np.random.Generator, jobs: pd.DataFrame, depot: np.ndarray) -> np.ndarray:
    system = jobs["system"].to_numpy()
    part = np.where(
        rng.random(len(jobs)) < _WEAK_LINK_SHARE,
        _weak_link(system, depot),
        _FIRST_PART[system] + rng.integers(_PART_COUNT[system]),
    )
    # A repeat is the same part again.
    first_time = pd.Series(part).mask(jobs["repeat"])
    stream = jobs["bus"].to_numpy() * len(study.SYSTEMS) + system
    return first_time.groupby(stream).ffill().to_numpy(dtype=np.int64)
