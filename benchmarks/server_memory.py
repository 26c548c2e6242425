"""A real server's peak memory while Chromium imports, analyses and exports a million cards.

    python -m benchmarks.server_memory [VEHICLES]

Needs Linux. Exits with 1 above 2 GB.
"""

import re
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.scale import SIZES, generate
from tests.browsing import DESKTOP, chromium, serve_command, serving, settle

_TARGET_GB = 2


def _open(page: Any, title: str) -> None:
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
    page.get_by_role("heading", name=title, exact=True).wait_for()
    settle(page)


def _import(page: Any, cards: Path) -> None:
    _open(page, "Import and export")
    page.get_by_role("tab", name="Import", exact=True).click()
    page.locator("input[type=file]").set_input_files(cards)
    page.get_by_role("button", name=re.compile(r"Import [\d,]+ rows")).click()
    page.get_by_text(f"Imported {cards.name}").wait_for()
    settle(page)


def _steps(page: Any, cards: Path) -> Iterator[str]:
    _import(page, cards)
    yield "import"
    for title in ("Overview", "Reliability", "Workshop", "Planning"):
        _open(page, title)
        yield title
    page.goto(f"{page.url.partition('?')[0]}?view=Backtest")
    button = page.get_by_role("button", name="Run the backtest")  # only on a large fleet
    answer = page.get_by_text("same as the period before").first
    button.or_(answer).first.wait_for()
    if button.count():
        button.click()
    answer.wait_for()
    yield "backtest"
    _open(page, "Import and export")
    page.get_by_role("tab", name="Export").click()
    with page.expect_download() as arriving:
        page.get_by_role("tabpanel", name="Export").get_by_role("button", name="CSV").first.click()
    arriving.value.path()
    yield "export"
    _import(page, cards)
    yield "import again"


def _peak_gb(process_id: str) -> float:
    status = Path("/proc", process_id, "status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 2**20


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cards, noted = folder / "cards.csv", folder / "process"
        print(f"{generate(int(sys.argv[1]) if sys.argv[1:] else SIZES[-1], cards):,} cards")
        note_the_id = ["sh", "-c", 'echo $$ > "$0"; exec "$@"', str(noted)]
        command = [*note_the_id, *serve_command(folder / "fleet.db")]
        with serving(command, folder) as url, chromium() as browser:
            page = browser.new_context(viewport=DESKTOP).new_page()
            page.set_default_timeout(600_000)
            page.goto(url)
            for step in _steps(page, cards):
                peak = _peak_gb(noted.read_text().strip())
                print(f"  peak after {step:16}{peak:5.2f} GB  target {_TARGET_GB}", flush=True)
    return int(peak > _TARGET_GB)


if __name__ == "__main__":
    sys.exit(main())
