"""What the scenarios show, and what they rest on."""

import pandas as pd

from fleet_reliability.analysis.common.messages import Shared
from fleet_reliability.analysis.repair_quality.repairs import FEWEST_REPAIRS
from fleet_reliability.analysis.repair_simulation.messages import Finding, Note, Phrase
from fleet_reliability.analysis.repair_simulation.options import Options
from fleet_reliability.analysis.repair_simulation.results import Simulation
from fleet_reliability.analysis.result import named
from fleet_reliability.text.formats import Amount
from fleet_reliability.text.messages import Message

_POOR_MATCH = 0.1


def of(found: Simulation, options: Options) -> list[Message]:
    own, system = found.own.set_index("reduction"), named(found.system)
    if own.empty:
        return [Finding.CANNOT_CALIBRATE(needed=FEWEST_REPAIRS)]
    cut = next((cut for cut in options.cut if cut > 0), 0.5)
    now, after = (own[own.index == each].iloc[0] for each in (0, cut))
    if after["failures_saved_low"] <= 0:
        most = own["failures_saved_high"][1.0]
        return [
            Finding.NO_CLEAR_REPEATS(system=system),
            *([Finding.AT_MOST(failures=most)] if most else []),
        ]
    savings = [
        Phrase.FAILURES_SAVED(
            saved=after["failures_saved"], interval=saving_interval(after, "failures_saved")
        )
    ]
    if pd.notna(hours := after["downtime_hours_saved"]):
        savings.append(Phrase.DOWNTIME_SAVED(saved=hours))
    if pd.notna(cost := after["cost_saved"]):
        interval = saving_interval(after, "cost_saved")
        savings.append(
            Phrase.COST_SAVED(saved=cost, currency=found.context.currency, interval=interval)
        )
    between, unit = "distance_between", found.context.distance_unit
    if pd.isna(now[between]):
        between, unit = "days_between", "days"
    # The MTBF on other pages counts a visit once, however many systems it mends.
    several = system is None and found.scenarios["system"].nunique() > 2
    said = [
        Finding.SAVING(by_hand=options.by_hand, system=system, percent=100 * cut, savings=savings),
        Finding.LONGER_RUNS(several=several, after=Amount(after[between], unit), now=now[between]),
    ]
    clear = found.ranking["system"][found.ranking["failures_saved_low"] > 0]
    if len(clear) and len(found.ranking) > 1:
        said.append(Finding.BEST_RETURN(system=clear.iloc[0]))
    return said


def saving_interval(scenario: pd.Series, saving: str) -> Message | None:
    """A saving's interval in words; None if its ends agree to the two digits shown."""
    low, high = (float(f"{scenario[f'{saving}_{end}']:.2g}") for end in ("low", "high"))
    return None if low == high else Shared.INTERVAL(low=low, high=high)


def notes(found: Simulation, by_hand: bool, no_records: bool) -> list[Message]:
    if found.scenarios.empty:
        return []
    if by_hand:
        return [Note.BY_HAND(no_records=no_records)]
    said = [Note.ON_EFFECTIVENESS(), Note.ON_SAVINGS()]
    if len(found.ranking) > 1:
        said.append(Note.SAVINGS_OVERLAP())
    differences = found.calibration.set_index("system")["largest_difference"]
    if (difference := differences.get(found.system, 0)) > _POOR_MATCH:
        said.append(Note.POOR_MATCH(share=difference))
    return said
