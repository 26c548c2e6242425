"""A message through the fleet's own SMTP server. Nothing is sent until one is named."""

import os
import smtplib
import ssl
from email.message import EmailMessage
from email.utils import formatdate, getaddresses, make_msgid
from urllib.parse import SplitResult, unquote, urlsplit

from fleet_reliability.errors import FleetError

_PORTS = {"smtp": 587, "smtps": 465, "smtp+plain": 25}
_TIMEOUT_SECONDS = 30
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class PartlySentError(FleetError):
    """Sending again would give some recipients a second copy."""


def is_set_up() -> bool:
    return bool(os.environ.get("FLEET_SMTP") or os.environ.get("FLEET_MAIL_TO"))


def send(message: EmailMessage) -> list[str]:
    """Returns who it went to. Those that the server refused are named in a `PartlySentError`."""
    server, port = _server()
    recipients = _addresses("FLEET_MAIL_TO")
    sender = (
        _addresses("FLEET_MAIL_FROM")[0] if os.environ.get("FLEET_MAIL_FROM") else recipients[0]
    )
    message["From"], message["To"] = sender, ", ".join(recipients)
    message["Date"], message["Message-ID"] = (
        formatdate(localtime=True),
        make_msgid(domain=sender.partition("@")[2]),
    )
    try:
        with _connected(server, port) as smtp:
            _secure(smtp, server)
            if server.username:
                smtp.login(unquote(server.username), unquote(server.password or ""))
            refused = smtp.send_message(message)
    except (OSError, UnicodeError) as error:  # the library's own errors are OSErrors
        raise FleetError(f"The mail server {server.hostname}:{port} failed: {error}") from None
    if refused:
        raise PartlySentError(f"The mail server refused {', '.join(refused)}. The others have it.")
    return recipients


def _connected(server: SplitResult, port: int) -> smtplib.SMTP:
    host = server.hostname or ""
    if server.scheme == "smtps":
        context = ssl.create_default_context()
        return smtplib.SMTP_SSL(host, port, timeout=_TIMEOUT_SECONDS, context=context)
    return smtplib.SMTP(host, port, timeout=_TIMEOUT_SECONDS)


def _secure(smtp: smtplib.SMTP, server: SplitResult) -> None:
    """Only on this computer may `smtp` go without TLS."""
    smtp.ehlo()
    if server.scheme == "smtp" and server.hostname not in _LOOPBACK:
        smtp.starttls(context=ssl.create_default_context())


def _server() -> tuple[SplitResult, int]:
    try:
        server = urlsplit(os.environ.get("FLEET_SMTP", "").strip())
        port = server.port or _PORTS[server.scheme]
    except (ValueError, KeyError):
        server = urlsplit("")
    if not server.hostname or server.scheme not in _PORTS:
        raise FleetError("Set FLEET_SMTP to the mail server, as smtp://USER:PASSWORD@HOST:587.")
    if server.scheme == "smtp+plain" and server.username:
        raise FleetError("FLEET_SMTP: smtp+plain would show the password to the network.")
    return server, port


def _addresses(variable: str) -> list[str]:
    found = [address for _, address in getaddresses([os.environ.get(variable, "")])]
    if not found or not all("@" in each.strip("@") for each in found):
        raise FleetError(f"Set {variable} to a mail address, or several with commas between.")
    return found
