"""A result as a folder: every table and every plot."""

from collections.abc import Sequence
from pathlib import Path

from fleet_reliability.analysis.result import Result
from fleet_reliability.charts import chrome, images
from fleet_reliability.charts.chart import Chart
from fleet_reliability.charts.look import PLAIN, Look
from fleet_reliability.errors import FleetError
from fleet_reliability.files.export import safe_file_name, to_csv, to_xlsx
from fleet_reliability.files.writing import write_file


def write_folder(
    result: Result,
    charts: Sequence[Chart],
    folder: Path,
    forms: Sequence[str] = (),
    look: Look = PLAIN,
) -> list[str]:
    """Write plots in `forms`, or by default in all that this computer can. Returns what to tell."""
    messages = []
    if not forms:
        forms = list(images.FORMATS)
        if charts and not chrome.find_browser():
            forms = ["html"]
            messages.append(f"{chrome.NO_BROWSER} The plots were written as HTML only.")
    words = [result.title, result.context.scope, result.summary, *map(str, result.notes)]
    text = "\n\n".join(filter(None, words))
    files = {"summary.txt": f"{text}\n".encode()}
    files |= {f"{safe_file_name(name)}.csv": to_csv(table) for name, table in result.tables.items()}
    if result.tables:
        files["tables.xlsx"] = to_xlsx(result.tables)
    for form, drawn in images.render(charts, forms, look).items():
        files |= {
            f"{safe_file_name(chart.name)}.{form}": each
            for chart, each in zip(charts, drawn, strict=True)
        }
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FleetError(f"Cannot make the folder {folder}: {error.strerror}.") from error
    for name, content in files.items():
        write_file(folder / name, content)
    return [*messages, f"Wrote {len(files)} files to {folder}."]
