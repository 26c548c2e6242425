"""Which column holds which field, judged by its heading.

A column that is left out is reported; one put in the wrong field is not noticed. So only headings
with one meaning are listed: "Location" and "Hours", for example, are not.
"""

import re
from collections.abc import Mapping, Sequence

from fleet_reliability.files import units
from fleet_reliability.files.cells import key
from fleet_reliability.records.fields import Field

# Best first: of two headings for one field, the earlier wins.
_HEADINGS = {
    "vehicle": """vehicle id, vehicle no, vehicle number, vehicle name, fleet no, fleet number,
        eq equip no, equipment id, equipment no, equipment number, asset id, asset no, asset number,
        asset name, asset, equipment, unit no, unit number, unit id, bus no, bus number, bus, truck,
        truck no, car, van, machine, pojazd, nr pojazdu, numer pojazdu, nr boczny, numer boczny,
        nr taborowy, numer taborowy, nr inwentarzowy, samochód, autobus""",
    "registration": """registration no, registration number, reg, reg no, licence plate,
        license plate, number plate, plate, nr rejestracyjny, numer rejestracyjny, nr rej,
        rejestracja""",
    "vin": "vin no, vin number, vin sn, chassis no, chassis number, nr vin, numer vin, nr nadwozia",
    "model": """vehicle model, make and model, make model, marka i model, marka model,
        model pojazdu, vehicle type, typ pojazdu""",
    "environment": "depot, home depot, duty, środowisko, zajezdnia, baza, oddział",
    "environment_since": "depot since, w zajezdni od",
    "unit": "units, meter unit, odometer unit, distance unit, jednostka, jednostka miary, jm",
    "in_service_on": """in service, in service date, date in service, in service since,
        first registered, first registration, commissioned, data wprowadzenia, w eksploatacji od,
        początek eksploatacji, data pierwszej rejestracji""",
    "observed_from": "observed since, records from, obserwowany od, początek obserwacji",
    "observed_from_odometer": """starting odometer, start odometer, initial odometer,
        przebieg początkowy, licznik początkowy""",
    "retired_on": """retired, retirement date, date retired, disposal date, sold date, date sold,
        data wycofania, data likwidacji, data sprzedaży""",
    "opened_at": """datetime out service, opened, opened on, date opened, open date, opened date,
        datetime open, date in, failure date, date of failure, breakdown date, start date,
        bsc start date, basic start date, started at, started, reported at, reported on,
        date reported, reported, issue date, repair date, service date, work order date, job date,
        data przyjęcia, data zgłoszenia, data awarii, data uszkodzenia, data otwarcia,
        data rozpoczęcia, data naprawy, data zlecenia, date, date time, date id, data, start time,
        create date, created at, created""",
    "closed_at": """datetime in service, closed, closed on, date closed, close date, closed date,
        datetime closed, date out, completed at, completed on, completion date, date completed,
        completed date, completed, end date, finish date, finished at, finished, end time,
        data wydania, data zakończenia, data zamknięcia, data odbioru""",
    "work_order": """unique work order no, work order id, work order no, work order number, wo,
        wo no, wo number, order no, order number, order id, order, job no, job number, repair order,
        ro no, ro number, nr zlecenia, numer zlecenia, zlecenie, nr karty, numer karty""",
    "status": "work order status, order status, job status, wo status, status zlecenia",
    "odometer": """odometer reading, odo, mileage, meter 1 reading, meter reading, meter, miles, km,
        kilometres, kilometers, hour meter, engine hours, stan licznika, licznik, przebieg,
        motogodziny""",
    "system": """vehicle system, major system, system name, assembly, układ, zespół, nazwa układu,
        uszkodzony układ""",
    "part": "part name, component, część, nazwa części, element, podzespół",
    "quantity": "qty, part quantity, ilość, liczba sztuk",
    "kind": """job type, work type, repair type, maintenance type, order type, work order type,
        pm type, rodzaj naprawy, typ naprawy, rodzaj zlecenia, typ zlecenia, rodzaj obsługi""",
    "renewed": "as new, odnowiony, odnowienie",
    "failure_mode": "fm, symptom, rodzaj uszkodzenia, postać uszkodzenia, objaw, objawy",
    "remedy": "action, action taken, corrective action, correction, sposób naprawy",
    "labour_hours": """labour time, labour hrs, man hours, work hours, hours worked, roboczogodziny,
        rbh, rbg, pracochłonność, czas pracy""",
    "downtime_hours": """downtime, downtime hrs, downtime hrs user, hours down, przestój,
        czas przestoju, czas postoju""",
    "labour_cost": "labour costs, labour total, labour amount, koszt robocizny",
    "parts_cost": """part cost, parts costs, parts total, parts amount, material cost,
        koszt części, koszt materiałów""",
    "cost": """total cost, repair cost, costs, total amount, koszt, koszty, koszt całkowity,
        koszt naprawy, koszt netto, kwota""",
    "workshop": """shop, repair shop, loc work order loc name, vendor, vendor name, warsztat,
        serwis""",
    "mechanic": "technician, fitter, mechanik",
    "description": """original shorttext, short text, work description, job description,
        fault description, problem, complaint, work done, work performed, opis, opis usterki,
        opis naprawy, opis uszkodzenia, usterka, details, notes, note, comments, comment, remarks,
        uwagi""",
    "bay": "stanowisko",
    "read_on": """reading date, date read, read at, meter date, data odczytu, date, date time,
        data""",
    "fuel": "fuel used, fuel consumed, paliwo, zużycie paliwa, ilość paliwa",
    "oil": "oil used, oil added, olej, zużycie oleju",
    "variable": "zmienna, cecha",
    "value": "wartość",
}
# Headings with several meanings: taken only when the column holds the field's own values.
_DOUBTFUL = {
    "kind": "type, service type, category, rodzaj, typ",
    "status": "state, stan",
    "cause": "failure cause, root cause, reason, przyczyna, przyczyna uszkodzenia",
    "priority": "priorytet",
}
# What stands for the vehicle in a file without a column of its own for it.
_STAND_INS = {"vehicle": f"unit, registration, {_HEADINGS['registration']}, vin, vin number"}
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]\s*")
_TRAILING = re.compile(r"(.+?)(?:[\s_,]+(?:in|w))?[\s_,]+([^\s_,]+)")

