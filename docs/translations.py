"""Brings the gettext catalogues up to date with the code, or starts one for a new language.

python -m docs.translations [CODE]
"""

import sys
from collections.abc import Iterator

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from fleet_reliability.analysis import vehicle_record
from fleet_reliability.analysis.history import Scope
from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.fields import FIELDS, UNITS, WHOLE_VEHICLE
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.storage.schema import ROLES
from fleet_reliability.text import columns, formats, language

_Entry = tuple[str | None, str]  # its context and its English
_SOURCES = [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")]
_RECORDS = ("Card", "Work order", "Reading", "Vehicle", "Environment", "Status change")
_AUDITED = ("Assignee", "Voided", "Void reason", "Service plan", "Repeat verdict", "Since", "VIN")
_STATES = ("retired", "in the workshop", "silent", "running")
# The columns of the tables on a vehicle's page.
_COLUMNS = (
    "vehicle registration state model environment odometer unit failures last_record since "
    "read_on old_odometer fuel oil system part kind description labour_hours cost status"
)


def entries() -> list[_Entry]:
    """Every text that can be translated."""
    return list(dict.fromkeys([*_in_code(), *_in_records(), *_in_starters()]))


def _in_code() -> Iterator[_Entry]:
    for folder in ("fleet_reliability", "pages"):
        found = extract_from_dir(
            APP_ROOT / folder, _SOURCES, keywords={"tr": None, "translatable": None}
        )
        yield from ((None, str(each[2])) for each in found)
    yield from (("message", each.value) for each in (*vehicle_record.Finding, Scope.SYNTHETIC))
    yield from (("column", columns.lookup(name).label) for name in _COLUMNS.split())
    for unit in (*UNITS, "days"):
        yield from (("unit", formats.unit_word(unit, singular=one)) for one in (False, True))


def _in_records() -> Iterator[_Entry]:
    """Refusals and the history of changes name the stored fields and their choices."""
    for kind in ("cards", "readings", "vehicles"):
        for field in FIELDS[kind]:
            yield None, field.name.replace("_", " ").capitalize()
            yield from ((None, choice.replace("_", " ")) for choice in field.choices)
    yield from ((None, text) for text in (*ROLES, *_RECORDS, *_AUDITED, *_STATES))


def _in_starters() -> Iterator[_Entry]:
    yield "catalogue", WHOLE_VEHICLE
    for name, title in catalogue.STARTERS.items():
        yield "catalogue", title
        for system, (_, parts) in catalogue.starter(name).items():
            yield from (("catalogue", text) for text in (system, *parts))


def update(code: str) -> int:
    """Write a language's file, keeping what it has. Returns how many texts it still lacks."""
    path = language.FOLDER / f"{code}.po"
    written = Catalog(code, header_comment="# Fleet Reliability", project="fleet-reliability")
    if path.exists():
        with path.open("rb") as file:
            written = read_po(file)
    wanted = Catalog(creation_date=written.creation_date)
    for context, text in entries():
        wanted.add(text, context=context)
    written.update(wanted, no_fuzzy_matching=True)
    written.fuzzy = False
    for message in written:
        # The placeholders are those of text/messages.py, which gettext's tools would refuse.
        message.flags -= {"python-brace-format", "python-format"}
    with path.open("wb") as file:
        write_po(file, written, width=100, ignore_obsolete=True, sort_output=True)
    return sum(not message.string for message in written)


if __name__ == "__main__":
    for name in sys.argv[1:] or [each.stem for each in language.FOLDER.glob("*.po")]:
        if not (found := language.parse_locale(name)):
            sys.exit(f"'{name}' is no language code. Give one such as de or pt_BR.")
        print(f"{found}.po lacks {update(str(found))} texts.")
