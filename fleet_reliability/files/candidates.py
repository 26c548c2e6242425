"""The columns that could hold a field, judged by their headings and their values together."""

from collections.abc import Sequence

from fleet_reliability.files import headings, words
from fleet_reliability.files.headings import Certainty, Headings
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import DATED, Field


def ranked(table: Table, target: Field, free: Sequence[str], *allowed: Certainty) -> list[str]:
    """The free columns that fit a field, best first."""
    ranks = _ranks(table, target, free, allowed)
    return sorted(ranks, key=ranks.__getitem__)


def best(table: Table, target: Field, free: Sequence[str], *allowed: Certainty) -> list[str]:
    """The best of them: several only if nothing tells them apart."""
    ranks = _ranks(table, target, free, allowed)
    return [heading for heading, rank in ranks.items() if rank == min(ranks.values())]


def _ranks(
    table: Table, target: Field, free: Sequence[str], allowed: Sequence[Certainty]
) -> dict[str, tuple[Certainty, bool, int]]:
    found = {}
    for heading in free:
        match = headings.match(target.name, heading)
        if match and match.certainty in allowed and fits(table, target, heading):
            gaps = target.required and not table.contents(heading).complete
            found[heading] = match.certainty, gaps, match.rank
    return found


def fits(table: Table, target: Field, heading: str) -> bool:
    contents = table.contents(heading)
    if not len(table.rows):
        return True
    if target.type == "choice" and target.name not in ("kind", "status"):
        return contents.keywords(target) > 0
    if target.type in DATED and not contents.written_dates:
        # A number such as 45376 is a day only under a heading that says so.
        return "date" in words.meanings(heading) and contents.fit(target)
    if target.name == "odometer" and words.meanings(heading) <= {"h", "time"}:
        return contents.matching(r"^\d[\d,. ]{3}") > 0.5  # fewer hours are a job's
    return contents.fit(target)


def could_be_dates(table: Table, heading: str) -> bool:
    """Whether a synonym has dates: "Completed" may hold yes or no, and "Start time" no day."""
    examples = table.examples(heading, 20)
    dated = [sum(map(str.isdigit, text)) >= 4 and ":" not in text[:3] for text in examples]
    clocks = "time" in words.meanings(heading) and table.contents(heading).clocks > 0.9
    return (any(dated) and not clocks) or not examples


def listed_stand_ins(table: Table, target: Field, known: Headings) -> list[str]:
    """Columns such as the plate, by their whole headings. They may hold another field as well."""
    wanted = headings.keys(target.name, "stand_ins")
    found = [each for key in wanted for each in known.best(target.name, [key], table.headings)]
    return [heading for heading in found if not _holds_units(table, heading)]


def worded_stand_ins(table: Table, target: Field) -> list[str]:
    ranks = {
        heading: rank
        for heading in table.headings
        if (rank := headings.stand_in_rank(target.name, heading)) is not None
        and not _holds_units(table, heading)
    }
    return sorted(ranks, key=ranks.__getitem__)


def _holds_units(table: Table, heading: str) -> bool:
    """Whether "Unit" holds km and mi, and not the vehicles' numbers."""
    contents = table.contents(heading)
    return "unit" in words.meanings(heading) and contents.share(contents.units("number")) > 0.5