Aliases = Mapping[str, Sequence[str]]


def heading_key(text: str) -> str:
    return key(text).replace("labor", "labour")


def split_unit(heading: str, field_type: str) -> tuple[str, str]:
    """`Downtime (days)` as its name and its unit. The unit is "" if the heading ends in none."""
    for pattern in (_BRACKETED, _TRAILING):
        parts = pattern.fullmatch(heading)
        if parts and (unit := units.unit_of(parts[2], field_type)):
            return parts[1], unit
    return heading, ""


class Headings:
    """The headings that each of some fields is known by, as keys, best first."""

    def __init__(self, fields: Sequence[Field], aliases: Aliases | None = None) -> None:
        self._types = {field.name: field.type for field in fields}
        self.sure = {
            name: _keys(name, *(aliases or {}).get(name, ()), *_listed(_HEADINGS, name))
            for name in self._types
        }
        self.doubtful = {name: _keys(*_listed(_DOUBTFUL, name)) for name in self._types}
        self.stand_ins = {name: _keys(*_listed(_STAND_INS, name)) for name in self._types}
        tables = (self.sure, self.doubtful, self.stand_ins)
        self._all = {known for table in tables for keys in table.values() for known in keys}

    def recognises(self, heading: str) -> bool:
        if len(heading) > 80:
            return False
        bracketed = _BRACKETED.fullmatch(heading)
        return heading_key(bracketed[1] if bracketed else heading) in self._all

    def best(self, name: str, keys: list[str], headings: Sequence[str]) -> list[str]:
        """The headings that match the earliest of `keys`: several only if they are alike."""
        exact = {heading: heading_key(heading) for heading in headings}
        bare = {heading: heading_key(self._bare(heading, name)) for heading in headings}
        for known in keys:
            if found := [each for each in headings if known in (exact[each], bare[each])]:
                return found
        return []

    def _bare(self, heading: str, name: str) -> str:
        heading = re.sub(r" \(\d+\)$", "", heading)
        if self._types[name] in ("date", "moment"):
            return re.sub(r"(?i)\s*[(\[][dmyrh\W]+[)\]]$", "", heading)
        return split_unit(heading, self._types[name])[0]


def _listed(table: Mapping[str, str], name: str) -> list[str]:
    return table[name].split(",") if name in table else []


def _keys(*headings: str) -> list[str]:
    return [heading_key(heading) for heading in headings]
