"""The headless browser that draws images and prints PDFs, cut off from the network."""

import asyncio
import base64
import os
import re
from collections.abc import Awaitable, Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from choreographer.browsers import Chromium
from kaleido import Kaleido

from fleet_reliability.errors import FleetError, require_private_name

_Made = TypeVar("_Made")
NO_BROWSER = "PNG, SVG and PDF files need Chrome or Chromium on the computer that runs the app."


require_private_name(Chromium, "get_cli")  # without it, the browser would be online


class _OfflineChromium(Chromium):
    def get_cli(self) -> Sequence[str]:
        offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        return [*super().get_cli(), *offline]


def find_browser() -> str | None:
    """`BROWSER_PATH` if it is set, else an installed Chrome, Chromium or Edge."""
    if chosen := os.environ.get("BROWSER_PATH"):
        return chosen if os.access(chosen, os.X_OK) else None
    return Chromium.find_browser(skip_local=False)


def require_browser() -> str:
    if path := find_browser():
        return path
    raise FleetError(f"{NO_BROWSER} Install one, or use HTML.")


def with_browser(work: Callable[[Kaleido], Awaitable[_Made]]) -> _Made:
    path = require_browser()

    async def session() -> _Made:
        async with Kaleido(mathjax=False, path=path, browser_cls=_OfflineChromium) as browser:
            return await work(browser)

    # In a thread of its own, since a notebook's thread already runs an event loop.
    with ThreadPoolExecutor(1) as thread:
        try:
            return thread.submit(asyncio.run, session()).result()
        except (RuntimeError, TimeoutError, OSError) as error:
            raise FleetError(f"The browser at {path} could not draw the file: {error}") from error


def print_to_pdf(page_html: Callable[[Mapping[str, int]], str]) -> bytes:
    """`page_html` is given the page number of each anchor that it links to, once they are known.

    Chrome cannot put those numbers in by itself, so the document is printed twice.
    """

    async def work(browser: Kaleido) -> bytes:
        tab = await browser.create_tab("about:blank")

        async def ask(command: str, **parameters: Any) -> Any:
            return (await tab.send_command(command, parameters))["result"]

        frame = (await ask("Page.getFrameTree"))["frameTree"]["frame"]["id"]

        async def printed(pages: Mapping[str, int]) -> bytes:
            await ask("Page.setDocumentContent", frameId=frame, html=page_html(pages))
            drawn = "Promise.all([...document.images].map(image => image.decode()))"
            await ask("Runtime.evaluate", expression=drawn, awaitPromise=True)
            file = await ask("Page.printToPDF", printBackground=True, preferCSSPageSize=True)
            return base64.b64decode(file["data"])

        return await printed(_pages_of_anchors(await printed({})))

    return with_browser(work)


def _pages_of_anchors(pdf: bytes) -> dict[str, int]:
    """Chrome numbers the page objects in order, and lists the anchors uncompressed."""
    pages = sorted(map(int, re.findall(rb"(\d+) 0 obj\s*<</Type /Page\s", pdf)))
    return {
        name.decode(): pages.index(int(page)) + 1
        for name, page in re.findall(rb"/([a-z-]+) \[(\d+) 0 R /XYZ", pdf)
        if int(page) in pages
    }
