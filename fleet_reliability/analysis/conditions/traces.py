"""The stored traces as tables: variables, process checks, and environments side by side."""

from dataclasses import asdict
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.conditions import driving
from fleet_reliability.analysis.conditions.driving import Checks, Profile
from fleet_reliability.analysis.conditions.labels import LABELS
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import Result
from fleet_reliability.records.fleet import traces
from fleet_reliability.stats.conditions import variables
from fleet_reliability.stats.conditions.resampling import PARKED_AFTER, STOPPED_BELOW
from fleet_reliability.stats.conditions.samples import compare, dissimilarity
from fleet_reliability.stats.estimate import SIGNIFICANCE

_TITLE = "Driving traces"
_PAIRS_NAMED = 3
_TRACES_CHECKED = 3
_Rows = list[dict[str, Any]]
_DEFINITIONS = (
    f"A vehicle stands below {STOPPED_BELOW:g} km/h, and is parked, which is left out, after "
    f"{PARKED_AFTER / 60:g} minutes. It speeds up or brakes beyond {variables.STEADY_WITHIN:g} "
    f"m/s², and is in a curve beyond {variables.STRAIGHT_WITHIN:g}° of steering. A light load is "
    "25–50% and an overload 100–125%. Times and runs are those of one unbroken spell; a stop or "
    "bend that falls between two samples is missed, and makes the spell around it longer."
)
_EFFECTIVE_SIZE = (
    "Neighbouring samples are alike, so intervals and tests use the effective number of samples. "
    "They hold for the driving that was logged: other days, drivers or routes may differ more."
)


def describe_traces(history: History, also_check: int | None = None) -> Result:
    """The filters do not apply: a trace belongs to an environment, not to a period or a model.

    All traces go into the variables. The process checks are made on each environment's longest
    few, and on the trace whose id is `also_check`.
    """
    with history.db.read():
        entries = traces.entries(history.db).sort_values("environment", kind="stable")
        if entries.empty:
            return Result(_TITLE, "No driving traces have been imported.")
        profiles = {
            str(environment): driving.profile(history.db, own)
            for environment, own in entries.groupby("environment")
        }
        rank = entries.groupby("environment")["samples"].rank(method="first", ascending=False)
        checked = entries[(rank <= _TRACES_CHECKED) | (entries.index == also_check)]
        names = zip(checked["environment"], checked["trace"], strict=True)
        checks = dict(zip(names, driving.checks(history.db, checked), strict=True))
    extents = pd.concat(
        pd.DataFrame.from_dict(profile.extents, orient="index") for profile in profiles.values()
    )
    tables = {"traces": entries.drop(columns="size").join(extents).astype({"synthetic": bool})}
    tables |= _variable_tables(profiles) | _process_tables(checks) | _comparison_tables(profiles)
    synthetic = entries["synthetic"].astype(bool)
    return Result(
        _TITLE,
        _summary(tables, len(profiles)),
        tables,
        _notes(tables),
        scope="Synthetic traces" if synthetic.any() else "",
        labels=LABELS,
        details={"profiles": profiles, "checks": checks, "environments": history.environments},
    )


def _variable_tables(profiles: dict[str, Profile]) -> dict[str, pd.DataFrame]:
    described: _Rows = []
    fitted: _Rows = []
    for environment, profile in profiles.items():
        for name, sample in profile.samples.items():
            whose, fits = {"environment": environment, "variable": name}, profile.fits[name]
            low, high = sample.interval
            described.append(
                whose
                | {"unit": variables.UNITS[name], "mean": sample.mean, "low": low, "high": high}
                | {"sd": sample.sd, "count": sample.count, "effective_count": round(sample.size)}
                | {"family": fits[0].family if fits else None}
            )
            columns = ("family", "parameters", "zero_share", "distance")
            fitted += [whose | {column: getattr(fit, column) for column in columns} for fit in fits]
    return {"variables": pd.DataFrame(described), "distributions": pd.DataFrame(fitted)}


