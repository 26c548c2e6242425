"""What is said of trends, problem vehicles and the indicators."""

from fleet_reliability.text.messages import Template


class Finding(Template):
    NO_RUNNING = (
        "No running is recorded yet. A trend needs {by_distance:?two odometer readings|two "
        "records} of a vehicle, and some failures."
    )
    TOO_FEW_FOR_A_TREND = (
        "{failures} {system:?# |}{failures:failure|failures} in {exposure}: too few to show a "
        "trend."
    )
    OLDER_FAIL_MORE = (
        "{aged:?Older|Later in their records,} vehicles have more {system:?# |}failures: at twice "
        "the {aged:?age|time} the rate is {ratio:fixed1} times as high."
    )
    OLDER_FAIL_LESS = (
        "{aged:?Older|Later in their records,} vehicles have fewer {system:?# |}failures: at twice "
        "the {aged:?age|time} the rate is {fall:percent} lower."
    )
    NO_DRIFT_WITHIN = (
        "On one vehicle, though, the runs between failures show no clear drift. That points to "
        "{rising:?new parts taking time to wear out, or |}a difference between the older and the "
        "newer vehicles."
    )
    NO_TREND = "No trend with {aged:?age|time} shows in the {system:?# |}failures."
    RATE_CHANGES = (
        "There is no steady trend, but the rate changes with {aged:?age|time}: from {least} to "
        "{most} {system:?# |}failures per {per}."
    )
    TREND_NOT_RULED_OUT = (
        "No trend shows, but there are too few {system:?# |}failures to rule one out."
    )
    FAILURES_SO_FAR = (
        "{start:?From # to|By} {end}, a vehicle has had {failures} failures on average{known:? "
        "({low} to {high})|}."
    )
    SYSTEMS_FASTER = "In {systems}, failures come faster than they did."
    SYSTEMS_SLOWER = "In {systems}, failures come more slowly than they did."
    SYSTEMS_STEADY = "No trend shows in the {count} systems with enough failures."
    AGES_UNSEEN = "From age {start:number} to {end:about6}, no vehicle was under observation."
    MEAN_INTENSITY = (
        "From age {start:number} to {end:about6}: {intensity.value} {system:?# |}failures per "
        "{per} ({intensity.low} to {intensity.high})."
    )
    NEEDS_COSTS = "A cost curve needs a cost on most of the repair cards."
    NO_GROUPS = "No vehicle with recorded running has its {by} entered."
    ON_CURVES = (
        "The {cost:?cost of |}{system:?# |}failures that an average vehicle has had by each age. "
        "Steeper is worse."
    )
    INDICATORS_GIVEN = "The records give {given} of the {count} indicators."
    ROUGH_INDICATORS = "Only rough, as from too few different values for limits: {titles}."
    TOO_FEW_VEHICLES = (
        "Finding problem vehicles takes at least {vehicles} vehicles with recorded running, and "
        "{failures} {system:?# |}failures."
    )
    NO_PROBLEM_VEHICLE = (
        "No vehicle has clearly more {system:?# |}failures than its {causes:# explains|# explain}."
    )
    PROBLEM_VEHICLES = (
        "{count:# vehicle has|# vehicles have} more {system:?# |}failures than {count:its|their} "
        "{causes:# explains|# explain}."
    )
    LOOK_AT = "Look at {vehicles}."
    LOOK_FIRST_AT = "Of those in service, look first at {vehicles}."
    NONE_IN_SERVICE = "None is still in service."
    NO_MODELS = "No models are recorded, so all kinds of vehicle are taken as alike."
    RENEWAL_NEEDS_FIT = "A renewal function needs a life fit, and so {needed} completed lives."
    RENEWAL = (
        "If every repair made it as good as new, {run} from a fresh start would bring {expected} "
        "{system:?# |}failures. The vehicles had {observed}."
    )
    RENEWAL_GAP = "That gap is more than chance: bursts, unequal vehicles or a trend can cause it."
    AVAILABILITY_SETTLES = "Availability A(t) settles at {limit:percent2}."
    NEEDS_REPAIR_TIMES = "Repair time and A(t) need opening and closing times on most repairs."
    FACTOR_NEEDS_FAILURES = (
        "A repair factor needs {needed} failures at known ages, and there are {failures}. An age "
        "comes from the odometer or the in-service date."
    )
    FACTOR_UNDETERMINED = "These lives do not determine a repair factor."
    NO_WEAR = (
        "The data cannot tell how good the repairs are: these failures show no clear wear (Weibull "
        "shape {shape:fixed2}), so there is no age for a repair to take off."
    )
    FACTOR_UNCLEAR = "The data cannot tell how good the repairs are: {factor}."
    REPAIRS_RENEW = "A repair takes off all or nearly all of the age: {factor}."
    REPAIRS_MINIMAL = "A repair takes off little or none of the age: {factor}."
    REPAIRS_PARTIAL = "A repair takes off about {share:percent} of the age: {factor}."
    SERIES_NEEDS_SYSTEMS = (
        "A series model needs {needed} failures, with their systems on the cards."
    )
    SERIES = (
        "The systems in series give a failure every {series}; the vehicles had one every "
        "{observed}."
    )
    SEVERAL_A_VISIT = "The vehicle does better because one visit often mends several systems."
    UNNAMED_SYSTEMS = "The vehicle does worse because some cards name no system."


