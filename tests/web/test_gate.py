"""The gate, called in process with made-up requests: nothing here opens a socket."""

import asyncio
import os
from dataclasses import dataclass
from unittest import mock
from urllib.parse import urlencode

import pytest
from starlette.datastructures import Headers

from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.accounts import sign_ins, users
from fleet_reliability.web.gate import Gate
from tests.real_fleets import command
from tests.records.storage.helpers import PASSWORD, run_sql

pytestmark = pytest.mark.sqlite_only
ELSEWHERE = "192.0.2.7"
PAGE = {"accept": "text/html"}
PATHS = ("/", "/vehicles", "/media/0a1b.csv", "/_stcore/upload_file/a/b", "/_stcore/metrics")


@dataclass
class Answer:
    reached: list  # what the app behind the gate received
    status: int | None
    headers: Headers
    text: str


def ask(
    path="/", client="127.0.0.1", headers=None, form=None, *, base="", kind="http", meanwhile=None
):
    reached, sent = [], []

    async def app(scope, receive, send):
        reached.append((await receive())["type"])
        if meanwhile:
            meanwhile()
            reached.append((await receive())["type"])
        if scope["type"] == "http":
            await send({"type": "http.response.start", "status": 200, "headers": []})
            await send({"type": "http.response.body", "body": b"fleet data"})

    async def receive():
        if kind == "websocket":
            return {"type": "websocket.receive", "bytes": b""}
        return {"type": "http.request", "body": urlencode(form or {}).encode()}

    async def send(message):
        sent.append(message)

    path, _, query = path.partition("?")
    scope = {
        "type": kind,
        "scheme": "http",
        "method": "GET" if form is None else "POST",
        "path": path,
        "query_string": query.encode(),
        "headers": Headers({"host": "localhost:8501"} | (headers or {})).raw,
        "client": client and (client, 50_000),
    }
    asyncio.run(Gate(app, base)(scope, receive, send))
    start = sent[0] if sent else {}
    text = b"".join(each.get("body", b"") for each in sent).decode()
    return Answer(reached, start.get("status"), Headers(raw=start.get("headers", [])), text)


def sign_in(path="/sign-in", password=PASSWORD, name="Analyst 01", **options):
    return ask(path, form={"name": name, "password": password}, **options)


@pytest.fixture(autouse=True)
def served(db_target, monkeypatch, private_data_folder):
    monkeypatch.setenv("FLEET_DB", db_target)


@pytest.fixture
def token(db):
    users.add(db, "Analyst 01", "analyst", PASSWORD)
    return sign_ins.start(db, "Analyst 01", PASSWORD, ELSEWHERE)


@pytest.fixture
def cookie(token):
    return {"cookie": f"other=1; fleet_sign_in={token}"}


@pytest.mark.parametrize(
    ("client", "host"),
    [("127.0.0.1", "localhost:8501"), ("::1", "[::1]:8501"), ("::ffff:127.0.0.1", "127.0.0.1")],
)
def test_alone_on_loopback_no_account_is_needed(client, host):
    assert ask("/", client, {"host": host}).text == "fleet data"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("client", "headers"),
    [
        (ELSEWHERE, {"host": "192.0.2.1:8501"}),
        (ELSEWHERE, {}),
        (ELSEWHERE, {"x-forwarded-for": "127.0.0.1"}),
        (None, {}),
        ("127.0.0.1", {"x-forwarded-for": ELSEWHERE}),
        ("127.0.0.1", {"forwarded": f"for={ELSEWHERE}"}),
        ("127.0.0.1", {"host": "192.0.2.1"}),
    ],
)
def test_without_accounts_no_one_beyond_loopback_is_served(client, headers):
    for path in (*PATHS, "/sign-in"):
        answer = ask(path, client, headers | PAGE)
        assert (answer.status, answer.reached) == (403, [])
        assert "fleet-reliability user add NAME" in answer.text
    assert not ask("/_stcore/stream", client, headers, kind="websocket").reached


def test_with_an_account_everything_needs_a_sign_in(cookie):
    for client in ("127.0.0.1", ELSEWHERE):
        for path in PATHS:
            for headers in ({}, {"cookie": "fleet_sign_in=1.made-up"}):
                answer = ask(path, client, headers)
                assert (answer.status, answer.reached) == (401, [])
            assert ask(path, client, cookie).text == "fleet data"
        assert not ask("/_stcore/stream", client, kind="websocket").reached
        assert ask("/_stcore/stream", client, cookie, kind="websocket").reached
    assert ask("/_stcore/health", ELSEWHERE).status == 200


