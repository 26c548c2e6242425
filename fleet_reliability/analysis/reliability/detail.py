"""The analyst's tables of one study."""

from fleet_reliability.analysis.reliability import estimates, goodness
from fleet_reliability.analysis.reliability.options import FitOptions
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result


def in_detail(study: Study, options: FitOptions) -> tuple[Result, ...]:
    if study.chosen is None:
        return ()
    return (
        estimates.families(study),
        estimates.figures(study, options.percent, options.at),
        estimates.weibull_forms(study),
        goodness.kolmogorov_tests(study, options.bootstrap, options.seed),
        goodness.class_tables(study, goodness.parse_classes(options.classes), options.trim),
    )
