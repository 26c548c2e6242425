"""New vehicles that are probably known ones under another spelling. Nothing is merged unasked."""

import re
from collections import defaultdict

import sqlalchemy as sa

from fleet_reliability.records.storage import schema
from fleet_reliability.records.storage.transaction import Transaction
from fleet_reliability.text.spelling import fold


def find(transaction: Transaction) -> dict[str, str]:
    """For each vehicle that this import created, the one earlier vehicle that it looks like."""
    new = set(transaction.created.get(schema.vehicles.name, ()))
    if not new:
        return {}
    query = sa.select(*schema.vehicles.c["name", "registration", "vin"]).order_by("id")
    spelt: dict[str, set[str]] = defaultdict(set)
    numbered: dict[str, set[str]] = defaultdict(set)
    found = {}
    for name, *others in transaction.connection.execute(query):
        key, number = _plain(name), _number(name)
        if name in new:
            # "Bus 12" may be "12", but is not "Van 12". Within one file they are told apart.
            partial = (numbered[key] if key.isdigit() else spelt[number]) - new
            same = spelt[key].union(*(spelt[_plain(each)] for each in others if each)) or partial
            if len(same) == 1:
                found[name] = next(iter(same))
                continue
        for spelling in filter(None, (name, *others)):
            spelt[_plain(spelling)].add(name)
        numbered[number].add(name)
    return found


def _plain(name: str) -> str:
    """Without accents, punctuation, leading zeros, a number's format, or O typed for 0."""
    bare = re.sub(r"[.,]00?$", "", fold(name))
    if re.fullmatch(r"\d{1,3}(?:[.,' ]\d{3})+", bare):
        bare = re.sub(r"\D", "", bare)
    parts = re.findall(r"\d+|[^\W\d_]+", bare)
    # The gap between two numbers stays: 1-12 is not 11-2.
    text = " ".join(part.lstrip("0") or "0" if part.isdigit() else part for part in parts)
    return re.sub(r"(?<=\D) | (?=\D)", "", text).replace("o", "0") or name


def _number(name: str) -> str:
    """The number of a name such as "Bus 12" or "12 (Citaro)", else ""."""
    parts = re.fullmatch(r"[^\W\d]+\W*0*(\d+)|0*(\d+)\W+[^\W\d].*", name)
    return parts[1] or parts[2] if parts else ""
