"""Take the manual's screenshots on the synthetic demo fleet: `python -m docs.screenshots`."""

import tempfile
from datetime import date
from pathlib import Path

from PIL import Image

from fleet_reliability.demo.generator import generate
from fleet_reliability.demo.load import fill
from fleet_reliability.records.storage.database import open_database
from tests.browsing import DESKTOP, PATIENCE_MS, chromium, serve_command, serving, settle

SHOTS = {
    "overview": "",
    "costs": "costs?spend-by=Vehicle",
    "environments": "environments",
    "cards-behind": "environments?cards=measure%3Drated_failures%26system%3DBrakes"
    "%26environment%3DHarbour",
    "analysts": "reliability?system=Brakes&method=Probability+plot",
}
_TO_THE_METHODS = "document.querySelector('.st-key-method')?.scrollIntoView({block: 'start'})"
_BELOW_THE_HEADER = "document.querySelector('[data-testid=stMain]').scrollBy(0, -130)"


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        db = open_database(folder / "demo.db")
        fill(db, generate(ends_on=date.today()))
        db.close()
        with serving(serve_command(folder / "demo.db"), folder) as url, chromium() as browser:
            for shot, address in SHOTS.items():
                page = browser.new_page(viewport=DESKTOP)
                page.set_default_timeout(PATIENCE_MS)
                page.goto(f"{url}/{address}")
                settle(page)
                page.locator(".js-plotly-plot .main-svg").last.wait_for(state="attached")
                page.evaluate(f"{_TO_THE_METHODS}; {_BELOW_THE_HEADER}")
                page.wait_for_timeout(1_000)
                page.screenshot(path=folder / "shot.png")
                # A palette makes the file a third of the size.
                picture = Image.open(folder / "shot.png").convert("RGB")
                picture = picture.quantize(
                    method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE
                )
                picture.save(Path(__file__).with_name(f"{shot}.png"), optimize=True)
                page.close()


if __name__ == "__main__":
    main()
