"""Every column's label, kind, unit and digits, for pages, the terminal and reports alike.

A column of names, dates or counts needs no entry if its name reads well as its heading.
"""

from dataclasses import dataclass
from enum import Enum, auto

LEVEL = "95%"  # in a label, it stands for the level that the result has


class Kind(Enum):
    PLAIN = auto()
    SHARE = auto()  # stored as a fraction, shown as a percentage
    P_VALUE = auto()
    IDENTIFIER = auto()  # a number that names a record, and takes no thousands marks


class Unit(Enum):
    """Units that depend on the fleet or on the chosen axis."""

    USE = auto()  # km, miles, engine hours or days
    PER_USE = auto()
    PER_THOUSAND = auto()
    DISTANCE = auto()  # also when the axis is days
    MONEY = auto()
    MONEY_PER_USE = auto()
    PER_HUNDRED = auto()


@dataclass(frozen=True)
class Column:
    label: str
    unit: Unit | str = ""
    kind: Kind = Kind.PLAIN
    digits: int = 4  # significant ones
    is_limit: bool = False  # an end of the interval of the column before it


def lookup(name: str, table: str = "") -> Column:
    if _HEADED_BY_USERS.get(table, name) != name:
        return Column(name)
    found = IN_TABLE.get(table, {}).get(name) or COLUMNS.get(name)
    return found or Column((name[:1].upper() + name[1:]).replace("_", " "))


def _share(label: str) -> Column:
    return Column(label, kind=Kind.SHARE, digits=3)


def _each(
    labels: dict[str, str], unit: Unit | str = "", kind: Kind = Kind.PLAIN
) -> dict[str, Column]:
    make = _share if kind is Kind.SHARE else lambda label: Column(label, unit, kind)
    return {name: make(label) for name, label in labels.items()}


def _intervals(names: str, level: int = 95, kind: Kind = Kind.PLAIN) -> dict[str, Column]:
    """Each name's `_low` and `_high`."""
    digits = 3 if kind is Kind.SHARE else 4
    return {
        f"{name}_{end}": Column(f"{level}% {word}", "", kind, digits, is_limit=True)
        for name in names.split()
        for end, word in (("low", "from"), ("high", "to"))
    }


