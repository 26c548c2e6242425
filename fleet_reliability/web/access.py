"""Who a request comes from, and whether it may see the fleet.

The gate asks before each request and the pages before each read or write, so the rules hold even
when Streamlit is started on a page's own file.
"""

import ipaddress
import os
import re
import socket
import threading
from collections.abc import Mapping
from dataclasses import dataclass, replace
from urllib.parse import urlsplit

from starlette.requests import cookie_parser

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts import sign_ins, users
from fleet_reliability.records.accounts.roles import OWNER, Actor, Permission
from fleet_reliability.records.storage.database import Database, configured_target, open_database
from fleet_reliability.text.language import translatable
from fleet_reliability.text.messages import tr

COOKIE = "fleet_sign_in"
LANGUAGE_COOKIE = "fleet_language"  # the last user's, for the pages that come before a sign-in
NO_ACCOUNTS = translatable(
    "This app has no accounts yet, so it serves only the computer that it runs on. To add one, "
    "run 'fleet-reliability user add NAME' there, or open Settings at localhost."
)
BACKUP_TYPE = "application/vnd.sqlite3"
_NEEDED = {BACKUP_TYPE: Permission.MANAGE}  # to download a file, by its media type
_PROXY_HEADERS = ("forwarded", "x-forwarded-for", "x-forwarded-host", "x-real-ip", "via")
_TIMEOUT_SECONDS = 15  # someone is watching, and can press the button again
_databases: dict[str, Database] = {}
_opening = threading.Lock()


class RefusedError(FleetError):
    """Signing in would not help."""


class SignedOutError(FleetError):
    """There are accounts, and the visitor is not signed in to one."""


@dataclass(frozen=True)
class Visitor:
    address: str
    headers: Mapping[str, str]  # by lower-case name

    @property
    def token(self) -> str | None:
        return cookie_parser(self.headers.get("cookie", "")).get(COOKIE)

    @property
    def last_language(self) -> str | None:
        return cookie_parser(self.headers.get("cookie", "")).get(LANGUAGE_COOKIE)

    @property
    def browser_languages(self) -> list[str]:
        listed = self.headers.get("accept-language", "").split(",")[:5]
        return [each.partition(";")[0].strip() for each in listed]

    @property
    def host(self) -> str:
        """The name that the browser asked for, without the port. Empty if it is malformed."""
        header = self.headers.get("host", "")
        try:
            parts = urlsplit(f"//{header}")
        except ValueError:
            return ""
        plain = parts.netloc == header and "@" not in header
        return (parts.hostname or "").rstrip(".") if plain else ""

    @property
    def is_local(self) -> bool:
        """Whether the visitor is at this machine.

        A local proxy does not count: it serves anyone.
        """
        proxied = any(name in self.headers for name in _PROXY_HEADERS)
        return is_loopback(self.address) and is_loopback(self.host) and not proxied


def database(target: str | None = None) -> Database:
    """This process's one handle on a database: by default the real fleet's, with the accounts."""
    target = target or configured_target()
    if target not in _databases:
        with _opening:
            if target not in _databases:
                _databases[target] = replace(open_database(target), timeout=_TIMEOUT_SECONDS)
    return _databases[target]


def check_route(visitor: Visitor) -> None:
    """Refuse a request that another website's page could have sent."""
    # A stranger can point their own name at this server, but cannot do that with a bare address.
    if not (_ip(visitor.host) or is_loopback(visitor.host) or visitor.host in _own_names()):
        raise RefusedError(
            "This app does not answer to that host name. Whoever runs it can add the name with "
            "'serve --allow-host NAME', or in FLEET_HOSTS."
        )
    host = visitor.headers["host"]
    if visitor.headers.get("origin") not in (None, f"http://{host}", f"https://{host}"):
        raise RefusedError(
            "The request came from another website. If this app is behind a proxy, the proxy must "
            "pass the Host header on unchanged, with its port."
        )


def admit(visitor: Visitor) -> Actor:
    """The visitor's name and role. Without accounts, whoever sits at this machine is the owner."""
    db = database()
    if actor := sign_ins.actor_of(db, visitor.token):
        return actor
    if users.exist(db):
        raise SignedOutError(tr("You are signed out. Reload the page to sign in."))
    if not visitor.is_local:
        raise RefusedError(tr(NO_ACCOUNTS))
    return OWNER


def admit_to_download(visitor: Visitor, media_type: str) -> None:
    """Asked when a file is made and when it is served: a role can change while a tab is open."""
    admit(visitor).require(_NEEDED.get(media_type.partition(";")[0], Permission.READ))


def _own_names() -> set[str]:
    machine = socket.gethostname()
    names = [machine, f"{machine}.local", *os.environ.get("FLEET_HOSTS", "").split(",")]
    # People paste whole addresses.
    bare = (re.sub(r"^.*//|[:/].*$", "", name.strip()) for name in names)
    return {name.lower().rstrip(".") for name in bare} - {""}


def _ip(text: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(text)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def is_loopback(name: str) -> bool:
    address = _ip(name)
    return address.is_loopback if address else name == "localhost"
