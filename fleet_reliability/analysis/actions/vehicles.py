"""What is dearer to leave as it is: worn parts, old vehicles, and thirsty ones."""

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.actions import stakes
from fleet_reliability.analysis.actions.messages import Advice, Finding
from fleet_reliability.analysis.actions.results import Action, Kind, Stake
from fleet_reliability.analysis.actions.stakes import LastYear
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.costs import answer as costs
from fleet_reliability.analysis.costs import options as of_costs
from fleet_reliability.analysis.forecast import replacement
from fleet_reliability.analysis.forecast import results as plan
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.use.answer import out_of_line
from fleet_reliability.analysis.use.consumption import Fluid
from fleet_reliability.records.fields import CORRECTIVE, OVERHAUL
from fleet_reliability.records.fleet.decisions import Subject
from fleet_reliability.stats.estimate import UNKNOWN, Estimate

_FEWEST_FAILURES = 20
_STRETCH = 1.4  # of a 95% range, to the level that one kind of action is allowed


def replace_early(history: History) -> list[Action]:
    saved, cards = history.settings, history.card_columns("kind", "renewed")
    renewals = (cards["kind"] == OVERHAUL) | (cards["renewed"] & (cards["kind"] != CORRECTIVE))
    if not (saved.downtime_cost or saved.breakdown_cost or renewals.any()):
        return []  # a failure then costs what planned work would
    table = history.remember(replacement.of_systems, saved.downtime_cost or 0)
    sure = (table["saving_low"] > 0) & (table["failures"] >= _FEWEST_FAILURES)
    found = []
    for row in each_row(table[(table["advice"] == plan.Advice.REPLACE) & sure]):
        rate = len(ages.failures_of(history, row.system)) / history.exposure_of(row.system)
        run = history.remember(LastYear.of).run[ages.fitted_spans(history, row.system)].sum()
        saving = Estimate(row.saving, row.saving_low, row.saving_high)
        found.append(
            Action(
                Subject(Kind.REPLACE_EARLY, row.system),
                Finding.WEARS_OUT(system=row.system),
                Advice.REPLACE_EARLY(age=history.amount(row.best_age)),
                Stake(stakes.times(saving, rate * run * row.failure_cost, row.failures**-0.5)),
            )
        )
    return found


def replace_vehicles(history: History) -> list[Action]:
    if history.vehicles["purchase_price"].isna().all():
        return []
    past = costs.analyse(history, of_costs.Options(view=of_costs.View.REPLACE)).past_economic_life
    sure = past["excess"] > _STRETCH * (past["excess"] - past["excess_low"])
    return [
        Action(
            Subject(Kind.REPLACE_VEHICLE, vehicle=row.vehicle),
            Finding.PAST_ITS_LIFE(vehicle=row.vehicle, age=row.age_years, years=row.years),
            Advice.REPLACE_VEHICLE(),
            Stake(Estimate(row.excess, row.excess_low, row.excess_high)),
        )
        for row in each_row(past[sure])
    ]


def consumption(history: History) -> list[Action]:
    saved, found = history.settings, []
    for row in each_row(history.every_record.remember(out_of_line)):
        fuel = row.fluid == Fluid.FUEL
        price = saved.fuel_price if fuel else saved.oil_price
        extra = Estimate(row.extra, row.extra_low, row.extra_high)
        found.append(
            Action(
                Subject(Kind.CONSUMPTION, vehicle=row.vehicle, topic=row.fluid),
                Finding.CONSUMPTION(
                    vehicle=row.vehicle, ratio=row.ratio, fluid=row.fluid, extra=row.extra
                ),
                Advice.CHECK_FUEL() if fuel else Advice.CHECK_OIL(),
                Stake(stakes.times(extra, price) if price else UNKNOWN),
            )
        )
    return found