_OF_USE = {
    "adjusted": "Adjusted",
    "age": "Age",
    "age_from": "From age",
    "age_to": "To age",
    "after_replacement": "Life after a replacement",
    "at_age": "R and hazard at age",
    "b10": "B10",
    "median": "Median life",
    "baseline_error": "Error of the plain average",
    "best_age": "Replace at",
    "between_road_calls": "Run between breakdowns on the road",
    "to_retirement": "Run to retirement",
    "between_services": "Run between services",
    "exposure": "Exposure",
    "fitted_life": "Fitted life",
    "fitted_mean": "Fitted mean",
    "leave_one_out_error": "Leave-one-out error",
    "left_out_life": "Predicted when left out",
    "life": "Predicted MTBF",
    "lower": "From",
    "maximum": "Longest",
    "mean": "Mean life",
    "mtbf": "MTBF",
    "mtbf_k": "MTBF k",
    "mttf": "MTTF",
    "run": "Run",
    "run_to_failure": "From new to failure k",
    "scale": "Scale",
    "sd": "Standard deviation",
    "since_first_record": "Since the first record",
    "since_renewal": "Since new or the last repair",
    "since_repair": "Run since repair",
    "to_first_overhaul": "Run to the first overhaul",
    "upper": "To",
    "use": "Expected use",
}
_HOURS = {
    "bay_hours": "In a bay",
    "capacity": "Capacity",
    "compared_downtime_hours": "Their downtime",
    "compared_labour_hours": "Their labour",
    "downtime_hours": "Downtime",
    "repair_downtime": "Repair downtime",
    "downtime_hours_saved": "Downtime saved a year",
    "downtime_opening_hours": "In opening hours",
    "excess_hours": "Excess downtime a year",
    "vehicle_hours": "Observed",
    "from_hours": "From",
    "labour_hours": "Labour",
    "labour_hours_saved": "Labour saved a year",
    "lost_hours": "Lost",
    "maximum_hours": "Maximum",
    "mean_hours": "Mean",
    "mean_labour_hours": "Mean labour",
    "median_hours": "Median",
    "mttr_hours": "MTTR",
    "opening_hours": "In opening hours",
    "p90_hours": "9 in 10 within",
    "planned_hours": "Planned",
    "queue_hours": "Queue",
    "repair_hours": "MTTR",
    "repair_labour_hours": "Labour of a repair",
    "repair_median_hours": "Median repair time",
    "repair_p90_hours": "Long repair time",
    "sd_hours": "Standard deviation",
    "service_hours": "Mean service time",
    "service_labour_hours": "Labour of a service",
    "service_median_hours": "Median service time",
    "service_p90_hours": "Long service time",
    "to_hours": "Below",
    "unplanned_hours": "Unplanned",
    "unrecorded_hours": "No status history",
    "up_hours": "Up-time",
    "waiting_for_approval_hours": "Waiting for approval",
    "waiting_for_parts_hours": "Waiting for parts",
    "work_hours": "Work",
}
_MONEY = {
    "annual_cost": "Cost a year",
    "at_stake": "At stake a year",
    "budget": "Budget",
    "cost_in_rates": "Cost in rates",
    "excess": "Dearer than replacing by",
    "labour_cost": "Labour",
    "last_12_months": "Last 12 months",
    "off_road_cost": "Time off the road",
    "outlay": "Outlay",
    "parts_cost": "Parts",
    "purchase_price": "Purchase price",
    "resale_value": "Resale value",
    "running_cost": "Running cost a year",
    "spent": "Spent",
    "year_end": "By the year's end",
    "cost": "Cost",
    "repair_cost": "Repair cost",
    "cost_per_repair": "Cost per repair",
    "cost_per_vehicle": "Cost per vehicle",
    "cost_saved": "Money saved a year",
    "failure_cost": "Failure cost",
    "mean_cost": "Mean cost",
    "mean_labour_cost": "Mean labour cost",
    "mean_parts_cost": "Mean parts cost",
    "planned_cost": "Planned cost",
    "repair_labour_cost": "Labour cost of a repair",
    "repair_parts_cost": "Parts cost of a repair",
    "service_labour_cost": "Labour cost of a service",
    "service_parts_cost": "Parts cost of a service",
    "stock_value": "Value",
}
_SHARES = {
    "availability": "Steady availability A",
    "avoidable_share": "Repeats beyond chance",
    "chance": "Chance",
    "change": "Change",
    "closed_share": "While closed",
    "compliance": "On time",
    "coverage": "In range",
    "downtime_share": "Share of downtime",
    "effectiveness": "Unadjusted",
    "effectiveness_adjusted": "Repairs that hold",
    "effectiveness_one_rate": "With one rate for all",
    "failure_share": "Share of failures",
    "precision": "Precision asked for",
    "estimated_precision": "Expected to be right",
    "known": "Records that have it",
    "recent_known": "Recent records that have it",
    "labour_share": "Labour share",
    "largest_difference": "Largest difference of the curves",
    "left_out": "Left out after it",
    "load": "Load",
    "load_high": "Load at most",
    "observed_effectiveness": "Effectiveness, observed",
    "observed_in_window": "Failed within the window, observed",
    "observed_reliability": "Observed R",
    "occupancy": "Bay occupancy",
    "operational_availability": "Operational availability",
    "planned_labour_share": "Planned labour",
    "primary_share": "Of primary",
    "real_availability": "Real availability",
    "reduction": "Cut",
    "reliability": "Working, R",
    "repeat_rate": "Repeat rate",
    "saving": "Saving",
    "saving_chance": "Chance of a saving",
    "secondary_share": "Of secondary",
    "series_reliability": "Π R(t)",
    "share": "Share",
    "share_done": "Over by then",
    "simulated": "Simulated",
    "simulated_effectiveness": "Simulated",
    "simulated_in_window": "Simulated",
    "suffices": "Chance it suffices",
    "support": "Support",
    "unreliability": "Failed, Q",
    "used": "Interval used",
    "zero_share": "At zero",
}
_P_VALUES = {
    "mean_p_value": "p for the means",
    "p_adjusted": "Adjusted p",
    "p_all_systems": "p over all systems",
    "p_distribution": "p, distributions",
    "p_mean": "p, means",
    "p_value": "p",
}
_WITHOUT_UNIT = {
    "active": "In service",
    "age_years": "Age in years",
    "excess_failures": "Excess failures a year",
    "extra": "Excess a year",
    "fuel_index": "Adaptation, fuel",
    "fuel_ratio": "Fuel, times its like",
    "mean_off_road": "Off the road, on average",
    "most_off_road": "At most",
    "oil_index": "Adaptation, oil",
    "oil_ratio": "Oil, times its like",
    "oldest_years": "Seen to age",
    "spares": "Spare vehicles needed",
    "use_index": "Adaptation, distance",
    "years": "Economic life in years",
    "agreement": "Fit (r)",
    "aicc": "AICc",
    "aicc_gap": "Above the least",
    "aliases": "Other spellings",
    "at_risk": "Vehicles seen",
    "b10_ratio": "B10 ratio",
    "bic_gain": "Gain in BIC",
    "road_calls": "On the road",
    "fitted": "Number fitted",
    "beta": "β",
    "beta_unit": "Step of t",
    "beyond_chance": "Repeats beyond chance",
    "break_even": "Pays if failure costs (× planned)",
    "chi_square": "χ²",
    "compared_visits": "Visits with both",
    "correction": "Correction k",
    "covered": "In range",
    "critical_value": "Critical at 5%",
    "cv": "Coefficient of variation",
    "days_between": "Days between failures",
    "differs": "Beyond chance",
    "distance": "Kolmogorov distance D",
    "downtime_visits": "Visits by downtime",
    "eta": "η",
    "expected_exponential": "Exponential expects",
    "expected_failures": "Expected if alike",
    "expected_normal": "Normal expects",
    "f_statistic": "F",
    "failures_recorded": "Recorded",
    "failures_saved": "Failures saved a year",
    "hazard_coefficient": "α/β",
    "in_bay": "Mean in a bay",
    "instability": "δ",
    "intervals_apart": "Study's test: different",
    "k": "Weight K",
    "labour_visits": "Visits by labour",
    "lambda": "λ",
    "later_lives": "Later lives over earlier",
    "log_likelihood": "Log-likelihood",
    "mcf": "Per vehicle so far",
    "merged_classes": "Classes after merging",
    "mtbf_k_completed": "As published",
    "mttr_high": "MTTR, 95% to",
    "mttr_low": "MTTR, 95% from",
    "naive": "Period before",
    "naive_error": "Error of 'period before'",
    "observed_days": "Days between failures, observed",
    "old_odometer": "Old meter showed",
    "opened_at": "Opened",
    "power": "Power v",
    "primary_gap": "Days between primaries",
    "problem": "Problem vehicle",
    "q": "Repair factor q",
    "r2": "R²",
    "r_squared": "R²",
    "ratio": "Times expected",
    "read_on": "Date",
    "registration": "Plate",
    "renewal": "Expected, H(t)",
    "repeat_gap": "Days before a repeat",
    "run_to_failure_completed": "From new, as published",
    "se": "Standard error",
    "series": "Systems in series",
    "series_count": "Σ H(t)",
    "shape": "Weibull shape",
    "simulated_days": "Simulated",
    "stages": "Erlang stages",
    "statistic": "Score (above 0: faster)",
    "thin": "Thin data",
    "trend": "Doubtful: trend",
    "unknown_visits": "Of unknown length",
    "uses": "Times used",
    "with_repair_time": "H(t) with repair time",
    "within_published_limit": "Within the study's limit",
    "without_repair_time": "H(t) without repair time",
}
_IDENTIFIERS = {
    "card": "Card",
    "card_id": "Card",
    "order_id": "Order",
    "same_as": "Same as card",
    "calendar_year": "Year",
    "decision_id": "Number",
}

