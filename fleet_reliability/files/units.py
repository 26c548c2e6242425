"""Units and currency signs, as written beside a number or in a heading."""

import re

_HOURS = {
    "h": "h hr hrs hour hours godz godzin godziny godzina rbh rbg rg std",
    "min": "m min mins minute minutes minut minuty",
    "s": "s sec secs seconds",
    "days": "d day days dni dzień doby",
}
_MEASURES = {
    "km": "km kms kilometres kilometers",
    "mi": "mi mile miles mil",
    "h": "h hr hrs hour hours godz mth mtg",
    "thousand km": "tyskm thousandkm 1000km",
    "thousand mi": "thousandmiles 1000mi 1000miles",
    "l": "l ltr litre litres liter liters litr litry litrów dm3",
    "gal": "gal gallon gallons",
    "pieces": "pc pcs piece pieces ea each x szt kpl",
    "days": "d day days dni",
    "km/h": "km/h kph kmh",
    "°": "° deg",
    **{unit: unit for unit in "ml qt kwh kg t m mm s min mph m/s m/s2 % °c cycles".split()},  # noqa: SIM905
}
_CURRENCIES = {
    "$": "$ us$ usd ca$ c$ cad a$ au$ aud nz$ nzd mxn",
    "€": "€ eur euro euros",
    "£": "£ gbp",
    "zł": "zł zl pln",
    "Kč": "kč czk",
    "kr": "kr sek nok dkk",
    "CHF": "chf fr",
    "Ft": "ft huf",
    "lei": "lei ron",
    "₴": "₴ uah грн",
    "₽": "₽ rub руб",
    "₹": "₹ inr rs",
    "¥": "¥ jpy cny",
    "₺": "₺ try tl",
    "R$": "r$ brl",
    "R": "r zar",
}
_SPELLINGS = {
    field_type: {word: unit for unit, words in table.items() for word in words.split()}
    for field_type, table in (("hours", _HOURS), ("number", _MEASURES), ("money", _CURRENCIES))
}
_SCALES = {
    ("hours", "min"): 1 / 60,
    ("hours", "s"): 1 / 3600,
    ("hours", "days"): 24.0,
    ("number", "thousand km"): 1000.0,
    ("number", "thousand mi"): 1000.0,
}


def unit_of(word: str, field_type: str) -> str | None:
    """The usual name of a unit; "" for no unit; None if this type of field has no such unit."""
    plain = re.sub(r"[\s.]", "", word).casefold()
    return _SPELLINGS.get(field_type, {}).get(plain) if plain else ""


def scale(unit: str, field_type: str) -> float:
    return _SCALES.get((field_type, unit), 1.0)


def is_unit(word: str) -> bool:
    return any(unit_of(word, field_type) for field_type in _SPELLINGS)
