"""What is found of rates and lives."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result, table


@dataclass(frozen=True, eq=False, kw_only=True)
class Families(Result):
    fits: pd.DataFrame = table()
    parameters: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Figures(Result):
    figures: pd.DataFrame = table()
    at_ages: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class WeibullForms(Result):
    weibull: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class KolmogorovTests(Result):
    kolmogorov: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class ClassTables(Result):
    class_summary: pd.DataFrame = table()
    classes: pd.DataFrame = table()
    chi_square: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class AssumedShape(Result):
    assumed_shape: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Modes(Result):
    modes: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class TwoPopulations(Result):
    mixture: pd.DataFrame = table()


@dataclass(frozen=True, eq=False, kw_only=True)
class Groups(Result):
    groups: pd.DataFrame = table()
    pairs: pd.DataFrame = table()
    log_rank: pd.DataFrame = table()
    studies: Sequence[Study] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Reliability(Result):
    groups: Groups = field(default_factory=Groups)
    systems: pd.DataFrame = table()
    fits: pd.DataFrame = table()
    lives: pd.DataFrame = table()
    parts: pd.DataFrame = table()
    detail: tuple[Result, ...] = ()
    study: Study | None = None  # of the one item that the findings describe
    is_ranking: bool = False
    ranks_systems: bool = True  # False if too few repairs name one