COLUMNS: dict[str, Column] = {
    **_each(_OF_USE, Unit.USE),
    **_each(_HOURS, "h"),
    **_each(_MONEY, Unit.MONEY),
    **_each(_SHARES, kind=Kind.SHARE),
    **_each(_P_VALUES, kind=Kind.P_VALUE),
    **_each(_WITHOUT_UNIT),
    **_each(_IDENTIFIERS, kind=Kind.IDENTIFIER),
    **_each({"density": "Density f", "hazard": "Hazard λ"}, Unit.PER_USE),
    "intensity": Column("Failures", Unit.PER_THOUSAND),
    "distance_between": Column("MTBF", Unit.DISTANCE),
    "cost_per_unit": Column("Rate", Unit.MONEY_PER_USE, digits=3),
    **_each({"daily_use": "Distance a day", "usual_daily_use": "Usual"}, Unit.DISTANCE),
    "measured_distance": Column("Distance", Unit.DISTANCE),
    "fuel_per_100": Column("Fuel", Unit.PER_HUNDRED, digits=3),
    "oil_per_1000": Column("Oil", Unit.PER_THOUSAND, digits=3),
    **_intervals("at_stake excess extra years median scale"),
    **_intervals("year_end", level=90),
    "low": Column("95% from", is_limit=True),
    "high": Column("95% to", is_limit=True),
    **_intervals("b10 b10_ratio best_age correction cost_rate cv hazard index mean mean_ratio"),
    **_intervals("mtbf ratio shape shape_ratio transfer days_between distance_between"),
    **_intervals("failures_saved downtime_hours_saved labour_hours_saved cost_saved"),
    **_intervals("adjusted effectiveness reliability saving share", kind=Kind.SHARE),
    **_intervals("expected failures visits labour_hours bay_hours cost", level=90),
}

