"""The sentence and the figures on top of the Environments page."""

from fleet_reliability.analysis.environments.messages import Finding
from fleet_reliability.analysis.environments.results import Environments
from fleet_reliability.analysis.result import titled
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.text import formats
from fleet_reliability.ui import opening, show

# Each of these takes back some of a contrast.
_DOUBTS = (
    *(Finding.MAY_DIFFER, Finding.ALL_CONFOUNDED, Finding.TOO_UNLIKE),
    *(Finding.REVERSED_WHEN_ADJUSTED, Finding.CHANCE_WHEN_ADJUSTED),
    *(Finding.PAIR_SHARES_NOTHING, Finding.PAIR_TOO_UNLIKE, Finding.LIVES_DIFFER_ALL_THE_SAME),
)


def say(result: Environments) -> opening.Rest:
    return opening.say(result, Finding.CONTRAST, Finding.CONTRAST_WITH_NONE, beside=_DOUBTS)


def figures(result: Environments) -> None:
    system, tested = result.system or WHOLE_VEHICLE, result.sensitivity.set_index("system")
    cells = result.adaptation
    cells = cells[(cells["system"] == system) & ~cells["thin"]].dropna(subset="mtbf")
    if len(cells) < 2:
        return
    ranked, unit = cells.sort_values("mtbf"), result.context.unit
    chance = "" if tested.at[system, "differs"] else ". Could be chance"
    row = [
        show.Figure(
            titled(label, system),
            cell["environment"],
            note=f"A failure every {formats.amount(cell['mtbf'], unit)}{chance}",
        )
        for label, cell in (("Fails most", ranked.iloc[0]), ("Fails least", ranked.iloc[-1]))
    ]
    if len(systems := tested.drop(WHOLE_VEHICLE, errors="ignore")) > 1:
        differ = f"{formats.integer(systems['differs'].sum())} of {formats.integer(len(systems))}"
        row.append(show.Figure("Systems that differ", differ, note="By more than chance"))
    show.figures(row)
