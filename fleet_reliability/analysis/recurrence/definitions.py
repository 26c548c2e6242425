"""The indicators of a repairable vehicle: name, title, kind of unit and definition."""

from typing import NamedTuple


class Indicator(NamedTuple):
    title: str
    unit: str  # "run", "rate", "h", "money", "%" or none
    definition: str


_FITTED = "While some runs go on it is a Weibull mean, given once half would have ended."


def _visit(name: str, visit: str, time: str, which: str) -> dict[str, Indicator]:
    return {
        f"{name}_hours": Indicator(
            time, "h", f"The mean time off the road {which}. A system has its cards' share of it."
        ),
        f"{name}_median_hours": Indicator(
            f"Median {visit} time", "h", f"Half of the {visit}s are over by then: G(t) = 0.5."
        ),
        f"{name}_p90_hours": Indicator(
            f"Long {visit} time", "h", f"Nine in ten {visit}s are over by then: G(t) = 0.9."
        ),
        f"{name}_labour_hours": Indicator(
            f"Labour of a {visit}", "h", f"Mean labour hours, over the {visit}s that have them."
        ),
        f"{name}_parts_cost": Indicator(
            f"Parts cost of a {visit}", "money", f"The mean over the {visit}s that have one."
        ),
        f"{name}_labour_cost": Indicator(
            f"Labour cost of a {visit}", "money", f"The mean over the {visit}s that have one."
        ),
    }


INDICATORS = {
    "failures": Indicator(
        "Failures in rates", "", "Visits with a corrective card that follow some recorded running."
    ),
    "intensity": Indicator(
        "Failure intensity z",
        "rate",
        "Failures over running. The interval allows for unequal vehicles.",
    ),
    "mtbf": Indicator(
        "MTBF",
        "run",
        "Running over failures: the mean run between repairs, 1/z. Its limits allow for unequal "
        "vehicles, so they can be wider than the Poisson limits of the Reliability page.",
    ),
    "mttf": Indicator("MTTF", "run", f"From new to the first failure. {_FITTED}"),
    "after_replacement": Indicator(
        "Life after a replacement",
        "run",
        f"From an overhaul, or a card marked as renewed, to the next failure. {_FITTED}",
    ),
    "to_first_overhaul": Indicator(
        "Run to the first overhaul", "run", f"On vehicles seen from new. {_FITTED}"
    ),
    "between_services": Indicator(
        "Run between services", "run", "Running over the visits with a preventive card."
    ),
    **_visit("repair", "repair", "MTTR", "for a failure"),
    **_visit("service", "service", "Mean service time", "for planned work alone"),
    "downtime_share": Indicator("Share of downtime", "%", "Its part of all the time off the road."),
    "availability": Indicator(
        "Steady availability A",
        "%",
        "T0 / (T0 + U0), the limit of A(t): T0 is the up-time per failure and U0 the MTTR.",
    ),
    "operational_availability": Indicator(
        "Operational availability",
        "%",
        "Up-time over itself plus unplanned downtime, for failures and accidents: TZ / (TZ + TN).",
    ),
    "real_availability": Indicator(
        "Real availability", "%", "The same with planned downtime too: TZ / (TZ + TN + TO)."
    ),
}
