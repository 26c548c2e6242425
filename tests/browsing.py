"""A real server on loopback, and Chromium to use it."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import ExitStack, contextmanager

import pytest

DESKTOP = {"width": 1360, "height": 900}
PHONE = {"width": 390, "height": 844}
PATIENCE_MS = 60_000


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(command, folder, port=None, **options):
    """Run a command that takes a port as its last word, and yield the address it serves."""
    port = port or free_port()
    url = f"http://127.0.0.1:{port}"
    environment = os.environ | {"XDG_DATA_HOME": str(folder), "STREAMLIT_SERVER_HEADLESS": "true"}
    log = folder / f"server-{port}.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [*command, str(port)], env=environment, stdout=output, stderr=output, **options
        )
    try:
        base = environment.get("STREAMLIT_SERVER_BASE_URL_PATH", "").strip("/")
        _await_health(f"{url}/{base}".rstrip("/"), server, log)
        yield url
    finally:
        server.kill()
        server.wait()


def _await_health(url, server, log):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while server.poll() is None and time.monotonic() < deadline:
        try:
            direct.open(f"{url}/_stcore/health", timeout=2).close()
            return
        except OSError:
            time.sleep(0.2)
    pytest.fail(f"The server did not start:\n{log.read_text()}")


def serve_command(target):
    return [sys.executable, "-m", "fleet_reliability", "--db", str(target), "serve", "--port"]


@contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium_path())
        yield launched
        launched.close()


def settle(page):
    """Wait until the page's script has run to its end."""
    idle = '[data-testid="stApp"][data-test-script-state="notRunning"]'
    page.wait_for_selector('[data-testid="stMain"] [data-testid="stElementContainer"]:visible')
    for _ in range(3):  # a rerun may be about to start
        page.wait_for_timeout(200)
        page.wait_for_selector(idle)


def choose(page, label, option):
    """Pick or type an option in a select box."""
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()
    settle(page)


@pytest.fixture
def start_app(tmp_path):
    """`start_app(database)` serves it until the test ends, and returns the address."""
    with ExitStack() as stack:
        yield lambda target: stack.enter_context(serving(serve_command(target), tmp_path))


@pytest.fixture
def open_page():
    """`open_page(url, viewport=PHONE)` is a settled page in a browser profile of its own."""
    with chromium() as browser:

        def open_(url, viewport=DESKTOP, wait=True, **options):
            page = browser.new_context(viewport=viewport, **options).new_page()
            page.set_default_timeout(PATIENCE_MS)
            page.goto(url)
            if wait:
                settle(page)
            return page

        yield open_


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """Where a browser is required, a skipped browser test is a failure.

    The exception is a test whose public data set is absent: that is not the browser's doing.
    """
    report = yield
    required = os.environ.get("FLEET_TEST_REQUIRE_BROWSER") and item.get_closest_marker("browser")
    if required and report.skipped and "public data set" not in str(report.longrepr):
        report.outcome = "failed"
        report.longrepr = f"A browser test was skipped: {report.longrepr[-1]}"
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "open_page" in item.fixturenames:
            item.add_marker("browser")


def pytest_runtest_setup(item):
    if item.get_closest_marker("browser") and not chromium_path():
        pytest.skip("Chromium is not on PATH")