@pytest.mark.parametrize("base", ["", "/fleet"])
def test_a_deep_link_comes_back_after_signing_in(token, base):
    wanted = f"{base}/vehicles?vehicle=A%26B&period=Last+30+days"
    detour = ask(wanted, headers=PAGE, base=base).headers["location"]
    assert 'type="password"' in ask(detour, headers=PAGE, base=base).text
    answer = sign_in(detour, base=base)
    assert (answer.status, answer.headers["location"]) == (303, wanted)
    value, *flags = answer.headers["set-cookie"].split("; ")
    assert {"HttpOnly", "SameSite=lax", f"Path={base}/"} <= set(flags)
    assert "Secure" not in flags
    assert ask(wanted, headers={"cookie": value}, base=base).text == "fleet data"


def test_behind_tls_the_cookie_is_secure(token, monkeypatch):
    monkeypatch.setenv("FLEET_HOSTS", "other.example, https://Fleet.Example:443/")
    answer = sign_in(headers={"host": "fleet.example", "origin": "https://fleet.example"})
    assert "Secure" in answer.headers["set-cookie"].split("; ")


@pytest.mark.parametrize(
    "place", ["https://other.example", "//other.example", "/\\other.example", "/\t/other.example"]
)
def test_signing_in_never_leads_to_another_site(token, place):
    assert sign_in(f"/sign-in?{urlencode({'next': place})}").headers["location"] == "/"


def test_wrong_passwords_are_refused_and_then_throttled(token):
    answers = [sign_in(password="wrong") for _ in range(5)] + [sign_in()]
    assert [each.status for each in answers] == [401] * 5 + [429]
    assert not any("set-cookie" in each.headers for each in answers)
    assert sign_in(name="x" * 10_000).status == 413


def test_a_typed_name_stays_text(token):
    assert "&#34;&gt;&lt;b&gt;" in sign_in(name='"><b>').text


@pytest.mark.slow
@pytest.mark.parametrize(
    "headers",
    [
        {"host": "other.example"},
        {"host": "localhost.other.example"},
        {"host": "other.example@localhost"},
        {"host": "[::1"},
        {"host": ""},
        {"origin": "http://other.example"},
        {"origin": "http://localhost:9999"},
        {"origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_never_reaches_streamlit(db, headers):
    assert not ask("/_stcore/stream", headers=headers, kind="websocket").reached
    assert ask("/_stcore/health", headers=headers).status == 403
    users.add(db, "Analyst 01", "analyst", PASSWORD)
    assert sign_in(headers=headers).status == 403
    cookie = {"cookie": sign_in().headers["set-cookie"].partition(";")[0]}
    assert not ask("/_stcore/stream", headers=headers | cookie, kind="websocket").reached


def test_an_open_socket_is_closed_by_signing_out(db, token, cookie):
    answer = ask(headers=cookie, kind="websocket", meanwhile=lambda: sign_ins.end(db, token))
    assert answer.reached == ["websocket.receive", "websocket.disconnect"]


def test_an_open_socket_is_closed_by_the_first_account(db):
    answer = ask(kind="websocket", meanwhile=lambda: users.add(db, "M", "manager", PASSWORD))
    assert answer.reached == ["websocket.receive", "websocket.disconnect"]


def test_only_a_tab_in_use_keeps_its_sign_in(clock, cookie):
    for form in ({}, None):
        clock(7 * 3_600)
        assert ask("/signed-in", headers=cookie, form=form).status == 204
    clock(7 * 3_600)
    assert ask("/signed-in", headers=cookie).status == 401


def test_a_download_is_not_cached(cookie):
    assert ask("/media/0a1b.csv", headers=cookie).headers["cache-control"] == "no-store"


def test_a_database_that_cannot_be_opened_lets_no_one_in(db_target):
    run_sql(db_target, "CREATE TABLE recipes (name)")
    local, remote = ask(), ask(client=ELSEWHERE)
    assert (local.status, local.reached, remote.status, remote.reached) == (503, [], 503, [])
    assert "another program" in local.text
    assert "another program" not in remote.text


@pytest.mark.parametrize("host", ["0.0.0.0", "::"])
@pytest.mark.parametrize("through", ["serve", "streamlit run"])
def test_starting_on_every_address_asks_no_outside_service(db_target, monkeypatch, host, through):
    """Streamlit's own start-up, with the server that it would bind replaced by its banner."""
    from streamlit import config, net_util
    from streamlit.web import bootstrap, cli

    lookups = mock.Mock(return_value=None)
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, lookups)
    banner = mock.Mock(side_effect=lambda *_: bootstrap._print_url(False))
    monkeypatch.setattr(bootstrap, "run_asgi_app", banner)
    for name in ("_main_script_path", "_config_options"):  # put back after the test
        monkeypatch.setattr(config, name, getattr(config, name))
    with mock.patch.dict(os.environ, STREAMLIT_SERVER_HEADLESS="true"):
        if through == "serve":
            assert "user add NAME" in command(db_target, "serve", "--host", host)[2]
        else:
            arguments = ["run", str(APP_ROOT / "app.py"), "--server.address", host]
            cli.main(arguments, "streamlit", standalone_mode=False)
    assert (banner.call_count, lookups.call_count) == (1, 0)