def _process_tables(checks: dict[tuple[str, str], Checks]) -> dict[str, pd.DataFrame]:
    rows: dict[str, _Rows] = {"stationarity": [], "autocorrelation": [], "channel_correlations": []}
    for (environment, trace), found in checks.items():
        whose = {"environment": environment, "trace": trace}
        rows["stationarity"] += [
            whose | {"channel": channel} | asdict(test) | {"stationary": test.stationary}
            for channel, test in found.stationarity.items()
            if test
        ]
        rows["autocorrelation"] += [
            whose
            | {"channel": channel, "a": fit.share, "b": fit.damping, "c": fit.frequency}
            | {"d": fit.decay, "agreement": fit.agreement, "decays": fit.decays}
            for channel, fit in found.autocorrelation.items()
            if fit
        ]
        rows["channel_correlations"] += [
            whose
            | {"first": first, "second": second, "correlation": tie.coefficient}
            | {"effective_count": round(tie.size), "p_value": tie.p_value}
            for (first, second), tie in found.correlations.items()
            if tie
        ]
    return {name: pd.DataFrame(each) for name, each in rows.items()}


def _comparison_tables(profiles: dict[str, Profile]) -> dict[str, pd.DataFrame]:
    differences: _Rows = []
    pairs: _Rows = []
    for first, second in combinations(profiles, 2):
        one, other = profiles[first].samples, profiles[second].samples
        tests = {name: compare(one[name], other[name]) for name in one if name in other}
        pair = {"first": first, "second": second}
        differences += [
            pair
            | {"variable": name, "first_mean": one[name].mean, "second_mean": other[name].mean}
            | asdict(test)
            | {"rejected": test.rejections}
            for name, test in tests.items()
        ]
        rejected = sum(test.rejections for test in tests.values())
        eta = dissimilarity(rejected, 2 * len(tests))
        pairs.append(
            pair | {"rejected": rejected, "tests": 2 * len(tests), "eta": eta, "differ": eta > 1}
        )
    return {"differences": pd.DataFrame(differences), "dissimilarity": pd.DataFrame(pairs)}


def _summary(tables: dict[str, pd.DataFrame], environments: int) -> str:
    stored, pairs = tables["traces"], tables["dissimilarity"]
    kind = "synthetic trace" if stored["synthetic"].all() else "trace"
    extent = (
        f"{wording.about(stored['hours'].sum(), 2)} hours of driving in "
        f"{wording.count(len(stored), kind)} from {wording.count(environments, 'environment')}."
    )
    if pairs.empty:
        return f"{extent} Import a trace from another environment to compare the two."
    differing = pairs[pairs["differ"]].sort_values("eta", ascending=False)
    if differing.empty:
        some = " Single variables may still differ." if pairs["rejected"].any() else ""
        return f"{extent} They do not show that any two environments differ overall.{some}"
    named = "; ".join(
        f"{row.first} and {row.second} ({row.rejected} of {row.tests} tests)"
        for row in differing.head(_PAIRS_NAMED).itertuples()
    )
    if len(pairs) == 1:
        return f"{extent} Driving differs between {named}."
    most = ", most of all" if len(differing) > _PAIRS_NAMED else ":"
    return f"{extent} Driving differs in {len(differing)} of {len(pairs)} pairs{most} {named}."


def _notes(tables: dict[str, pd.DataFrame]) -> list[str]:
    notes = [_DEFINITIONS, _EFFECTIVE_SIZE]
    stored, runs, fading = tables["traces"], tables["stationarity"], tables["autocorrelation"]
    if len(tables["dissimilarity"]):
        notes.append(
            f"η is the number of tests that reject at {SIGNIFICANCE:.0%} over the number that do "
            "not; above 1 two environments differ. It grows with the length of the traces."
        )
    if stored["environment"].value_counts().max() > _TRACES_CHECKED:
        notes.append(
            f"Stationarity and correlations are listed for the {_TRACES_CHECKED} longest traces of "
            "each environment. The Conditions page gives them for any trace that you pick."
        )
    if stored["step"].nunique() > 1:
        notes.append(
            "The traces were logged at different rates. A slower log misses short stops and sharp "
            "braking, which can make like environments look different."
        )
    if len(runs) and (drifting := int(np.sum(~runs["stationary"]))):
        notes.append(
            f"{drifting} of {len(runs)} channels fail the stationarity test; up to 1 in 20 would "
            "by chance. The mean of such a channel depends on when it was logged."
        )
    if len(fading) and (lasting := int(np.sum(~fading["decays"]))):
        notes.append(
            f"In {lasting} of {len(fading)} channels the autocorrelation does not die away, so "
            "one trace may not stand for the environment. Log for longer."
        )
    return notes
