"""A fact as a code with its values, and the sentence that is made from it.

A template is a whole sentence, with these placeholders:

    {name}                  text, a whole number, a date, a list or another message; a float or an
                            `Amount` is rounded to three digits
    {name:about2}           a function of `formats`, here with 2 for its second argument
    {name:# life|# lives}   singular or plural, by a number or by a list's length; # is the value
    {name:?of #|}           the first branch if the value is true or given, else the second

A translation gives a branch for each plural form of its language, in the order zero, one, two,
few, many, other. The last branch serves for any that are left out.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from enum import Enum
from numbers import Integral, Real
from string import Formatter
from typing import Any

from babel import Locale

from fleet_reliability.text import formats, language

_PLURAL_FORMS = ("zero", "one", "two", "few", "many", "other")
_FORMATS: dict[str, Callable[..., str]] = {
    "about": formats.about,
    "chance": formats.chance,
    "exact": formats.exact,
    "expected": formats.expected,
    "fixed": formats.fixed,
    "list": formats.listing,
    "number": formats.number,
    "percent": formats.percent,
    "unit": formats.unit_word,
    "clauses": lambda parts: "; ".join(map(str, parts)),
    "sentences": lambda parts: paragraph(parts),
    "lower": lambda text: str(text).lower(),
    "capital": lambda text: str(text)[:1].upper() + str(text)[1:],
}


class Template(Enum):
    """A set of messages: each member's name is a code, and its value the template."""

    def __call__(self, /, **values: Any) -> "Message":
        return Message(self, {name: _frozen(value) for name, value in values.items()})


@dataclass(frozen=True)
class Message:
    """Logic reads `code` and `values`. Only `str(message)` is for people."""

    code: Template
    values: Mapping[str, Any]

    @property
    def is_on_method(self) -> bool:
        """A code that begins with ON_ explains a method, and says little of these records."""
        return self.code.name.startswith("ON_")

    def __str__(self) -> str:
        return _in_language(self.code.value, self.values, "message")

    def __hash__(self) -> int:
        return hash((self.code, tuple(sorted(self.values))))


class Layout(Template):
    SENTENCES = "{sentences:sentences}"
    NEW_LINE = "\n"
    NEW_PARAGRAPH = "\n\n"


def tr(template: str, /, **values: Any) -> str:
    """A text of a page or a refusal, in the user's language. Do not keep it across users."""
    return _in_language(template, values)


def together(sentences: Iterable[Message]) -> Message:
    """Several sentences as one note."""
    return Layout.SENTENCES(sentences=sentences)


def counted(messages: Iterable[Message]) -> list[Message]:
    """Those whose `count` is above zero."""
    return [each for each in messages if each.values["count"]]


def paragraph(sentences: Iterable[Message | str]) -> str:
    return re.sub(r" ?\n ?", "\n", " ".join(map(str, sentences)))


def placeholders(template: str) -> set[str]:
    """The names of the values that a template needs."""
    names = set()
    for _, path, form, _ in Formatter().parse(template):
        if path:
            names |= {path.partition(".")[0], *placeholders(form or "")}
    return names


def _frozen(value: Any) -> Any:
    """Any kind of list as a tuple, so that messages can be compared."""
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str) else value


def _in_language(template: str, values: Mapping[str, Any], context: str | None = None) -> str:
    text = language.translated(template, context)
    return _render(text, values, language.ENGLISH if text == template else language.current())


def _render(template: str, values: Mapping[str, Any], code: str) -> str:
    # Only templates are parsed, so a brace or a bar in a user's name stays text.
    pieces = []
    for literal, path, form, _ in Formatter().parse(template):
        pieces.append(literal)
        if not path:
            continue
        value, form = Formatter().get_field(path, (), values)[0], form or ""
        if form.startswith("?"):
            pieces.append(_render([*_branches(form[1:], path), ""][not value], values, code))
        elif "|" in form:
            size = len(value) if isinstance(value, tuple) else int(value)
            branches = _branches(form, path)
            pieces.append(_render(branches[: _plural(size, code) + 1][-1], values, code))
        else:
            pieces.append(_formatted(value, form, code))
    return "".join(pieces)


def _plural(size: int, code: str) -> int:
    rule = Locale.parse(code).plural_form
    return [each for each in _PLURAL_FORMS if each in {*rule.tags, "other"}].index(rule(size))


def _branches(form: str, path: str) -> list[str]:
    branches, depth = [""], 0
    for character in form:
        depth += (character == "{") - (character == "}")
        if character == "|" and not depth:
            branches.append("")
        else:
            branches[-1] += f"{{{path}}}" if character == "#" and not depth else character
    return branches


def _formatted(value: Any, form: str, code: str) -> str:
    if isinstance(value, formats.Amount):
        unit = formats.unit_word(value.unit)
        unit = unit if code == language.ENGLISH else language.translated(unit, "unit")
        return formats.with_unit(_formatted(value.value, form or "about", code), unit)
    if form:
        name = form.rstrip("0123456789")
        return _FORMATS[name](value, *([int(form[len(name) :])] if name != form else []))
    if isinstance(value, Real):
        return (formats.integer if isinstance(value, Integral) else formats.about)(float(value))
    if isinstance(value, date):
        return formats.day(value)
    return formats.listing(value) if isinstance(value, tuple) else str(value)
