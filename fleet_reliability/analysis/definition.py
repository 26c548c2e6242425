"""An analysis: a function of the history and an options class, with a name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.options import Options
from fleet_reliability.analysis.result import Result
from fleet_reliability.text.messages import Template

_Options = TypeVar("_Options", bound=Options)
_Result = TypeVar("_Result", bound=Result)


@dataclass(frozen=True)
class Analysis(Generic[_Options, _Result]):
    name: str
    title: str
    options: type[_Options]
    method: Template | None  # a paragraph for the report; without one it is no chapter there
    compute: Callable[[History, _Options], _Result]

    @property
    def question(self) -> str:
        """The first line of the function's docstring."""
        return (self.compute.__doc__ or "").strip().partition("\n")[0]

    def __call__(self, history: History, options: _Options | None = None) -> _Result:
        """The answer, worked out once for these records, filters and options."""
        options = options or self.options()
        system = history.find_system(options.system) if options.system else None
        return history.remember(self.compute, replace(options, system=system))

    def read(self, given: Mapping[str, Any]) -> _Options:
        """Its options from values by name, as the command line and Python give them."""
        return self.options.read(given, f"The analysis '{self.name}'")

    def run(self, history: History, **given: Any) -> _Result:
        return self(history, self.read(given))


def analysis(
    name: str, title: str, options: type[_Options], method: Template | None = None
) -> Callable[[Callable[[History, _Options], _Result]], Analysis[_Options, _Result]]:
    return lambda compute: Analysis(name, title, options, method, compute)
