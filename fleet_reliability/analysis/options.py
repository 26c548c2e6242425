"""Options as typed classes. The command line, Python and the manual all read them from here."""

import types
import typing
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from enum import EnumType
from numbers import Real
from typing import Any, Literal, Self, TypeVar

import numpy as np

from fleet_reliability.errors import FleetError

_Value = TypeVar("_Value")
# Numbers by name: NAME=NUMBER on the command line, and a mapping in Python.
Named = tuple[str, float]


def option(
    default: _Value,
    help: str,
    *,
    name: str = "",
    metavar: str = "",
    choices: Iterable[str] = (),
    convert: Callable[[Any], Any] | None = None,
) -> _Value:
    """Declares a field that users can set. Any other field of an options class is for the pages.

    Users call it by the field's name, unless `name` is given. `convert` is for a type that
    `Option.read` does not know, and is given the whole value at once.
    """
    details = {"name": name, "metavar": metavar, "choices": tuple(choices), "convert": convert}
    return field(default=default, metadata={"help": help, **details})


@dataclass(frozen=True)
class Option:
    """One field of an options class, as users see it."""

    field: str
    name: str
    type: Any  # of one value
    repeatable: bool
    default: Any
    help: str
    metavar: str
    choices: tuple[str, ...]
    convert: Callable[[Any], Any] | None

    @property
    def flag(self) -> str:
        return f"--{self.name.replace('_', '-')}"

    @property
    def description(self) -> str:
        has_default = self.default not in (None, ()) and self.type is not bool
        default = f" Default: {self.default}." if has_default else ""
        return f"{self.help}{' Repeatable.' * self.repeatable}{default}"

    def read(self, given: Any) -> Any:
        """The value in its field's type. A repeatable option takes one value or several."""
        if self.convert:
            return self.convert(given)
        if not self.repeatable:
            return self._read_one(self.type, given)
        values = given.items() if isinstance(given, Mapping) else given
        several = isinstance(values, Iterable) and not isinstance(values, str)
        return tuple(self._read_one(self.type, each) for each in (values if several else [given]))

    def _read_one(self, kind: Any, value: Any) -> Any:
        if self.choices and str(value) not in self.choices:
            raise FleetError(
                f"The option {self.name} is one of {', '.join(self.choices)}, not '{value}'."
            )
        if kind is str or typing.get_origin(kind) is Literal:
            return str(value)
        try:
            if parts := typing.get_args(kind):
                if isinstance(value, str):  # or "12" would be read as the pair 1 and 2
                    raise TypeError
                return tuple(self._read_one(*pair) for pair in zip(parts, value, strict=True))
            if kind is bool and not isinstance(value, int | np.bool_):
                raise TypeError
            if kind is int and isinstance(value, Real) and value % 1:
                raise ValueError
            return kind(value)
        except (TypeError, ValueError, OverflowError):
            wanted = {bool: "True or False", int: "a whole number", float: "a number"}
            raise FleetError(
                f"The option {self.name} takes {wanted.get(kind, self.metavar)}, not {value!r}."
            ) from None


@dataclass(frozen=True, kw_only=True)
class Settable:
    """Frozen and hashable, because answers are cached by their options."""

    @classmethod
    def declared(cls) -> list[Option]:
        found, hints = [], typing.get_type_hints(cls)
        for each in (each for each in fields(cls) if each.metadata):
            kind, repeatable = _one_value(hints[each.name])
            details = dict(each.metadata)
            repeatable &= details["convert"] is None
            details["name"] = details["name"] or each.name
            details["choices"] = details["choices"] or _choices(kind)
            found.append(
                Option(each.name, type=kind, repeatable=repeatable, default=each.default, **details)
            )
        return found

    @classmethod
    def read(cls, given: Mapping[str, Any], whose: str) -> Self:
        """From values by option name, as users give them. None and no values mean the default."""
        declared = {each.name: each for each in cls.declared()}
        given = {name: value for name, value in given.items() if value is not None}
        if unknown := sorted(set(given) - set(declared)):
            raise FleetError(
                f"{whose} has no option {', '.join(unknown)}. It takes: {', '.join(declared)}."
            )
        values = {declared[name].field: declared[name].read(given[name]) for name in given}
        return cls(**{name: value for name, value in values.items() if value != ()})


@dataclass(frozen=True, kw_only=True)
class Options(Settable):
    """What every analysis takes."""

    system: str | None = option(None, "One system, or 'Whole vehicle'.", metavar="NAME")


def _one_value(hint: Any) -> tuple[Any, bool]:
    """The type of one value, and whether the field holds any number of them."""
    if typing.get_origin(hint) in (types.UnionType, typing.Union):
        hint = typing.get_args(hint)[0]
    repeatable = typing.get_origin(hint) is tuple and typing.get_args(hint)[-1] is Ellipsis
    return typing.get_args(hint)[0] if repeatable else hint, repeatable


def _choices(kind: Any) -> tuple[str, ...]:
    if typing.get_origin(kind) is Literal:
        return typing.get_args(kind)
    return tuple(map(str, kind)) if isinstance(kind, EnumType) else ()
