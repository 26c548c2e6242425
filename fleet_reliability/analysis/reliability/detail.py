"""The analyst's tables of one study."""

from collections.abc import Sequence

from fleet_reliability.analysis.reliability import estimates, goodness, populations
from fleet_reliability.analysis.reliability.messages import Finding
from fleet_reliability.analysis.reliability.options import FitOptions
from fleet_reliability.analysis.reliability.results import AssumedShape, Modes, TwoPopulations
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result
from fleet_reliability.text.messages import Message, together

_HEADLINES = (AssumedShape, Modes, TwoPopulations)
_OF_ONE_CURVE = (
    *(Finding.EARLY, Finding.EARLY_AFTER_REPAIR, Finding.RANDOM, Finding.RANDOM_AFTER_REPAIR),
    *(Finding.WEAR_OUT, Finding.UNCLEAR, Finding.B10, Finding.MEDIAN),
)


def in_detail(study: Study, options: FitOptions) -> tuple[Result, ...]:
    assumed = populations.assumed_shape(study, options.shape) if options.shape else None
    if study.chosen is None:
        return (assumed,) if assumed else ()
    classes = goodness.parse_classes(options.classes)
    return (
        estimates.families(study),
        estimates.figures(study, options.percent, options.at),
        estimates.weibull_forms(study),
        goodness.kolmogorov_tests(study, options.bootstrap, options.seed),
        goodness.class_tables(study, classes, options.trim_limit),
        *filter(None, [assumed, populations.by_mode(study), populations.mixture(study)]),
    )


def with_headlines(said: Sequence[Message], detail: Sequence[Result]) -> list[Message]:
    """Adds what says more than one curve can. Two populations overrule that curve's reading."""
    if any(isinstance(part, TwoPopulations) for part in detail):
        said = [each for each in said if each.code not in _OF_ONE_CURVE]
    headlines = (part.findings for part in detail if isinstance(part, _HEADLINES))
    return [*said, *(each for findings in headlines for each in findings)]


def captions(detail: Sequence[Result]) -> list[Message]:
    """How to read each table."""
    return [
        together(part.notes if isinstance(part, _HEADLINES) else part.findings) for part in detail
    ]
