"""The stored traces as tables: variables, process checks, and environments side by side."""

from dataclasses import asdict, replace
from itertools import combinations
from typing import Any

import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.conditions import driving
from fleet_reliability.analysis.conditions.messages import Finding, Note, Phrase
from fleet_reliability.analysis.conditions.results import Driving
from fleet_reliability.analysis.history import History
from fleet_reliability.records.fleet import traces
from fleet_reliability.stats.conditions import variables
from fleet_reliability.stats.conditions.resampling import PARKED_AFTER, STOPPED_BELOW
from fleet_reliability.stats.conditions.samples import compare, dissimilarity
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.text.messages import Message
from fleet_reliability.text.tables import Context

_PAIRS_NAMED = 3
_TRACES_CHECKED = 3
_Rows = list[dict[str, Any]]


def describe_traces(history: History, also_check: int | None = None) -> Driving:
    """Describe all traces. They belong to environments, so the period and model do not apply.

    All traces go into the variables. The process checks are made on each environment's longest
    few, and on the trace whose id is `also_check`.
    """
    with history.db.read():
        entries = traces.entries(history.db).sort_values("environment", kind="stable")
        if entries.empty:
            return Driving(findings=[Finding.NO_TRACES()])
        profiles = {
            str(environment): driving.profile(history, own)
            for environment, own in entries.groupby("environment")
        }
        rank = entries.groupby("environment")["samples"].rank(method="first", ascending=False)
        checked = entries[(rank <= _TRACES_CHECKED) | (entries.index == also_check)]
        names = zip(checked["environment"], checked["trace"], strict=True)
        checks = dict(zip(names, driving.checks(history, checked), strict=True))
    extents = pd.concat(
        pd.DataFrame.from_dict(profile.extents, orient="index") for profile in profiles.values()
    )
    stored = entries.drop(columns="size").join(extents).astype({"synthetic": bool})
    context = Context(environments=history.environments)
    found = Driving(
        context=context.narrowed(stored["synthetic"].any() and Phrase.SYNTHETIC()),
        traces=stored,
        profiles=profiles,
        checks=checks,
    )
    found = _with_comparisons(_with_checks(_with_variables(found)))
    return replace(found, findings=_findings(found), notes=_notes(found))


def _with_variables(found: Driving) -> Driving:
    described: _Rows = []
    fitted: _Rows = []
    for environment, profile in found.profiles.items():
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
    return replace(found, variables=pd.DataFrame(described), distributions=pd.DataFrame(fitted))


def _with_checks(found: Driving) -> Driving:
    runs: _Rows = []
    decays: _Rows = []
    ties: _Rows = []
    for (environment, trace), checks in found.checks.items():
        whose = {"environment": environment, "trace": trace}
        runs += [
            whose | {"channel": channel} | asdict(test) | {"stationary": test.stationary}
            for channel, test in checks.stationarity.items()
            if test
        ]
        decays += [
            whose
            | {"channel": channel, "a": fit.share, "b": fit.damping, "c": fit.frequency}
            | {"d": fit.decay, "agreement": fit.agreement, "decays": fit.decays}
            for channel, fit in checks.autocorrelation.items()
            if fit
        ]
        ties += [
            whose
            | {"first": first, "second": second, "correlation": tie.coefficient}
            | {"effective_count": round(tie.size), "p_value": tie.p_value}
            for (first, second), tie in checks.correlations.items()
            if tie
        ]
    return replace(
        found,
        stationarity=pd.DataFrame(runs),
        autocorrelation=pd.DataFrame(decays),
        channel_correlations=pd.DataFrame(ties),
    )


def _with_comparisons(found: Driving) -> Driving:
    differences: _Rows = []
    pairs: _Rows = []
    for first, second in combinations(found.profiles, 2):
        one, other = found.profiles[first].samples, found.profiles[second].samples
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
    return replace(found, differences=pd.DataFrame(differences), dissimilarity=pd.DataFrame(pairs))


def _findings(found: Driving) -> list[Message]:
    stored, pairs = found.traces, found.dissimilarity
    extent = Finding.TRACES(
        hours=stored["hours"].sum(),
        traces=len(stored),
        synthetic=stored["synthetic"].all(),
        environments=len(found.profiles),
    )
    if pairs.empty:
        return [extent, Finding.ONE_ENVIRONMENT()]
    differing = pairs[pairs["differ"]].sort_values("eta", ascending=False)
    if differing.empty:
        some = [Finding.VARIABLES_MAY_DIFFER()] if pairs["rejected"].any() else []
        return [extent, Finding.DRIVING_ALIKE(), *some]
    first = [
        Phrase.PAIR(first=row.first, second=row.second, rejected=row.rejected, tests=row.tests)
        for row in each_row(differing.head(_PAIRS_NAMED))
    ]
    if len(pairs) == 1:
        return [extent, Finding.PAIR_DIFFERS(pair=first[0])]
    more = len(differing) > _PAIRS_NAMED
    return [
        extent,
        Finding.PAIRS_DIFFER(count=len(differing), pairs=len(pairs), more=more, first=first),
    ]


def _notes(found: Driving) -> list[Message]:
    definitions = Note.ON_VARIABLES(
        stopped=STOPPED_BELOW,
        parked=PARKED_AFTER / 60,
        steady=variables.STEADY_WITHIN,
        straight=variables.STRAIGHT_WITHIN,
    )
    notes = [definitions, Note.ON_EFFECTIVE_SIZE()]
    stored, runs, fading = found.traces, found.stationarity, found.autocorrelation
    if len(found.dissimilarity):
        notes.append(Note.ON_DISSIMILARITY(level=SIGNIFICANCE))
    if stored["environment"].value_counts().max() > _TRACES_CHECKED:
        notes.append(Note.LONGEST_TRACES_ONLY(count=_TRACES_CHECKED))
    if stored["step"].nunique() > 1:
        notes.append(Note.UNEQUAL_RATES())
    if len(runs) and (drifting := (~runs["stationary"]).sum()):
        notes.append(Note.NOT_STATIONARY(count=drifting, channels=len(runs)))
    if len(fading) and (lasting := (~fading["decays"]).sum()):
        notes.append(Note.NOT_DECAYING(count=lasting, channels=len(fading)))
    return notes
