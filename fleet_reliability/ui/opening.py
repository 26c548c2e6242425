"""The sentence that a manager's page opens with, and where the rest of its answer goes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from fleet_reliability.analysis.costs.messages import Finding as CostFinding
from fleet_reliability.analysis.history import Caveat
from fleet_reliability.analysis.overview.messages import Finding as OverviewFinding
from fleet_reliability.analysis.reliability.messages import Finding as LifeFinding
from fleet_reliability.analysis.repair_quality.messages import Finding as RepairFinding
from fleet_reliability.analysis.result import Result
from fleet_reliability.text.messages import Layout, Message, Template
from fleet_reliability.ui import show


class Opening(Template):
    OVERVIEW = (
        "{vehicles:# vehicle|# vehicles} had {failures} failures, and a vehicle fails about every "
        "{mtbf}{interval:? (#)|}."
    )
    SPEND = (
        "The cards add up to {cost}, and the dearest "
        "{parts:is {parts[0]}|are {parts[0]}, and {parts[1]}}."
    )
    SYSTEMS = (
        "A vehicle fails about every {mtbf}{interval:? (#)|}, most often in {system}"
        "{close:? or #|}{systems:?, and wear-out shows in {systems:list3}|}."
    )
    WEAR_OUT = (
        "{name}: one failure every {mtbf} ({low} to {high}), and the risk grows with use, so "
        "replacing before failure may pay."
    )
    EARLY = (
        "{name}: one failure every {mtbf} ({low} to {high}), most likely just after a repair, so "
        "look at the repairs and the parts fitted."
    )
    RANDOM = (
        "{name}: one failure every {mtbf} ({low} to {high}), at random, so replacing early would "
        "not help."
    )
    REPAIRS = (
        "{share} of repairs{system:? of #|} hold ({interval}), but repeats stand out in {systems}."
    )


# Each opening joins these findings. The first whose findings are all there is used.
_JOINED: tuple[tuple[Opening, tuple[Template, ...]], ...] = (
    (Opening.OVERVIEW, (OverviewFinding.FAILURES, OverviewFinding.MTBF)),
    (Opening.SPEND, (CostFinding.SPENT, CostFinding.DEAREST)),
    (Opening.SYSTEMS, (LifeFinding.FLEET_MTBF, LifeFinding.MOST_FAILURES, LifeFinding.WEARING_OUT)),
    (Opening.SYSTEMS, (LifeFinding.FLEET_MTBF, LifeFinding.MOST_FAILURES)),
    (Opening.WEAR_OUT, (LifeFinding.MTBF, LifeFinding.WEAR_OUT)),
    (Opening.EARLY, (LifeFinding.MTBF, LifeFinding.EARLY_AFTER_REPAIR)),
    (Opening.RANDOM, (LifeFinding.MTBF, LifeFinding.RANDOM)),
    (Opening.REPAIRS, (RepairFinding.REPAIRS_HOLD, RepairFinding.WEAK_SYSTEMS)),
)


@dataclass(frozen=True)
class Rest:
    """What an opening sentence leaves for further down the page."""

    findings: list[Message]
    notes: list[Message]  # on these records
    on_method: list[Message]

    def show(self) -> None:
        show.notes([*self.findings, *self.notes], "The findings in full, and notes on the records")


def say(result: Result, *preferred: Template, beside: Sequence[Template] = ()) -> Rest:
    """Show one sentence: joined findings, or the first `preferred` one, or else the very first.

    The findings in `beside` would change how it is read, so they stand right under it.
    """
    found = [each for each in result.findings if not isinstance(each.code, Layout)]
    sentence = _sentence(found, preferred)
    if sentence:
        show.summary(sentence)
    doubts = [
        each for each in found if each.code in (*beside, Caveat.MONTHS_MERGED) and each != sentence
    ]
    show.caption(" ".join(map(str, doubts)))
    on_method = [each for each in result.notes if each.is_on_method]
    return Rest(
        [each for each in found if each not in (sentence, *doubts)],
        [each for each in result.notes if each not in on_method],
        on_method,
    )


def _sentence(found: list[Message], preferred: Sequence[Template]) -> Message | None:
    by_code = {each.code: each for each in reversed(found)}
    for opening, codes in _JOINED:
        if all(code in by_code for code in codes):
            values: dict[str, Any] = {"systems": ()}
            for code in codes:
                values |= by_code[code].values
            return opening(**values)
    first = [*(by_code[code] for code in preferred if code in by_code), *found][:1]
    return first[0] if first else None


def note(result: Result, *codes: Template) -> str:
    """Those of a result's notes, to stand beside the figure that they qualify."""
    return " ".join(str(each) for each in result.notes if each.code in codes)
