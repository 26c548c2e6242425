"""Every analysis on steady fleets with spoilt records: what it gets wrong, and what it claims."""

from dataclasses import dataclass

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.environments.messages import Finding as Environments
from fleet_reliability.analysis.forecast.messages import Finding as Forecast
from fleet_reliability.analysis.history import load_history
from fleet_reliability.analysis.overview.messages import Finding as Overview
from fleet_reliability.analysis.recurrence.messages import Finding as Recurrence
from fleet_reliability.analysis.reliability.messages import Finding as Reliability
from fleet_reliability.analysis.repair_quality.messages import Finding as Repairs
from fleet_reliability.analysis.workshop.messages import Finding as Workshop
from fleet_reliability.demo.spoiling import Flaw
from fleet_reliability.reports import analyses
from tests.steady_fleets import steady_fleet, stored

THIN = (Flaw.NO_READINGS, Flaw.UNDATED_SALES)
# By name: failures a vehicle-year, the share sold each year, and the flaws.
CASES = {
    "Complete": (2, 0.1, ()),
    "Odometers only on cards": (1, 0, THIN),
    "The same, 0.5 a year": (0.5, 0, THIN),
    "The same, 20% a year sold with no date": (1, 0.2, THIN),
    "The same, with no list of vehicles": (1, 0.2, (*THIN, Flaw.NO_VEHICLE_LIST)),
    "Six months missing": (2, 0, (Flaw.GAP,)),
    "A system on one model only": (2, 0, (Flaw.PARTLY_FITTED,)),
    "A system that fails in winter": (3, 0, (Flaw.WINTER,)),
    "Dates to the month": (3, 0, (Flaw.NO_READINGS, Flaw.MONTH_DATES)),
    "Last eight weeks not entered": (3, 0, (Flaw.BACKLOG,)),
    "A late card, and orders booked ahead": (2, 0, (Flaw.LATE_CARD, Flaw.BOOKED_AHEAD)),
    "Most cards without a system": (2, 0, (Flaw.NO_SYSTEMS,)),
    "Most of these together": (
        3,
        0.1,
        (*THIN, Flaw.GAP, Flaw.BACKLOG, Flaw.SPLIT_STOPS, Flaw.LATE_CARD, Flaw.BOOKED_AHEAD),
    ),
}
_CLAIMS = {
    *(Overview.RISING, Overview.RISING_FROM_NONE),
    *(Reliability.WEARING_OUT, Reliability.FAILING_EARLY, Reliability.WEAR_OUT),
    *(Reliability.EARLY_AFTER_REPAIR, Shared.TREND_SPOILS_FIT),
    *(Shared.FAILING_FASTER, Shared.FAILING_SLOWER),
    *(Environments.GROUPS_DIFFER, Environments.SYSTEMS_DIFFER),
    Environments.LIVES_DIFFER_ALL_THE_SAME,
    *(Recurrence.OLDER_FAIL_MORE, Recurrence.OLDER_FAIL_LESS, Recurrence.RATE_CHANGES),
    *(Recurrence.SYSTEMS_FASTER, Recurrence.SYSTEMS_SLOWER, Recurrence.PROBLEM_VEHICLES),
    *(Repairs.BEYOND_CHANCE, Repairs.WEAK_SYSTEMS, Repairs.WORSE_WORKSHOP, Repairs.WORSE_MECHANIC),
    *(Workshop.SLOW_WORKSHOP, Forecast.WEARING, Forecast.REPLACE_THESE, Forecast.WEAR_HIDDEN_IN),
}
_ASKED = ("overview", "reliability", "environments", "recurrence", "repair-quality", "workshop")


@dataclass
class Trial:
    mtbf: float  # over the true one
    held: bool
    forecast: float  # over the true rate of the vehicles that are left
    claims: list[str]


def trial(case, seed):
    rate, sold, flaws = CASES[case]
    systems = dict.fromkeys(("Brakes", "Doors", "Heating"), rate / 3)
    records = steady_fleet(systems, sold=sold, seed=seed)
    # What these two flaws take away never happened.
    kept = 1 - (Flaw.PARTLY_FITTED in flaws) / 6 - (Flaw.WINTER in flaws) * 275 / 365 / 4
    with stored(records, *flaws, seed=seed) as db:
        history = load_history(db)
        results = {name: analyses.find(name).analysis.run(history) for name in _ASKED}
        plan = analyses.find("forecast").analysis
        results["replacement"] = plan.run(history, view="replacement")
        expected = plan.run(history, days=365).systems["expected"][0]
    overview, whole = results["overview"], results["reliability"].systems.iloc[0]
    said = [*overview.alerts, *(each for result in results.values() for each in result.findings)]
    claims = [each.code.name for each in said if each.code in _CLAIMS]
    claims += list(overview.figures["figure"][overview.figures["beyond_chance"]])
    truth, left = 36_525 / rate / kept, records.vehicles["retired_on"].isna().sum()
    held = whole["mtbf_low"] <= truth <= whole["mtbf_high"]
    return Trial(whole["mtbf"] / truth, held, expected / (left * rate * kept), claims)
