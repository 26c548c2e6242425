"""Columns known by their words and contents. The headings are synthetic, after each system's."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.files import headings, vocabulary, words
from fleet_reliability.files.cells import key
from fleet_reliability.files.importer import fields_of
from fleet_reliability.records.fields import FIELDS
from fleet_reliability.records.importing.notes import Assumed, Doubt, LeftOut
from tests.files.reading import bad, imported, note, values, with_columns

# Each line is a heading, a cell and the field that it holds, if any.
EXPORTS = {
    "SAP order list": """
        Order | 4000123 | work_order
        Equipment | 10002345 | vehicle
        Description of technical object | Tipper 5 |
        Description | Brake noise | description
        Bas. start date | 13.03.2024 |
        Actual start | 14.03.2024 | opened_at
        Basic fin. date | 15.03.2024 |
        Actual finish | 16.03.2024 | closed_at
        System status | TECO CNF PRC | status
        Total planned costs | 900,00 |
        Total act.costs | 1.204,50 | cost
        Currency | EUR | currency
        Plant | 1000 |
        Cost Center | 4711 |
        Priority | 3-Medium | priority""",
    "SAP notifications": """
        EQUNR | 10002345 | vehicle
        QMTXT | Leak | description
        AUSVN | 14.03.2024 | opened_at
        AUZTV | 07:30:00 | opened_at_time
        AUSBS | 14.03.2024 | closed_at
        AUZTB | 09:00:00 | closed_at_time
        AUSZT | 90 | downtime_hours
        MAUEH | MIN | downtime_hours_unit""",
    "Maximo": """
        WONUM | 1001 | work_order
        ASSETNUM | A11 | vehicle
        WORKTYPE | EM | kind
        STATUS | WMATL | status
        TARGSTARTDATE | 3/13/24 |
        REPORTDATE | 3/14/24 8:00 AM | opened_at
        ESTLABHRS | 3 |
        ACTLABHRS | 2.5 | labour_hours
        ACTLABCOST | 100 | labour_cost
        ACTMATCOST | 20 | parts_cost""",
    "service entries": """
        vehicle_name | Van 1 | vehicle
        completed_at | 07/15/2024 | opened_at
        meter_value | 12000 | odometer
        service_tasks | Brake pads | description
        labor | 100.00 | labour_cost
        parts | 20.50 | parts_cost
        total | 120.50 | cost""",
    "abbreviations": """
        Veh No | 12 | vehicle
        Dt Opened | 3/14/2024 | opened_at
        ClosedDt | 3/15/2024 | closed_at
        Next Service Date | 9/14/2024 |
        Odo Rdg | 12000 | odometer
        Km since last service | 5000 |
        Lab Hrs | 2 | labour_hours
        Unit Price | 5 |
        Cost/km | 0.2 |
        Tax Amount | 2 |
        Tot Amt | 110 | cost
        Prob Desc | Noise | description
        Driver | Driver 1 |""",
    "German": """
        Fahrzeugnummer | 12 | vehicle
        Reparaturdatum | 14.03.2024 | opened_at
        Kilometerstand | 120000 | odometer
        Baugruppe | Bremse | system
        Schadensbeschreibung | Belag lose | description
        Arbeitsstunden | 2,5 | labour_hours
        Materialkosten | 10,00 | parts_cost
        Gesamtbetrag | 110,00 | cost
        Wartungsart | Reparatur | kind
        Baujahr | 2018 | year""",
    "Spanish": """
        Matrícula | 1234ABC | vehicle
        Fecha de entrada | 14/03/2024 | opened_at
        Fecha de salida | 15/03/2024 | closed_at
        Tipo de mantenimiento | Correctivo | kind
        Horas de mano de obra | 2,5 | labour_hours
        Coste de repuestos | 10,00 | parts_cost
        Taller | Sur | workshop
        Nº OT | 55 | work_order""",
    "Portuguese": """
        Veículo | 12 | vehicle
        Data de abertura | 14/03/2024 | opened_at
        Hora de abertura | 08:00 | opened_at_time
        Hodômetro | 120000 | odometer
        Descrição do serviço | Freio | description
        Valor mão de obra | 100,00 | labour_cost
        Tempo parado (h) | 26,5 | downtime_hours""",
    "French": """
        N° de parc | 12 | vehicle
        Date d'intervention | 14/03/2024 | opened_at
        Libellé des travaux | Freins | description
        Coût pièces | 10,00 | parts_cost
        Montant TTC | 132,00 |
        Montant HT | 110,00 | cost
        Durée d'immobilisation (jours) | 2 | downtime_hours""",
    "Polish": """
        Numer wozu | 12 | vehicle
        Data zgłoszenia usterki | 14.03.2024 | opened_at
        Czas przestoju w minutach | 90 | downtime_hours
        Wartość netto | 100,00 | cost
        Rodzaj prac | Serwis | kind""",
}


