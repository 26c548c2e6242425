"""Which plans a card's text names. In doubt it names none, so nothing due is cleared wrongly."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from fleet_reliability.records.fleet.names import name_key
from fleet_reliability.text.spelling import fold


def _words(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", re.sub(r"(?<=\d)[ ,.](?=\d{3})", "", fold(text))))


_SERVICE = _words(
    "service services serviced servicing maintenance pm routine scheduled planned regular periodic "
    "serwis obsługa okresowy okresowa planowy planowa"
)
# They may stand beside a plan's name without making it another job.
_PLAIN = _SERVICE | _words(
    "change changed renew renewed renewal replace replaced done completed carried out passed pass "
    "test annual yearly engine filter filters the of km miles wymiana silnika filtra wykonano"
)
_DOUBT = _words(
    "not no without fail failed fails failure due overdue book booked booking pre prep before "
    "after for needs need needed required cancelled postponed declined missed next reminder light "
    "top topped topup leak leaking nie bez przed negatywny negatywne dolewka wyciek"
)
# A routine service is never taken for one of these.
_OFFICIAL = _words("mot inspection tax insurance licence license tüv itv tachograph badanie oc")


@dataclass(frozen=True)
class Reading:
    named: frozenset[str]  # the keys of the plans that it fulfils
    doubtful: bool  # it names none, yet touches on one, or says that something was not done
    plain: bool  # it says no more than "service"


def read(text: str, plans: Iterable[str]) -> Reading:
    wanted = {name_key(name): _words(name) for name in plans}
    named, doubtful = set(), False
    for clause in re.split(r"[;\n]|[.,](?!\d)", text):
        said = _words(clause)
        if (said & _DOUBT) - _all(own for own in wanted.values() if own <= said):
            # "Brakes done; MOT failed" names nothing, and nor does "MOT, failed".
            if not any(said & own - _PLAIN for own in wanted.values()) and len(said - _DOUBT) < 3:
                return Reading(frozenset(), True, False)
            doubtful = True
            continue
        named |= _by_whole_name(said, clause, wanted)
        for piece in map(_words, re.split(r"(?i)[+&/]|\b(?:and|oraz|i)\b", clause)):
            near = {key for key, own in wanted.items() if own - _PLAIN == piece - _PLAIN != set()}
            named |= near if len(near) == 1 else set()
    said = _words(text)
    doubtful |= any(said & own & _OFFICIAL for own in wanted.values())
    return Reading(frozenset(named), doubtful and not named, said <= _SERVICE)


def is_routine(plan: str) -> bool:
    return not _words(plan) & _OFFICIAL


def says_service(name: str) -> bool:
    return bool(_words(name) & _SERVICE)


def _by_whole_name(
    said: frozenset[str], clause: str, wanted: dict[str, frozenset[str]]
) -> set[str]:
    """A name of one word, such as Oil, must not be taken for "gearbox oil"."""
    found = {key: own for key, own in wanted.items() if own and own <= said}
    rest = said - _PLAIN - _all(found.values()) - {"and", "oraz", "i"}
    return {
        key
        for key, own in found.items()
        if not any(own < other for other in found.values())
        and (own & _OFFICIAL or not rest or (len(own) > 1 and fold(key) in fold(clause)))
    }


def _all(groups: Iterable[frozenset[str]]) -> frozenset[str]:
    return frozenset().union(*groups)
