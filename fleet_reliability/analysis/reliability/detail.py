"""Every view of one study in one result, for the command line and its folder of files."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fleet_reliability.analysis.reliability import estimates, goodness
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result
from fleet_reliability.stats.life.classes import TooFewLivesError


@dataclass(frozen=True)
class Detail:
    """What an analyst may ask of a study."""

    percents: Sequence[float] = ()
    ages: Sequence[float] = ()
    classes: str = "10"
    trim: bool = False
    bootstrap: bool = False
    seed: int = 0

    def __post_init__(self) -> None:
        estimates.require_sensible(self.percents, self.ages)

    def views(self, study: Study) -> list[Result]:
        if study.chosen is None:
            return []
        views = [
            estimates.families(study),
            estimates.figures(study, self.percents, self.ages),
            estimates.weibull_forms(study),
            goodness.kolmogorov_tests(study, self.bootstrap, self.seed),
        ]
        try:
            classes = goodness.parse_classes(self.classes)
            views.append(goodness.class_tables(study, classes, self.trim))
        except TooFewLivesError as refusal:
            views.append(study.view(str(refusal), {}))
        return views


def joined(main: Result, views: Sequence[Result]) -> Result:
    """The views' tables after the main ones, and their summaries as notes."""
    tables, labels = dict(main.tables), dict(main.labels)
    for view in views:
        tables |= {name: table for name, table in view.tables.items() if name not in tables}
        labels = {**view.labels, **labels}
    notes = [*main.notes, *(view.summary for view in views if view.summary)]
    return replace(main, tables=tables, labels=labels, notes=notes)
