"""The analyst's tables of one study."""

from collections.abc import Sequence

from fleet_reliability.analysis.reliability import estimates, goodness, populations
from fleet_reliability.analysis.reliability.options import FitOptions
from fleet_reliability.analysis.reliability.results import AssumedShape, Modes, TwoPopulations
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result
from fleet_reliability.text.messages import Message, together

_HEADLINES = (AssumedShape, Modes, TwoPopulations)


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


def headlines(detail: Sequence[Result]) -> list[Message]:
    """What belongs in the summary, as it says more than one curve can."""
    return [each for part in detail if isinstance(part, _HEADLINES) for each in part.findings]


def captions(detail: Sequence[Result]) -> list[Message]:
    """How to read each table."""
    return [
        together(part.notes if isinstance(part, _HEADLINES) else part.findings) for part in detail
    ]
