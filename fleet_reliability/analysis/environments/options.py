"""What a user can ask of this analysis."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from fleet_reliability.analysis import options as base
from fleet_reliability.analysis.common.cells import check_cap
from fleet_reliability.analysis.common.grouping import By
from fleet_reliability.analysis.common.narrowing import PartOptions
from fleet_reliability.analysis.options import option
from fleet_reliability.errors import FleetError


class Basis(StrEnum):
    EXPOSURE = "exposure"
    FITTED = "fitted"


class View(Enum):
    """The closer looks, which follow the comparison itself."""

    COEFFICIENTS = auto()
    ADJUSTED = auto()
    DUTY = auto()
    WEAK_LINKS = auto()
    SURVIVAL = auto()


@dataclass(frozen=True, kw_only=True)
class Options(PartOptions):
    by: By = option(By.ENVIRONMENT, "What to compare. A year is that of entering service.")
    cap: float | None = option(
        None,
        "The run to overhaul, in the unit of the results. No MTBF counts for more.",
        metavar="N",
    )
    basis: Basis = option(
        Basis.EXPOSURE, "Exposure per failure, or the mean of each cell's best-fitting family."
    )
    adjust: bool = option(
        False, "Allow for model and age; between any other groups, for environment and age."
    )
    reference: str | None = option(None, "The group that coefficients refer to.", metavar="NAME")
    duty: tuple[base.Named, ...] = option(
        (),
        "A group's share of a mixed duty, in place of the fleet's own mix.",
        metavar="NAME=SHARE",
    )
    view: tuple[View, ...] | None = None

    def __post_init__(self) -> None:
        check_cap(self.cap)
        if self.adjust and self.basis == Basis.FITTED:
            raise FleetError("The adjustment works on exposure per failure, not on fitted means.")

    @property
    def views(self) -> tuple[View, ...]:
        """A system, a reference or a duty asks for all of them."""
        if self.view is not None:
            return self.view
        return tuple(View) if self.system or self.reference or self.duty else (View.WEAK_LINKS,)