_PAIRS = _each(
    {
        "worse": "Fails more",
        "better": "Fails less",
        "worse_failures": "Its failures",
        "better_failures": "The other's",
        "ratio": "Times as often",
    }
)
# Tables whose columns are users' own names, but for the first.
_HEADED_BY_USERS = {"families": "system", "conditions-by-environment": "environment"}
# Released tables use some names in a sense of their own.
IN_TABLE: dict[str, dict[str, Column]] = {
    "adjusted": {"observed": Column("Observed", Unit.USE), **_intervals("adjusted")},
    "adjusted_pairs": _PAIRS,
    "autocorrelation": {
        "a": Column("a"),
        **_each({"b": "b", "d": "d"}, "1/s"),
        "c": Column("c", "rad/s"),
    },
    "by_failure_number": {"number": Column("Failure k")},
    "cards": {"opened_at": Column("Date")},
    "class_summary": {"intensity": Column("Intensity 1/mean", Unit.PER_USE)},
    "classes": _each({"working": "Working n(t)", "failed": "Failed m(t)"}),
    "cost_curve": {"run_to_failure": Column("Run to failure")},
    "duty": {"observed": Column("Observed", Unit.USE)},
    "economic_life": _each({"years_low": "Years, at least", "years_high": "At most"}),
    "failed_again": {"observed": _share("Observed")},
    "findings": _PAIRS,
    "imports": _each(
        {
            "id": "Import",
            "imported_at": "When",
            "kind": "Holds",
            "actor": "By",
            "undone_at": "Undone",
        }
    ),
    "indicators": {
        "failures": Column("Failures in rates"),
        "intensity": Column("Failure intensity z", Unit.PER_THOUSAND),
    },
    "gaps": _each({"why": "Reason", "visits": "Visits in it", "expected": "Usual visits"}),
    "kolmogorov": {"rejected": Column("Rejected at 5%")},
    "labour_and_downtime": {"intensity": Column("Intensity", "1/h")},
    "log_rank": {"chi_square": Column("Log-rank χ²")},
    "models": _each({"shape": "Shape p", "scale": "Scale b"}),
    "odometers": _each({"before": "Reading before", "after": "Reading after"}),
    "out_of_line": {"ratio": Column("Times its like")},
    "outcomes": _each(
        {
            "ratio": "After over before",
            "before": "Before, times the rest",
            "before_shrunk": "Less its bad luck",
            "after": "After, times the rest",
        }
    ),
    "pairs": _PAIRS,
    "renewal_by_days": {"availability": _share("A(t)")},
    "sensitivity": _each({"mean": "Mean index", "sd": "Standard deviation", "cv": "Sensitivity"}),
    "series": {"title": Column("Figure")},
    "traces": {"step": Column("Step", "s"), "km": Column("Distance", "km")},
    "trends": _each({"trend": "Trend", "shape": "Power-law shape"}),
    "variables": _each({"mean": "Mean", "sd": "Standard deviation"}),
    "weibull": {"shape": Column("Shape α")},
}