@pytest.mark.parametrize("export", EXPORTS)
def test_the_columns_of_a_usual_export_are_known(export):
    lines = [[part.strip() for part in line.split("|")] for line in EXPORTS[export].split("\n")[1:]]
    names, cells, fields = zip(*lines, strict=True)
    reading = imported(f"{';'.join(names)}\n{';'.join(cells)}")
    assert reading.columns == {
        field: name for name, field in zip(names, fields, strict=True) if field
    }
    assert (len(reading.frame), reading.questions) == (1, [])


@settings(max_examples=40)
@given(
    st.permutations(["total", "labour", "cost"]),
    st.sampled_from([" ", "_", "", ". ", " - "]),
    st.sampled_from([str.lower, str.upper, str.title]),
)
def test_word_order_case_and_spacing_do_not_matter(parts, gap, case):
    found = headings.match("labour_cost", gap.join(map(case, parts)))
    assert found.certainty is headings.Certainty.SURE
    assert headings.match("cost", gap.join(map(case, parts))) is None


@given(st.text(max_size=30) | st.text("aAdeNnos #/(0)", max_size=20))
def test_no_heading_crashes_the_vocabulary(heading):
    assert all(isinstance(word, frozenset) for word in words.of(heading))


def test_the_vocabulary_names_only_fields_and_meanings_that_exist():
    meanings = {*vocabulary.load("words"), "currency_name"}
    fields = {each.name for kind in FIELDS for each in fields_of(kind)}
    listed = dict(vocabulary.load("headings"))
    assert {*listed.pop("companions"), *listed} <= fields
    for name in listed:
        for part in ("patterns", "beside", "doubtful", "stand_in_patterns"):
            assert set(" ".join(headings.listed(name, part)).split()) <= meanings, name


def test_no_keyword_has_two_meanings_in_one_field():
    listed = vocabulary.load("keywords")["words"]
    for field in (each for kind in FIELDS.values() for each in kind if each.choices):
        spellings = [set(map(key, vocabulary.entries(listed[each]))) for each in field.choices]
        assert sum(map(len, spellings)) == len(set().union(*spellings)), field.name


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Done date", "yes"), ("Total", "Brakes"), ("Garage", "TRUE"), ("Model year", "12")],
)
def test_a_fitting_heading_above_the_wrong_values_is_left_alone(heading, cell):
    assert list(with_columns(heading, cell).columns) == ["vehicle", "opened_at"]


def test_a_doubtful_column_is_offered_with_its_values_and_not_read():
    reading = with_columns("Hours", "1,5", "1,5", "4")
    offer = note(reading, LeftOut.POSSIBLE_COLUMN)
    assert (offer["field"], offer["examples"]) == ("labour_hours", '"1,5", "4"')
    assert "labour_hours" not in reading.frame


def test_a_code_that_vehicles_share_is_no_order_number():
    for heading in ("Job code", "Service no"):
        reading = imported(
            f"Vehicle,Date,{heading} / A,2024-03-14,7 / B,2024-05-01,7 / A,2024-06-01,7"
        )
        assert "work_order" not in reading.columns


def test_hours_at_a_failure_are_its_meter_and_not_its_length():
    assert list(with_columns("Hours at failure", "1520").columns)[2:] == ["odometer"]
    assert with_columns("Hrs", "1520").mapping.offered == {"odometer": "Hrs"}


def test_a_guessed_column_does_not_hold_up_a_file_that_needs_no_guess():
    two_ways = with_columns("Total", "1.250")
    assert (two_ways.questions, two_ways.mapping.offered) == ([], {"cost": "Total"})
    assert with_columns("Total", "1.250", columns={"cost": "Total"}).questions
    early = with_columns("Done date", "2024-04-01")
    assert (values(early, "closed_at"), values(early, "description")) == (
        [None],
        ["[Done date: 2024-04-01]"],
    )


def test_vehicles_may_be_named_like_answers():
    assert values(imported("Engin,Date / X,2024-03-14 / T,2024-03-15"), "vehicle") == ["X", "T"]


def test_a_ticked_box_cancels_an_order():
    assert values(with_columns("Cancelled", "Y", "N"), "status") == ["cancelled", None]


@pytest.mark.parametrize(
    ("columns", "rows"),
    [
        ("Reading;UOM", ("900;HOURS", "41000;MILES")),
        ("Meter type;Meter", ("Hour meter;900", "Odometer (mi);41000")),
    ],
)
def test_a_column_of_units_settles_a_meter(columns, rows):
    reading = with_columns(columns, *rows)
    assert (values(reading, "odometer"), values(reading, "odometer_unit")) == (
        [900, 41000],
        ["h", "mi"],
    )


def test_a_price_is_the_cost_unless_there_is_a_quantity():
    assert values(with_columns("Price", "£24"), "cost") == [24]
    assert with_columns("Qty;Price", "4;£24").mapping.offered == {"cost": "Price"}


@pytest.mark.parametrize("heading", ["Work carried out", "Problem found", "KTEXT", "Kurztext"])
@pytest.mark.parametrize("notes", ["Notes", "Comments", "Uwagi"])
def test_notes_do_not_take_the_description_from_its_own_column(notes, heading):
    reading = with_columns(f"{notes};{heading}", "Paid;Pads")
    assert values(reading, "description") == ["Pads"]
    assert note(reading, Assumed.COLUMN)["field"] == "description"


