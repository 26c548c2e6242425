"""Sixteen mechanics save cards on a real server, alone and while four managers run long analyses.

    python -m benchmarks.twenty_users [VEHICLES | DATABASE]

Each user is a socket that speaks as a browser does; drawing is not timed. A given database must
be the demo fleet, and gains cards. Exits with 1 if the analyses make a save wait for them.
"""

import random
import secrets
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from datetime import date, timedelta
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect
from websockets.typing import Subprotocol

from benchmarks.scale import SIZES, generate
from fleet_reliability.records.fleet import vehicle_list
from fleet_reliability.records.storage.database import open_database
from tests.browsing import serve_command, serving

_MECHANICS, _ANALYSES = 16, ("planning", "workshop", "reliability", "repair_quality")
_CARDS_EACH, _PAUSE_SECONDS = 2, 20
_TARGET = 3  # times as long as with no analysis running


class _Browser:
    def __init__(self, url: str) -> None:
        address = url.replace("http", "ws") + "/_stcore/stream"
        self._open, protocols = ExitStack(), [Subprotocol("streamlit")]
        self._socket = self._open.enter_context(
            connect(address, subprotocols=protocols, proxy=None, max_size=None)
        )
        self.elements: list[Any] = []
        self._query = ""

    def run(self, page: str, query: dict[str, Any] | None = None, **widgets: Any) -> float:
        """Seconds until the page's script has run to its end."""
        asked = BackMsg()
        self._query = self._query if query is None else urlencode(query)
        asked.rerun_script.page_name, asked.rerun_script.query_string = page, self._query
        for kind, (label, value) in widgets.items():
            widget = next(each for each in self.elements if getattr(each, "label", "") == label)
            asked.rerun_script.widget_states.widgets.add(id=widget.id, **{kind: value})
        began, self.elements = time.perf_counter(), []
        self._socket.send(asked.SerializeToString())
        while True:
            message = ForwardMsg.FromString(self._socket.recv())
            if kind := message.delta.new_element.WhichOneof("type"):
                self.elements.append(getattr(message.delta.new_element, kind))
                if kind == "exception":
                    raise SystemExit(f"The page {page} failed.")
            if message.HasField("page_info_changed"):
                self._query = message.page_info_changed.query_string
            ended = message.HasField("script_finished")
            if ended and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return time.perf_counter() - began

    def close(self) -> None:
        self._open.close()


def _mechanic(url: str, vehicle: str, seed: int) -> list[tuple[float, float]]:
    """Seconds to open the card, and to save it. Both rounds have the same pauses."""
    found, pauses = [], random.Random(seed)
    for _ in range(_CARDS_EACH):
        time.sleep(pauses.uniform(0, 2 * _PAUSE_SECONDS))
        with closing(_Browser(url)) as browser:
            opened = browser.run("repair_card", {"vehicle": vehicle})
            typed = "What was done", f"Synthetic job {secrets.token_hex(4)}"
            saved = browser.run("repair_card", string_value=typed, trigger_value=("Save", True))
            if not any(getattr(each, "body", "").startswith("Saved") for each in browser.elements):
                raise SystemExit(f"The card of {vehicle} was not saved.")
        found.append((opened, saved))
    return found


def _manager(url: str, page: str, days: Iterator[int], done: threading.Event) -> list[float]:
    found = []
    while not done.is_set():
        since = date(2000, 1, 1) + timedelta(next(days))  # a period that nobody has asked for
        with closing(_Browser(url)) as browser:
            found.append(browser.run(page, {"period": "Choose dates", "since": since}))
    return found


def _round(url: str, pages: tuple[str, ...], vehicles: list[str]) -> np.ndarray:
    done, days = threading.Event(), count()
    with ThreadPoolExecutor(_MECHANICS + len(pages)) as users:
        managers = [users.submit(_manager, url, page, days, done) for page in pages]
        try:
            found = np.concatenate(list(users.map(partial(_mechanic, url), vehicles, count())))
        finally:
            done.set()
    if managers:
        waits = np.concatenate([each.result() for each in managers])
        print(f"{len(waits)} analyses, each {np.median(waits):.1f} s with its wait")
    return found


def main() -> int:
    given = sys.argv[1] if sys.argv[1:] else str(SIZES[-1])
    with tempfile.TemporaryDirectory() as name:
        folder, fleet = Path(name), Path(given)
        if given.isdigit():
            generate(int(given), folder / "cards.csv", fleet := folder / "fleet.db")
        with closing(open_database(fleet)) as db:
            names = list(vehicle_list.load(db).query("retired_on.isna()")["name"])
        with serving(["env", "FLEET_DAILY_BACKUPS=0", *serve_command(fleet)], folder) as url:
            with closing(_Browser(url)) as browser:
                for page in (*_ANALYSES, "repair_card"):
                    browser.run(page, {})
                browser.run("repair_card", string_value=("What was done", "Synthetic job"))
            alone = _round(url, (), names[:_MECHANICS])
            busy = _round(url, _ANALYSES, names[_MECHANICS : 2 * _MECHANICS])
    ratios = np.median(busy, axis=0) / np.median(alone, axis=0)
    for column, step in enumerate(("open the card", "save")):
        for label, seconds in (("alone", alone), ("beside analyses", busy)):
            middle, most = np.quantile(seconds[:, column], [0.5, 1])
            print(f"{step + ', ' + label:36}median {middle:5.2f} s  longest {most:5.2f} s")
        print(f"{step + ', ratio':36}{ratios[column]:5.2f}  target {_TARGET}")
    return int(ratios.max() > _TARGET)


if __name__ == "__main__":
    sys.exit(main())
