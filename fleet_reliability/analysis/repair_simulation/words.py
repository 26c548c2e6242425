"""The simulation's sentences, notes and headings."""

import pandas as pd

from fleet_reliability.analysis.repair_quality.repairs import FEWEST_REPAIRS, Judgement
from fleet_reliability.analysis.wording import about, listing, percent
from fleet_reliability.records.fields import WHOLE_VEHICLE

_POOR_MATCH = 0.1


def leading_saving(table: pd.DataFrame) -> str:
    """Money if the cards have it, else downtime, labour or failures."""
    columns = ("cost_saved", "downtime_hours_saved", "labour_hours_saved")
    return next((name for name in columns if table[name].notna().any()), "failures_saved")


def labels(currency: str, unit: str) -> dict[str, str]:
    banded = {
        "effectiveness": "Unadjusted (%)",
        "days_between": "Days between failures",
        "distance_between": f"Between failures ({unit})",
        "failures_saved": "Failures saved a year",
        "downtime_hours_saved": "Downtime saved a year (h)",
        "labour_hours_saved": "Labour saved a year (h)",
        "cost_saved": f"{currency or 'Money'} saved a year",
    }
    limits = {
        f"{name}_{end}": word + (" (%)" if label.endswith("(%)") else "")
        for name, label in banded.items()
        for end, word in (("low", "From"), ("high", "To"))
    }
    return {
        **banded,
        **limits,
        "reduction": "Cut (%)",
        "effectiveness_adjusted": "Repairs that hold (%)",
        "adjusted_low": "From (%)",
        "adjusted_high": "To (%)",
        "primary_gap": "Days between primaries",
        "shape": "Shape p",
        "power": "Power v",
        "scale": "Scale b",
        "repeat_gap": "Days before a repeat",
        "stages": "Erlang stages",
        "avoidable_share": "Repeats beyond chance (%)",
        "observed_effectiveness": "Effectiveness, observed (%)",
        "simulated_effectiveness": "Simulated (%)",
        "observed_days": "Days between failures, observed",
        "simulated_days": "Simulated",
        "observed_in_window": "Failed within the window, observed (%)",
        "simulated_in_window": "Simulated (%)",
        "largest_difference": "Largest difference of the curves (%)",
        "observed": "Observed (%)",
        "simulated": "Simulated (%)",
    }


def summary(
    tables: dict[str, pd.DataFrame],
    system: str,
    cut: float,
    currency: str,
    unit: str,
    by_hand: bool,
) -> str:
    table = tables["scenarios"]
    own = table[table["system"] == system].set_index("reduction")
    if own.empty:
        return (
            f"The records cannot calibrate the model: it takes {FEWEST_REPAIRS} repairs that can "
            "be judged against chance. Widen the filters, shorten the window, or set the model by "
            "hand."
        )
    now, after = own.loc[0.0], own.loc[cut]
    of_what = "" if system == WHOLE_VEHICLE else f" of {system}"
    if after["failures_saved_low"] <= 0:
        most = own.at[1.0, "failures_saved_high"]
        limit = (
            f" Perfect repairs would save at most {about(most, 2)} failures a year." if most else ""
        )
        return f"There is no clear sign of repeats{of_what} beyond chance.{limit}"

    def banded(name: str, noun: str) -> str:
        value, low, high = (about(after[name + end], 2) for end in ("", "_low", "_high"))
        return f"{value} {noun}".strip() + ("" if low == high else f" ({low} to {high})")

    savings = [banded("failures_saved", "failures")]
    if pd.notna(after["downtime_hours_saved"]):
        savings.append(f"{about(after['downtime_hours_saved'], 2)} hours of downtime")
    if pd.notna(after["cost_saved"]):
        savings.append(banded("cost_saved", currency or "in cost"))
    between = "distance_between"
    if pd.isna(now[between]):
        between, unit = "days_between", "days"
    opening = "In the model set by hand, cutting the" if by_hand else "Cutting the avoidable"
    # The MTBF on other pages counts a visit once, however many systems it mends.
    several = system == WHOLE_VEHICLE and table["system"].nunique() > 2
    failure = "A failure of some system" if several else "A failure"
    sentences = [
        f"{opening} repeats{of_what} by {100 * cut:g}% would save about {listing(savings)} a year.",
        f"{failure} would come every {about(after[between])} {unit}, not {about(now[between])}.",
    ]
    clear = tables["ranking"][tables["ranking"]["failures_saved_low"] > 0]
    if len(clear) and len(tables["ranking"]) > 1:
        sentences.append(f"Better repairs would return most in {clear['system'].iloc[0]}.")
    return " ".join(sentences)


def notes(
    tables: dict[str, pd.DataFrame], judgement: Judgement, by_hand: bool, no_records: bool
) -> list[str]:
    if tables["scenarios"].empty:
        return []
    if by_hand:
        fleet = "one vehicle" if no_records else "the selected fleet, at the costs on its cards"
        return [
            "The model is one stream of failures a vehicle, and every secondary failure in it is "
            f"avoidable. Savings are for {fleet}. Bands leave out doubt in the figures given."
        ]
    found = [
        "The published effectiveness cuts every failure within the window, as the repair study "
        "does. All other figures cut only the repeats beyond chance.",
        "Savings are for an average year of the selection, at the mean downtime, labour and cost "
        "of a repeat. Bands are 95%, and show how well the records fix the long-run figure.",
    ]
    if len(tables["ranking"]) > 1:
        found.append(
            "The systems' savings can add up to more than the whole vehicle's: luck gives some a "
            "few repeats too many, and none is shown with a saving below zero."
        )
    calibration = tables["calibration"].set_index("system")["largest_difference"]
    if (difference := calibration.get(judgement.system, 0)) > _POOR_MATCH:
        found.append(
            f"Simulated and observed up-times differ by up to {percent(difference)} of repairs, as "
            "they do when vehicles or environments differ: try one environment. The savings rest "
            "on the counts of repeats, and hold all the same."
        )
    return found