@pytest.mark.parametrize("other", ["", "Preventive"])
def test_notes_are_the_description_where_no_other_column_tells_of_the_work(other):
    assert values(with_columns("Notes;Work", f"Pads;{other}"), "description") == ["Pads"]


def test_a_column_of_kinds_does_not_leave_a_file_without_its_description():
    reading = with_columns("Nature;Travaux effectués", "Curatif;Flexible changé")
    assert values(reading, "description") == ["Flexible changé"]


@pytest.mark.parametrize(
    ("heading", "cell", "name", "value"),
    [
        ("Hodômetro (mil km)", "125,4", "odometer", 125_400),
        ("Stan licz.", "120 450", "odometer", 120_450),
        ("Vlr. Total", "R$ 1.204,50", "cost", 1204.5),
        ("Temps MO (mn)", "90", "labour_hours", 1.5),
        ("Durée immob. (j)", "2", "downtime_hours", 48),
        ("Downtime （days）", "2", "downtime_hours", 48),
        ("Nº OR", "881", "work_order", "881"),
        ("Sched/Unsched", "Sched", "kind", "preventive"),
    ],
)
def test_abbreviated_headings_are_read_with_their_units(heading, cell, name, value):
    assert values(with_columns(heading, cell), name) == [value]


def test_the_usual_meanings_of_sap_order_types_are_offered_and_not_used(shell):
    text = "vehicle,date,Order type / A,2024-05-01,PM01 / A,2024-05-02,PM02"
    offer = "--value kind:PM01=corrective --value kind:PM02=preventive"
    assert f"so the guess was not used. If it is right, give {offer}." in shell.refusal(text)
    shell.load(text, *offer.split())
    assert shell.column("kind") == ["corrective", "preventive"]


def test_they_are_offered_under_a_guessed_heading_too():
    reading = with_columns("AUART", "PM02", "ZM07")
    assert values(reading, "kind") == [None, None]
    assert note(reading, Assumed.USUAL_KINDS)["option"] == "--value kind:PM02=preventive"


@pytest.mark.parametrize(("last", "rejected"), [("30.5", []), ("31", [4])])
def test_a_last_row_that_only_adds_up_the_costs_is_no_record(last, rejected):
    reading = imported(f"vehicle,date,cost / A,2024-05-01,10 / B,2024-05-02,20.5 / ,,{last}")
    assert (values(reading, "cost"), reading.bad_rows["row"].tolist()) == ([10, 20.5], rejected)


def test_a_guess_that_is_needed_is_applied_and_announced():
    reading = imported("Vehicle,Booked,Due / A,2024-03-14,2024-09-14")
    assert note(reading, Assumed.COLUMN)["examples"] == '"2024-03-14"'
    assert reading.columns["opened_at"] == "Booked"


def test_two_columns_that_could_be_the_date_are_asked_about():
    (question,) = imported("Vehicle,Alpha,Beta / A,2024-03-14,2024-09-14").questions
    assert "2024-09-14" in question.choices["Beta"]


def test_a_plate_stays_the_vehicle_unless_some_have_none():
    head = "Plant #,Reg,Date / D3,AB12 CDE,2024-03-14"
    assert imported(head).columns["vehicle"] == "Reg"
    assert imported(f"{head} / D4,,2024-03-15").columns["vehicle"] == "Plant #"


@pytest.mark.parametrize(
    ("heading", "cells"),
    [("Zz", ("SERVICE", "REPAIR")), ("Grund", ("Wartung", "Störung")), ("Planned?", ("Y", "N"))],
)
def test_kinds_are_found_under_any_heading(heading, cells):
    reading = with_columns(heading, *cells)
    assert values(reading, "kind") == ["preventive", "corrective"]
    assert note(reading, Assumed.KIND_COLUMN)["failures"] == 1
    assert note(with_columns(heading, *cells, columns={"kind": ""}), Assumed.ALL_FAILURES)


def test_statuses_are_found_under_any_heading():
    reading = with_columns("Stage", "Closed", "Cancelled", "REL PCNF NMAT", "Parked")
    assert values(reading, "status") == ["done", "cancelled", "in_progress", None]
    assert note(reading, Assumed.UNKNOWN_STATUSES)["words"] == '"Parked"'


def test_unknown_codes_in_a_guessed_column_of_kinds_are_named_and_cost_no_row():
    reading = with_columns("Auftragsart", "ZM01", "ZM02 - Wartung", "NON-ROUTINE")
    assert (values(reading, "kind"), bad(reading)) == ([None, "preventive", None], [])
    assert note(reading, Assumed.UNKNOWN_KINDS)["count"] == 2


def test_a_class_or_year_that_is_not_the_vehicles_is_not_taken():
    reading = with_columns("Model;Class;Year", "Transit;A;2024", "Transit;B;2024")
    assert list(reading.columns) == ["vehicle", "opened_at", "model"]


def test_fill_ups_imported_as_cards_are_noticed():
    assert note(with_columns("Litres;Cost", "40,1;60"), Doubt.FILL_UPS)