class Phrase(Template):
    TIMES_EXPECTED = "{vehicle} ({ratio:fixed1} times)"
    RUNNING = "running"
    FACTOR = (
        "{tiny:?q is below 0.01|q = {q.value:fixed2} ({q.low:fixed2} to {q.high:fixed2})}, where 0 "
        "is as good as new and 1 as bad as old"
    )
    FAILURES_PER = "Failures per {per}"


class Note(Template):
    ON_TRENDS = (
        "A trend is reported when the order of each vehicle's own lives shows one (p below 0.01) "
        "and later lives differ from earlier ones by 15% or more. The classical Laplace and "
        "power-law tests assume failures at random, so they also fire on repeats and on wear-out."
    )
    ON_AGES = (
        "A vehicle counts at the ages at which it was observed. Intervals take their variance "
        "between vehicles, so repeats and unequal vehicles are allowed for."
    )
    AGES_UNSEEN = (
        "No vehicle was observed over {unseen} of the ages up to {oldest}. The cumulative curve "
        "lacks the failures there."
    )
    LARGEST_GROUPS = "These are the {count} {by.plural} with the most running."
    CURVE_STARTS_LATE = "{group}: the curve starts at {age}, first seen then."
    NO_CURVE = "No curve, as there is no failure: {groups}."
    MEAN_COST_TAKEN = "Taken at the mean cost, as theirs is unknown: {count:# failure|# failures}."
    ON_MTBF_K = (
        "MTBF k is the mean run from one failure to the k-th, on vehicles seen from new. As "
        "published it averages the completed runs only, which is too short while others go on."
    )
    ON_PROBLEM_VEHICLES = (
        "'Times expected' is pulled towards 1 where a vehicle has few failures. A problem vehicle "
        "is at least {ratio:exact} times expected at its lower limit, and beyond what luck gives "
        "the worst of {vehicles} vehicles. A vehicle alone of its model or in its environment has "
        "only itself to be compared with, and is never listed as one."
    )
    WORST_VEHICLES_ONLY = "The table has the worst {listed} of {vehicles} vehicles."
    ON_RENEWAL = (
        "H(t) comes from the {family} fit. The observed count is the mean over every fresh start: "
        "a new vehicle, a renewal or a repair."
    )
    ALWAYS_BY_DAYS = "A repair takes no distance, so repair time and A(t) are always by days."
    ON_REPAIR_FACTOR = (
        "Kijima's first model on Weibull lives: after a repair the system is as old as q times its "
        "real age. The interval is by profile likelihood, widened where vehicles disagree. All "
        "share one Weibull. Vehicles that differ much push q up and make its interval too sure, so "
        "filter to one model and environment."
    )
    LIVES_OF_UNKNOWN_AGE = "Left out, as of unknown age: {count:# life|# lives}."
    SAMPLE_FITTED = "Fitted to the {lives} lives of a random sample of the vehicles."
    SERIES_FROM_NEW = (
        "The curves are for a new vehicle: each system's fits, against vehicles seen from new."
    )
    SERIES_FROM_REPAIR = (
        "Few vehicles were seen from new, so the curves start at a repair. The other systems are "
        "then of any age, and each counts with its constant failure rate."
    )
    METHOD = (
        "The mean cumulative function averages failures over the vehicles observed at each age, "
        "with the variance of Lawless and Nadeau. Trend tests ask if the rate changes with age."
    )


_FITTED = "While some runs go on it is a Weibull mean, given once half would have ended."
# The indicators in the order of the sheet, by column, each with its definition.
INDICATORS = {
    "failures": "Visits with a corrective card that follow some recorded running.",
    "intensity": "Failures over running. The interval allows for unequal vehicles.",
    "mtbf": (
        "Running over failures: the mean run between repairs, 1/z. Its limits allow for unequal "
        "vehicles, so they can be wider than the Poisson limits of the Reliability page."
    ),
    "mttf": f"From new to the first failure. {_FITTED}",
    "after_replacement": (
        f"From an overhaul, a renewal or a new part to the next failure. {_FITTED}"
    ),
    "to_first_overhaul": f"On vehicles seen from new. {_FITTED}",
    "between_services": "Running over the visits with a preventive card.",
    "repair_hours": (
        "The mean time off the road for a failure. A system has its cards' share of it."
    ),
    "repair_median_hours": "Half of the repairs are over by then: G(t) = 0.5.",
    "repair_p90_hours": "Nine in ten repairs are over by then: G(t) = 0.9.",
    "repair_labour_hours": "Mean labour hours, over the repairs that have them.",
    "repair_parts_cost": "The mean over the repairs that have one.",
    "repair_labour_cost": "The mean over the repairs that have one.",
    "service_hours": (
        "The mean time off the road for planned work alone. A system has its cards' share of it."
    ),
    "service_median_hours": "Half of the services are over by then: G(t) = 0.5.",
    "service_p90_hours": "Nine in ten services are over by then: G(t) = 0.9.",
    "service_labour_hours": "Mean labour hours, over the services that have them.",
    "service_parts_cost": "The mean over the services that have one.",
    "service_labour_cost": "The mean over the services that have one.",
    "downtime_share": "Its part of all the time off the road.",
    "availability": (
        "T0 / (T0 + U0), the limit of A(t): T0 is the up-time per failure and U0 the MTTR."
    ),
    "operational_availability": (
        "Up-time over itself plus unplanned downtime, for failures and accidents: TZ / (TZ + TN)."
    ),
    "real_availability": "The same with planned downtime too: TZ / (TZ + TN + TO).",
    "between_road_calls": "Running over the visits with a card marked as a breakdown on the road.",
    "to_retirement": f"Of the whole vehicle, with those in service counted as such. {_FITTED}",
}
