"""The app starts from a checkout and from a wheel, on loopback and without usage statistics."""

import subprocess
import sys
import tomllib
import zipfile

import click
from playwright.sync_api import expect

from fleet_reliability.cli.main import cli
from fleet_reliability.locations import APP_ROOT
from tests.browsing import serving
from tests.real_fleets import command


def test_the_apps_own_settings_keep_it_private():
    config = tomllib.loads((APP_ROOT / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    assert config["server"]["address"] == "127.0.0.1"
    assert config["browser"]["gatherUsageStats"] is False


def test_streamlit_runs_the_entry_point_and_a_deep_link_gets_the_menu(tmp_path, open_page):
    start = [sys.executable, "-m", "streamlit", "run", "app.py", "--server.port"]
    with serving(start, tmp_path, cwd=APP_ROOT) as url:
        page = open_page(f"{url}/settings")
        expect(page.get_by_test_id("stSidebarNav")).to_contain_text("For mechanics")


def test_a_wheel_serves_the_same_app_from_anywhere_and_calls_nobody(tmp_path, open_page):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=APP_ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    # The working folder comes first on the path, so this runs the wheel's copy.
    start = [sys.executable, "-m", "fleet_reliability", "serve", "--demo", "--port"]
    with serving(start, tmp_path, cwd=tmp_path / "site") as url:
        page = open_page("about:blank", wait=False)
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto(url)
        # The findings further down begin with the same words.
        expect(page.get_by_text("110 vehicles had").first).to_be_visible()
        expect(page.get_by_role("button", name="Deploy")).to_have_count(0)
    assert [each for each in requests if not each.startswith((url, "data:", "blob:"))] == []


def _commands(group, path=()):
    for name in group.list_commands(None):
        found = group.get_command(None, name)
        yield (*path, name), found
        if isinstance(found, click.Group):
            yield from _commands(found, (*path, name))


def test_every_command_and_option_is_in_the_manual():
    pages = [APP_ROOT / "docs" / name for name in ("command-line.md", "options.md")]
    manual = "".join(page.read_text(encoding="utf-8") for page in pages)
    missing = []
    for path, found in _commands(cli):
        options = [each.opts[0] for each in found.params if isinstance(each, click.Option)]
        missing += [(path, word) for word in (" ".join(path), *options) if word not in manual]
    assert missing == []


def test_bad_input_exits_with_1_and_a_plain_message(db_target):
    for arguments in (
        ["analyse", "luck"],
        ["analyse", "overview", "--since", "soon"],
        ["analyse", "overview", "--model", "T"],
    ):
        code, output, errors = command(db_target, *arguments)
        assert (code, output, "Traceback" in errors) == (1, "", False)
        assert arguments[-1] in errors
