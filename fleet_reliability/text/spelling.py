"""How names are compared and sorted for people. What makes two names one is `records`' rule."""

import re
import unicodedata
from collections.abc import Iterable

# Letters that Unicode does not split into a plain letter and an accent.
_STROKED = str.maketrans({"ł": "l", "ø": "o", "đ": "d"})
_AFTER_EVERY_LETTER = "\U0010ffff"

# What people and programs write in a cell of text when nobody noted its value. Match in any case.
PLACEHOLDER_WORD = (
    r"false|fałsz|falsch|falso|faux|unknown|unk|none|nil|undefined|unassigned|x{3,}|tbd"
    r"|tba|tbc|n/k|n/d|\?+|\.+|no (?:vehicle|unit|asset|data|value)"
    r"|not (?:known|set|assigned|available|applicable|recorded|stated)"
    r"|[(<\[](?:blank|empty|none|unknown)[)>\]]|#(?:value!|ref!|name\?|div/0!)|brak(?: danych)?"
    r"|nieznan[yae]|b\.d\.|unbekannt|k\. ?a\.|keine angabe|desconocid[oa]|sin datos|s/d"
    r"|desconhecid[oa]|não informado|inconnue?|non renseigné"
)
PLACEHOLDER = rf"0+(?:[.,]0+)?|{PLACEHOLDER_WORD}"


def fold(name: str) -> str:
    """Without case and accents, so that Układ looks like Uklad."""
    letters = unicodedata.normalize("NFKD", name).casefold().translate(_STROKED)
    return "".join(each for each in letters if not unicodedata.combining(each))


def sort_key(name: str) -> str:
    """Alphabetical in any case, with Ł between L and M, and Van 2 before Van 10."""
    key = name.casefold()
    if not key.isascii():
        key = "".join(
            each if fold(each) == each else f"{fold(each)}{_AFTER_EVERY_LETTER}{each}"
            for each in unicodedata.normalize("NFKC", key)
        )
    return re.sub(r"0*([0-9]+)", lambda digits: f"{len(digits[1]):05}{digits[1]}", key)


def in_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: (sort_key(name), name))
