"""Kinds, statuses, causes, priorities, units, yes and no, from the words that files use."""

import re
from collections.abc import Iterable
from functools import cache

from fleet_reliability.files import vocabulary
from fleet_reliability.files.cells import key
from fleet_reliability.records.fields import STATUSES, Field

# A code and its label, as in "1-Very high" and "PM02 (Preventive)".
_LABELLED = re.compile(r"[A-Z]{0,4}\d{0,3}\s*[-–:.(]\s*(\D{3,}?)\)?")


def choices_of(field: Field) -> tuple[str, ...]:
    return ("yes", "no") if field.type == "flag" else field.choices


def label(choice: str) -> str:
    return choice.replace("_", " ")


@cache
def _meanings(choices: tuple[str, ...]) -> dict[str, str]:
    listed = vocabulary.load("keywords")["words"]
    return {
        key(word): choice
        for choice in choices
        for word in (*vocabulary.entries(listed.get(choice, "")), choice)
    }


def translate(texts: Iterable[str | None], field: Field) -> list[str | None]:
    """The choice that each text stands for, or None."""
    meanings, written = _meanings(choices_of(field)), [text or "" for text in texts]
    # Punctuation is ignored in words only: -1 and 0.1 are not 1.
    keys = [
        key(text) if any(map(str.isalpha, text)) else text.removesuffix(".0") for text in written
    ]
    if field.type == "flag" and {"s", "c"} & set(keys):
        # Beside S or C, as in a life table, F is a failure and not "false".
        meanings = meanings | {"f": "yes"}
    return [
        meanings.get(each) or _from_codes(text, field, meanings)
        for each, text in zip(keys, written, strict=True)
    ]


def usual_kind(code: str) -> str:
    """What an order type of SAP often means, or ""."""
    return str(vocabulary.load("keywords")["usual_kinds"].get(code.upper(), ""))


def _from_codes(text: str, field: Field, meanings: dict[str, str]) -> str | None:
    if field.choices == STATUSES and text.isupper():
        for status, codes in vocabulary.load("keywords")["status_codes"].items():
            if set(vocabulary.entries(codes)) & set(text.split()):
                return str(status)
    labelled = _LABELLED.fullmatch(text) if field.choices else None
    # NON-ROUTINE and UN-PLANNED are no codes.
    if labelled and not re.match(r"(?:NON|NOT|NO|UN)\W", text):
        return meanings.get(key(labelled[1]))
    return None
