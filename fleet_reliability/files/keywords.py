"""The words that files use for kinds, statuses, causes, priorities, units, yes and no."""

from collections.abc import Iterable

from fleet_reliability.files.cells import key
from fleet_reliability.records.fields import Field

_WORDS = {
    "corrective": """repair, breakdown, failure, unplanned, unscheduled, reactive, cm, naprawa,
        naprawa bieżąca, awaria, awaryjna, usterka, korekcyjna""",
    "preventive": """pm, preventative, preventive maintenance, planned, scheduled, inspection,
        przegląd, obsługa, obsługa techniczna, planowa, profilaktyczna, zapobiegawcza""",
    "overhaul": "rebuild, remont, remont kapitalny, naprawa główna",
    "modification": "upgrade, retrofit, modyfikacja, modernizacja",
    "accident": "collision, crash, wypadek, kolizja, powypadkowa",
    "open": "opened, new, pending, otwarte, otwarta, otwarty, nowe",
    "in_progress": "started, wip, work in progress, w toku, w trakcie, w realizacji, w naprawie",
    "waiting_for_parts": """awaiting parts, waiting parts, waiting on parts, parts on order,
        oczekuje na części, czeka na części, oczekiwanie na części""",
    "waiting_for_approval": """awaiting approval, pending approval, oczekuje na akceptację,
        do zatwierdzenia""",
    "done": """closed, complete, completed, finished, work finished, resolved, zamknięte, zamknięta,
        zamknięty, zakończone, zakończona, zakończony, wykonane""",
    "cancelled": "canceled, void, voided, anulowane, anulowana, anulowany",
    "wear": "normal wear, wear and tear, worn, zużycie, zużycie naturalne",
    "repair_error": "rework, faulty repair, błąd naprawy",
    "usage_error": "misuse, driver error, operator error, user error, błąd użytkowania",
    "environment": "weather, środowisko, otoczenie",
    "other_part": "secondary damage, inna część, inny element",
    "other": "inna, inne, inny",
    "low": "niski",
    "normal": "medium, normalny, średni",
    "high": "wysoki",
    "urgent": "critical, emergency, pilny, pilne",
    "km": "kms, kilometre, kilometres, kilometer, kilometers, kilometry",
    "mi": "mile, miles",
    "h": "hr, hrs, hour, hours, engine hours, mth, mtg, motogodziny, godziny",
    "yes": "y, true, t, 1, x, tak, prawda, failed, failure",
    "no": "n, false, f, 0, nie, fałsz, censored, suspended, suspension, survived, s, c",
}


def choices_of(field: Field) -> tuple[str, ...]:
    return ("yes", "no") if field.type == "flag" else field.choices


def label(choice: str) -> str:
    return choice.replace("_", " ")


def translate(texts: Iterable[str | None], field: Field) -> list[str | None]:
    """The choice that each text stands for, or None."""
    meanings = {
        key(word): choice
        for choice in choices_of(field)
        for word in (*_WORDS.get(choice, choice).split(","), choice)
    }
    # Punctuation is ignored in words only: -1 and 0.1 are not 1.
    keys = [
        key(text) if any(map(str.isalpha, text)) else text.removesuffix(".0")
        for text in (text or "" for text in texts)
    ]
    if field.type == "flag" and {"s", "c"} & set(keys):
        # Beside S or C, as in a life table, F is a failure and not "false".
        meanings["f"] = "yes"
    return [meanings.get(each) for each in keys]
