"""A form's contents, which outlive a refusal and a visit to another page."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.ui import inputs


@dataclass
class Draft:
    """An unsaved form. Widget keys include its token, so a second tap on Save hits no button."""

    name: str
    given: dict[str, Any]  # what the fields hold before anyone types
    versions: tuple[int, ...] = ()  # of the records that `given` came from
    carried: dict[str, Any] = field(default_factory=dict)  # typed into an earlier draft
    jobs: dict[int, int] = field(default_factory=lambda: {0: 1})  # how many parts each has
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    guessed: dict[int, str | None] = field(default_factory=dict)  # by job, the system filled in
    sent: bool = False  # by this session, and not refused

    def key(self, name: str) -> str:
        return f"{self.token}-{name}"

    def value(self, name: str, default: Any = None) -> Any:
        return st.session_state.get(self.key(name), self._start(name, default))

    def put(self, name: str, value: Any) -> None:
        """Set a field from a callback, as if it had been typed."""
        st.session_state[self.key(name)] = value

    def changes(self) -> dict[str, Any]:
        """The fields that differ from what they were given."""
        prefix = self.key("")
        typed = {
            str(key).removeprefix(prefix): st.session_state[key]
            for key in st.session_state
            if str(key).startswith(prefix)
        }
        return {
            name: value
            for name, value in (self.carried | typed).items()
            if (value or None) != (self.given.get(name) or None)
        }

    def discard(self) -> None:
        st.session_state.pop(f"draft-{self.name}", None)
        inputs.forget(self.key(""))

    def over(
        self, given: Mapping[str, Any], versions: tuple[int, ...] = (), **more: Any
    ) -> "Draft":
        """Replace this draft by one that has its changes, and `more`, on top of other values."""
        new = Draft(self.name, dict(given), versions, self.changes() | more, self.jobs)
        self.discard()
        st.session_state[f"draft-{self.name}"] = new
        return new

    def button(self, label: str, name: str, **options: Any) -> bool:
        return st.button(label, key=f"{name}-{self.token}", **options)

    def text(self, label: str, name: str, **options: Any) -> str:
        start = self._start(name) or ""
        return st.text_input(label, start, autocomplete="off", **self._kept(name), **options)

    def lines(self, label: str, name: str, **options: Any) -> str:
        start = self._start(name) or ""
        return st.text_area(label, start, height=80, **self._kept(name), **options)

    def tick(self, label: str, name: str, **options: Any) -> bool:
        return st.checkbox(label, bool(self._start(name)), **self._kept(name), **options)

    def day(self, label: str, name: str, *, optional: bool = False) -> Any:
        if optional:
            return inputs.day(label, None, **self._clearable(name))
        return inputs.day(label, self._start(name), **self._kept(name))

    def time(self, label: str, name: str) -> Any:
        return st.time_input(label, None, step=60, **self._clearable(name))

    def choice(
        self, label: str, name: str, choices: Sequence[Any], default: Any = None, **options: Any
    ) -> Any:
        start = self._start(name, default)
        index = list(choices).index(start) if start in choices else None
        return st.selectbox(label, choices, index, **self._kept(name), **options)

    def name_or_new(self, label: str, name: str, known: Sequence[str]) -> str | None:
        own = filter(None, (self._start(name), self.value(name)))
        choices = list(dict.fromkeys([*known, *own]))
        return inputs.name(label, choices, None, **self._clearable(name))

    def number(
        self, label: str, name: str, parse: Callable[[str | None], float | None]
    ) -> float | None:
        """What was typed into a text field, or a refusal that names the field."""
        try:
            return parse(self.value(name))
        except FleetError as refusal:
            raise FleetError(f"{label}: {refusal}") from None

    def _start(self, name: str, default: Any = None) -> Any:
        return self.carried.get(name, self.given.get(name, default))

    def _kept(self, name: str) -> dict[str, Any]:
        return {"key": self.key(name), "persist_state": "session"}

    def _clearable(self, name: str) -> dict[str, Any]:
        """Widget arguments that start a field through its key.

        One with a default cannot be emptied.
        """
        st.session_state.setdefault(self.key(name), self._start(name))
        return self._kept(name)


def current(
    name: str, given: Mapping[str, Any], versions: tuple[int, ...] = (), kept: Draft | None = None
) -> Draft:
    """The session's draft of that name. If there is none: `kept`, or one begun from `given`."""
    first = kept or Draft(name, dict(given), versions)
    draft: Draft = st.session_state.setdefault(f"draft-{name}", first)
    return draft
