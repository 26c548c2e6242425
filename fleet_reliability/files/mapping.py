"""Fields to columns: what the user said, then whole headings, then words and contents together.

A column that is left out is reported; one put in the wrong field is not noticed. So a doubtful
column is only offered, unless the rows cannot be read, or would all be failures, without it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import cast

from fleet_reliability.errors import FleetError
from fleet_reliability.files import candidates, companions, guesses, headings, words
from fleet_reliability.files.cells import quoted
from fleet_reliability.files.companions import Companion
from fleet_reliability.files.headings import Aliases, Certainty, Headings, heading_key
from fleet_reliability.files.options import Options, Question
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import DATED, VEHICLE_DETAILS, Field

_LABOUR = {"labour", "man_hours", "mechanic"}
_UNSURE = (Certainty.PARTLY, Certainty.DOUBTFUL)


@dataclass
class Mapping:
    """The heading of each field that has one, and a question for each that needs one."""

    columns: dict[str, str] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    # Fields that were read from a column by a guess, and those that a column left out may hold.
    guessed: set[str] = field(default_factory=set)
    offered: dict[str, str] = field(default_factory=dict)
    # Fields whose column the user or a whole heading gave. Only these can hold up a file.
    certain: set[str] = field(default_factory=set)
    # The column of notes that was passed over for a better description.
    notes_column: str = ""
    # What the words of a column mean under its heading: "yes" under "Planned" is preventive.
    implied: dict[str, dict[str, str]] = field(default_factory=dict)


def map_columns(
    table: Table, fields: Sequence[Field], options: Options, aliases: Aliases | None = None
) -> Mapping:
    options.check_field_names(fields)
    return _Mapper(table, fields, options, Headings(fields, aliases)).run()


class _Mapper:
    def __init__(
        self, table: Table, fields: Sequence[Field], options: Options, known: Headings
    ) -> None:
        self.table, self.options, self.known = table, options, known
        self.fields = {each.name: each for each in fields}
        self.found = Mapping(
            {name: _heading(table, text) for name, text in options.columns.items() if text}
        )
        self.columns = self.found.columns
        self._asked: set[str] = set()

    def run(self) -> Mapping:
        self._by_whole_headings()
        self.found.certain |= {*self.columns, *self.options.constants}
        self._dates_in_parts()
        for each in self._open(required=True):
            self._by_stand_in(each)
        self.found.certain |= self.columns.keys() & {"vehicle"}
        self._by_words()
        self._parts_of_the_cost()
        self._companions()
        for each in self._open():
            if each.name in ("kind", "status"):
                self._by_keywords(each)
        for each in self._open(required=True):
            self._last_resort(each)
        self._companions()
        self._vehicle_details()
        self._before_notes()
        self._offer()
        self._ask_for_the_rest()
        self.found.columns = {
            name: self.columns[name] for name in self.fields if name in self.columns
        }
        return self.found

    def _open(self, *, required: bool = False) -> list[Field]:
        """The fields that still lack a column, and that the user has said nothing about."""
        return [
            each
            for each in self.fields.values()
            if not isinstance(each, Companion)
            and (each.required or not required)
            and not self._is_settled(each.name)
            and f"{each.name}_year" not in self.columns
        ]

    def _is_settled(self, name: str) -> bool:
        settled = (self.columns, self.options.columns, self.options.constants, self._asked)
        return any(name in each for each in settled)

    @property
    def _free(self) -> list[str]:
        return [each for each in self.table.headings if each not in self.columns.values()]

    def _by_whole_headings(self) -> None:
        # A field's own name is matched first, so that no other field's synonym takes its column.
        for own_name in (True, False):
            for each in self._open():
                if self._is_detail(each):
                    continue
                wanted = self.known.sure[each.name][: 1 if own_name else None]
                found = self.known.best(each.name, wanted, self._free)
                if each.type in DATED and not own_name:
                    found = [one for one in found if candidates.could_be_dates(self.table, one)]
                elif each.name == "year":
                    found = [one for one in found if candidates.fits(self.table, each, one)]
                if not found and not own_name:
                    found = self._above_keywords(each)
                self._take(each, found)

    def _above_keywords(self, target: Field) -> list[str]:
        wanted = headings.keys(target.name, "keyword_headings")
        enough = 0.0 if target.name in self.options.values or target.name == "cause" else 0.49
        return [
            heading
            for heading in self.known.best(target.name, wanted, self._free)
            if self.table.contents(heading).keywords(target) > enough
        ]

    def _take(self, target: Field, found: list[str]) -> None:
        if len(found) > 1:
            text = f"{' and '.join(map(quoted, found))} could each be {target.name}. Which is?"
            self._ask(target, text, found)
        elif found:
            self.columns[target.name] = found[0]

    def _ask(self, target: Field, text: str, choices: Sequence[str]) -> None:
        labels = {each: f"{each} ({self.table.shown(each)})" for each in choices}
        self.found.questions.append(Question("column", text, labels, target.name))
        self._asked.add(target.name)

    def _dates_in_parts(self) -> None:
        for each in self.fields.values():
            parts = [f"{each.name}_{role}" for role in companions.DATE_PARTS]
            told = each.name in self.options.constants or any(map(self._is_settled, parts))
            if parts[0] not in self.fields or told:
                continue
            own = self.columns.get(each.name, "")
            if not own and each.name not in self.options.columns:
                names = [name for name in self._free if headings.match(each.name, name)]
                if any(self.table.contents(name).written_dates for name in names):
                    continue
                own = next((name for name in names if words.meanings(name) >= {"date"}), "")
            if own and not self._is_part_of_a_date(own):
                continue
            found = companions.date_parts(self.table, each, self._free, own)
            # A month and a year beside a whole date only repeat it.
            if parts[0] in found or (found and not guesses.date_columns(self.table, self._free)):
                self.columns.pop(each.name, None)
                self.columns.update(found)

    def _is_part_of_a_date(self, heading: str) -> bool:
        contents = self.table.contents(heading)
        without_year = contents.matching(r"^\pL+\W+\d\d?$") > 0.6  # Mar 14 is not March 2014
        return bool(contents.texts) and (contents.dates <= 0.2 or without_year)

    def _by_stand_in(self, target: Field) -> None:
        """A plate or unit number that has no gaps, before anything is guessed from other words."""
        for heading in candidates.listed_stand_ins(self.table, target, self.known):
            if self.table.contents(heading).complete or not self._sure(target):
                self._stand_in(target, heading)
                self.found.guessed.discard(target.name)
                return
            self.found.guessed.add(target.name)

    def _stand_in(self, target: Field, heading: str) -> None:
        if self.columns.get("unit") == heading:
            del self.columns["unit"]
        self.columns[target.name] = heading

    def _is_detail(self, target: Field) -> bool:
        """Whether a field describes the vehicle in a file that is about something else."""
        return target in VEHICLE_DETAILS and "registration" not in self.fields

    def _sure(self, target: Field) -> list[str]:
        return candidates.best(self.table, target, self._free, Certainty.SURE)

    def _doubtful(self, target: Field) -> list[str]:
        return candidates.ranked(self.table, target, self._free, Certainty.DOUBTFUL)

    def _by_words(self) -> None:
        # Prose fits many headings, so the description chooses last.
        for each in sorted(self._open(), key=lambda each: each.name == "description"):
            found = self._sure(each)
            if each.name == "description" and any(map(self._holds_kinds, found)):
                prose = [heading for heading in self._free if not self._holds_kinds(heading)]
                found = candidates.best(self.table, each, prose, Certainty.SURE)
            if each.name == "work_order":
                found = [heading for heading in found if self._numbers_visits(heading)]
            if not found and (each.type in ("money", "hours") or each.name == "odometer"):
                found = [one for one in self._doubtful(each) if self._has_unit_of(each, one)]
            if each.required:
                self._take(each, found)
                for heading in [] if found else candidates.worded_stand_ins(self.table, each)[:1]:
                    self._stand_in(each, heading)
            elif found:
                self.columns[each.name] = found[0]
                # "Repair minutes" may be the mechanic's, or the vehicle's.
                whose = each.name != "labour_hours" or words.meanings(found[0]) & _LABOUR
                if len(found) > 1 or not (
                    whose or heading_key(found[0]) in headings.keys(each.name, "systems")
                ):
                    self.found.guessed.add(each.name)

    def _has_unit_of(self, target: Field, heading: str) -> bool:
        """Whether a unit settles a doubtful column: $120 or 2 h under Labour, km beside Reading."""
        said = words.meanings(heading)
        if (target.type == "hours" and not said & _LABOUR) or "distance" in said:
            return False  # a duration may be anyone's, and a distance one trip's
        if "price" in said and "quantity" in self.columns:
            return False  # the price of one piece
        unit = self.fields.get(f"{target.name}_unit")
        others = [each for each in self._free if each != heading]
        return self.table.contents(heading).name_a_unit(target) or (
            isinstance(unit, Companion)
            and companions.find(self.table, unit, {target.name: heading}, others) is not None
        )

    def _parts_of_the_cost(self) -> None:
        """Bare "Labour" and "Parts" may be hours and pieces, unless they add up to the cost."""
        both = [each for each in self._open() if each.name in ("labour_cost", "parts_cost")]
        found = [heading for each in both for heading in self._doubtful(each)[:1]]
        total = self.columns.get("cost")
        if total and len(found) == 2 and guesses.add_up(self.table, found[0], found[1], total):
            self.columns.update(labour_cost=found[0], parts_cost=found[1])

    def _numbers_visits(self, heading: str) -> bool:
        """A number that many vehicles share is a type of job, and would make years one visit."""
        own = self.columns.get("vehicle") or self.columns.get("opened_at")
        return not own or guesses.is_constant_within(self.table, own, heading)

    def _holds_kinds(self, heading: str) -> bool:
        kinds = self.fields.get("kind")
        return kinds is not None and self.table.contents(heading).keywords(kinds) > 0.8

    def _companions(self) -> None:
        # The close comes first, as its time has the more telling heading.
        for each in reversed(self.fields.values()):
            stated = each.name.removesuffix("_unit") in self.options.units
            if not isinstance(each, Companion) or self._is_settled(each.name) or stated:
                continue
            if each.name == "closed_at_time" and not self._may_close_at_a_time():
                continue
            if heading := companions.find(self.table, each, self.columns, self._free):
                self.columns[each.name] = heading

    def _may_close_at_a_time(self) -> bool:
        """A closing time needs its date, or else a start time and no other date in the file."""
        if {"closed_at", "closed_at_year"} & self.columns.keys():
            return True
        opening = cast(Companion, self.fields["opened_at_time"])
        timed = opening.name in self.columns or companions.find(
            self.table, opening, self.columns, self._free
        )
        return bool(timed) and not guesses.date_columns(self.table, self._free)

    def _by_keywords(self, target: Field) -> None:
        if heading := guesses.keyword_column(self.table, target, self._free):
            self._guess(target, heading)
        elif flagged := guesses.yes_or_no_column(self.table, target, self._free):
            heading, self.found.implied[target.name] = flagged
            self._guess(target, heading)

    def _guess(self, target: Field, heading: str) -> None:
        self.columns[target.name] = heading
        self.found.guessed.add(target.name)

    def _last_resort(self, target: Field) -> None:
        """The one column that a required field can be guessed from."""
        found = candidates.best(self.table, target, self._free, *_UNSURE)
        listed = self.known.best(target.name, headings.keys(target.name, "last_resort"), self._free)
        found = found or [heading for heading in listed if self.table.contents(heading).fit(target)]
        if not found and target.name == "opened_at" and "closed_at" in self.columns:
            # A service log dates each job by its completion alone.
            if "closed_at" not in self.options.columns:
                found = [self.columns.pop("closed_at")]
                if timed := self.columns.pop("closed_at_time", None):
                    self.columns["opened_at_time"] = timed
        elif not found and target.type in DATED:
            found = guesses.date_columns(self.table, self._free)
        if len(found) == 1:
            self._guess(target, found[0])

    def _vehicle_details(self) -> None:
        vehicles = self.columns.get("vehicle")
        dates = self.columns.get("opened_at") or self.columns.get("read_on")
        for each in filter(self._is_detail, self.fields.values()):
            if own := self.columns.get(each.name):
                told = each.name in self.options.columns
                if not told and not guesses.is_constant_within(self.table, own, vehicles):
                    del self.columns[each.name]
            elif not self._is_settled(each.name):
                # A bare "Class" or "Year" may be the vehicle's, and so may "Type" beside a model.
                for heading in self._doubtful(each)[:1]:
                    if "model" not in self.columns and heading_key(heading) != each.name:
                        continue
                    if each.name == "year" and guesses.repeats_years(self.table, heading, dates):
                        continue
                    if guesses.is_constant_within(self.table, heading, vehicles):
                        self._guess(each, heading)

    def _before_notes(self) -> None:
        """A column that says what was wrong or done is a better description than notes are."""
        notes = self.columns.get("description", "")
        if "description" in self.options.columns or not _is_notes(notes):
            return
        target = self.fields["description"]
        others = [each for each in self._free if not _is_notes(each)]
        found = self.known.best(target.name, self.known.sure[target.name], others)
        found += candidates.ranked(self.table, target, others, Certainty.SURE)
        for heading in found:
            if self.table.contents(heading).texts and not self._holds_kinds(heading):
                self._guess(target, heading)
                self.found.notes_column = notes
                return

    def _offer(self) -> None:
        for each in self._open():
            if each.required or each.type in ("choice", "flag") or self._is_detail(each):
                continue
            for heading in candidates.ranked(self.table, each, self._free, *_UNSURE):
                if heading not in self.found.offered.values():
                    self.found.offered[each.name] = heading
                    break

    def _ask_for_the_rest(self) -> None:
        listed = ", ".join(map(quoted, self.table.headings[:30]))
        for each in self._open(required=True):
            text = f"No column was recognised as {each.name}. The file has {listed}."
            self._ask(each, text, self.table.headings)
        for name, each in self.fields.items():
            given = (name in self.options.constants, f"{name}_year" in self.columns)
            if each.required and self.options.columns.get(name) == "" and not any(given):
                self._ask(each, f"Every row needs {name}.", self.table.headings)


def _is_notes(heading: str) -> bool:
    """Bare "Notes" may tell of anything, while "Repair notes" tell of the work."""
    said = words.meanings(heading)
    return "note" in said and not said & {"failure", "work", "service", "description"}


def _heading(table: Table, text: str) -> str:
    if text in table.columns:
        return text
    for heading in table.headings:
        if heading_key(heading) == heading_key(text):
            return heading
    listed = ", ".join(map(quoted, table.headings[:30]))
    raise FleetError(f"The file has no column {quoted(text)}. It has {listed}.")
