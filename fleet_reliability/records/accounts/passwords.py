"""Passwords as Argon2id hashes."""

import secrets
import threading
import unicodedata
from functools import cache

import argon2

from fleet_reliability.errors import FleetError
from fleet_reliability.text.messages import tr

SHORTEST = 8
_LONGEST = 256
_hasher = argon2.PasswordHasher()
_at_once = threading.Semaphore(2)  # each hash takes 64 MB


def new_hash(password: str, name: str) -> str:
    if not SHORTEST <= len(password) <= _LONGEST:
        raise FleetError(
            tr("Give a password of {least} to {most} characters.", least=SHORTEST, most=_LONGEST)
        )
    plain = password.strip().casefold()
    if plain == name.strip().casefold() or len(set(plain)) < 4:
        raise FleetError(tr("That password is too easy to guess. A few unrelated words work well."))
    with _at_once:
        return _hasher.hash(_normalised(password))


def matches(hashed: str | None, password: str) -> bool:
    """Check a password. With no hash it takes as long, so timing does not reveal names."""
    with _at_once:
        try:
            return _hasher.verify(hashed or _decoy(), _normalised(password))
        except (argon2.exceptions.VerificationError, argon2.exceptions.InvalidHashError):
            return False


@cache
def _decoy() -> str:
    return _hasher.hash(secrets.token_hex())


def _normalised(password: str) -> bytes:
    """The password in one Unicode form, as keyboards differ in how they send accents."""
    return unicodedata.normalize("NFKC", password).encode(errors="replace")
