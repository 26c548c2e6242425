"""What a user can ask of this analysis."""

from dataclasses import dataclass

from fleet_reliability.analysis.options import option
from fleet_reliability.analysis.repair_quality import options as repair_quality
from fleet_reliability.errors import FleetError


@dataclass(frozen=True, kw_only=True)
class Options(repair_quality.Options):
    """Giving any figure of the model sets it by hand. The others then come from the records."""

    seed: int = option(1, "One seed gives one result.")
    cut: tuple[float, ...] = option(
        (),
        "A cut in repeats beside 0, 0.25, 0.5, 0.75 and 1. The summary tells the first.",
        metavar="SHARE",
    )
    effectiveness: float | None = option(
        None,
        "By hand: primary over all failures, from 0.02 to 1. Default: the records', else 1.",
        metavar="SHARE",
    )
    primary_gap: float | None = option(
        None,
        "By hand: mean gap between primary failures. Default: the records', else 60.",
        metavar="DAYS",
    )
    repeat_gap: float | None = option(
        None, "By hand: mean gap before a repeat. Default: the records', else 2.", metavar="DAYS"
    )
    shape: float | None = option(
        None, "By hand: the generalised gamma's p. Default: 1.", metavar="P"
    )
    power: float | None = option(
        None, "By hand: the generalised gamma's v. Default: 1.", metavar="V"
    )
    stages: int | None = option(None, "By hand: Erlang stages of a repeat's gap. Default: 1.")

    def __post_init__(self) -> None:
        if self.seed < 0:
            raise FleetError("The seed must be 0 or more.")
        for cut in self.cut:
            if not 0 <= cut <= 1:
                raise FleetError(f"A cut is a fraction from 0 to 1, such as 0.3, not {cut:g}.")

    @property
    def figures(self) -> dict[str, float | None]:
        """Those that can be set by hand, as the model names them."""
        return {
            "effectiveness": self.effectiveness,
            "mean_primary_gap": self.primary_gap,
            "mean_secondary_gap": self.repeat_gap,
            "shape": self.shape,
            "power": self.power,
            "erlang_stages": self.stages,
        }

    @property
    def by_hand(self) -> bool:
        return any(value is not None for value in self.figures.values())
