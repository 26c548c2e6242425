"""Writes the pages of the manual that follow from the code: `make docs`."""

from pathlib import Path

from fleet_reliability.analysis.options import Option, Options
from fleet_reliability.analysis.reliability.options import FitOptions
from fleet_reliability.files.templates import field_guide
from fleet_reliability.records.fields import FIELDS
from fleet_reliability.reports.analyses import ANALYSES

_NOTICE = "<!-- Written by `make docs` from the code. Do not edit. -->"


def pages() -> dict[Path, str]:
    folder = Path(__file__).parent
    return {folder / "options.md": _options(), folder / "fields.md": _fields()}


def _options() -> str:
    common = Options.declared()
    parts = [
        "# Options of the analyses",
        "In Python an option has the same name, with `_` for `-`: `--lead-days 7` is "
        "`lead_days=7`.\n"
        "The [command line](command-line.md) has the filters, and the tables of each answer.",
        "## Every analysis",
        _option_table(common),
    ]
    for name, entry in ANALYSES.items():
        own = [each for each in entry.analysis.options.declared() if each not in common]
        parts += [
            f"## analyse {name}",
            entry.analysis.question,
            *([_option_table(own)] if own else []),
        ]
    return _page([*parts, "## fit", _option_table(FitOptions.declared())])


def _option_table(options: list[Option]) -> str:
    rows = []
    for each in options:
        value = "|".join(each.choices) or each.metavar or ("" if each.type is bool else "N")
        rows.append([f"`{f'{each.flag} {value}'.strip()}`", each.description])
    return _table(["Option", "Does"], rows)


def _fields() -> str:
    parts = ["# Fields of the records", "[File formats](file-formats.md) has the other spellings."]
    for kind in FIELDS:
        guide = field_guide(kind)
        parts += [f"## {kind.capitalize()}", _table(list(guide.columns), guide.to_numpy().tolist())]
    return _page(parts)


def _table(headings: list[str], rows: list[list[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines
    )


def _page(parts: list[str]) -> str:
    return "\n\n".join([_NOTICE, *parts]) + "\n"


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8", newline="\n")
