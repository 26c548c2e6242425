import io
from concurrent.futures import ThreadPoolExecutor

import argon2
import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.records.accounts import sign_ins, throttle, users
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.accounts.throttle import ThrottledError
from fleet_reliability.records.storage import audit, snapshot
from tests.real_fleets import command, json_of
from tests.records.storage.helpers import PASSWORD, contents

HERE, THERE = "192.0.2.1", "192.0.2.2"
HOUR = 3_600
NEW = "another long phrase"


@pytest.fixture
def token(db, clock):
    users.add(db, "Mechanic 07", "mechanic", PASSWORD)
    return sign_ins.start(db, "Mechanic 07", PASSWORD, HERE)


def fail(db, times, name="Mechanic 07", address=HERE):
    for _ in range(times):
        with pytest.raises(FleetError, match="name or the password is wrong"):
            sign_ins.start(db, name, "a wrong guess", address)


def test_a_name_signs_in_whatever_its_case(db, token):
    other = sign_ins.start(db, " mechanic  07", PASSWORD, HERE)
    assert sign_ins.actor_of(db, other) == Actor("Mechanic 07", "mechanic")
    assert other != token


def test_no_password_or_token_is_stored_and_no_hash_is_audited(db, token):
    fail(db, 1, name="typed in the wrong field")
    everything = str(contents(db, leave_out=()))
    assert not any(secret in everything for secret in (PASSWORD, token, "wrong field"))
    users.reset_password(db, "Mechanic 07", NEW)
    (hashed,) = (each for each in contents(db)["users"][0] if "argon2" in str(each))
    assert argon2.extract_parameters(hashed).type is argon2.Type.ID
    users.remove(db, "Mechanic 07")
    assert "argon2" not in str(contents(db))
    assert [each.action for each in audit.trail(db, "users", 1)] == ["delete", "password", "add"]


def test_signing_in_keeps_cached_results(db, token):
    assert snapshot.revision(db) == (0, "")


@pytest.mark.parametrize("name", ["nobody", "", "a\0b", "x" * 5_000])
def test_an_unknown_name_gets_the_same_answer_as_a_wrong_password(db, token, name):
    fail(db, 1, name)


def test_a_sign_in_ends_after_twelve_idle_hours(db, token, clock):
    clock(11 * HOUR)
    sign_ins.renew(db, token)
    clock(12 * HOUR - 1)
    assert sign_ins.actor_of(db, token)
    clock(1)
    sign_ins.renew(db, token)
    assert sign_ins.actor_of(db, token) is None


def test_a_sign_in_ends_after_thirty_days_however_busy(db, token, clock):
    for _ in range(30 * 3):
        assert sign_ins.actor_of(db, token)
        sign_ins.renew(db, token)
        clock(8 * HOUR)
    assert sign_ins.actor_of(db, token) is None


def test_signing_out_leaves_other_devices_alone(db, token):
    phone = sign_ins.start(db, "Mechanic 07", PASSWORD, THERE)
    sign_ins.end(db, token)
    assert sign_ins.actor_of(db, token) is None
    assert sign_ins.actor_of(db, phone)


def test_a_new_role_holds_at_once_and_a_removed_account_is_out(db, token):
    users.set_role(db, "mechanic 07", "analyst")
    assert sign_ins.actor_of(db, token).role == "analyst"
    users.remove(db, "Mechanic 07")
    assert sign_ins.actor_of(db, token) is None


def test_five_wrong_passwords_lock_a_name_at_that_address_for_a_while(db, token, clock):
    fail(db, 5)
    clock(14 * 60)
    with pytest.raises(ThrottledError, match="in 1 min"):
        sign_ins.start(db, "Mechanic 07", PASSWORD, HERE)
    assert sign_ins.start(db, "Mechanic 07", PASSWORD, THERE)
    clock(60)
    assert sign_ins.start(db, "Mechanic 07", PASSWORD, HERE)


def test_changing_names_or_addresses_does_not_get_round_the_throttle(db, token):
    for attempt in range(throttle.ADDRESS):
        fail(db, 1, name=f"name {attempt}")
    for attempt in range(throttle.NAME):
        fail(db, 1, name="Manager 01", address=f"198.51.100.{attempt}")
    for name, address in (("Mechanic 07", HERE), ("Manager 01", THERE)):
        with pytest.raises(ThrottledError):
            sign_ins.start(db, name, PASSWORD, address)


def test_attempts_at_the_same_moment_all_count(db, token):
    with ThreadPoolExecutor(12) as pool:
        tries = [pool.submit(sign_ins.start, db, "Mechanic 07", "wrong", HERE) for _ in range(12)]
    assert sum(isinstance(each.exception(), ThrottledError) for each in tries) == 7


def test_a_reset_signs_out_and_lifts_the_lock(db, token):
    fail(db, 5)
    users.reset_password(db, "Mechanic 07", NEW)
    assert sign_ins.actor_of(db, token) is None
    assert sign_ins.start(db, "Mechanic 07", NEW, HERE)


def test_anyone_can_change_their_own_password_with_the_present_one(db, token):
    own = db.acting_as(sign_ins.actor_of(db, token))
    with pytest.raises(FleetError, match="wrong"):
        sign_ins.change_password(own, "a wrong guess", NEW, HERE)
    sign_ins.change_password(own, PASSWORD, NEW, HERE)
    assert sign_ins.actor_of(db, token) is None
    assert sign_ins.start(db, "Mechanic 07", NEW, HERE)


def test_the_only_manager_cannot_step_down_from_a_browser(db):
    users.add(db, "Manager 01", "manager", PASSWORD)
    own = db.acting_as(Actor("Manager 01", "manager"))
    with pytest.raises(FleetError, match="only manager"):
        users.set_role(own, "Manager 01", "analyst")
    with pytest.raises(FleetError, match="only manager"):
        users.remove(own, "Manager 01")
    assert users.roles(db) == {"Manager 01": "manager"}


@pytest.mark.parametrize(
    ("name", "role", "password", "cause"),
    [
        ("MECHANIC 07", "analyst", PASSWORD, "already an account"),
        (" ", "analyst", PASSWORD, "Give a name"),
        ("a\0b", "analyst", PASSWORD, "Give a name"),
        ("Analyst 01", "owner", PASSWORD, "role must be"),
        ("Analyst 01", "analyst", "short", "8 to 256"),
        ("Analyst 01", "analyst", "analyst 01", "too easy"),
    ],
)
def test_a_bad_account_is_refused_with_its_cause(db, token, name, role, password, cause):
    with pytest.raises(FleetError, match=cause):
        users.add(db, name, role, password)
    assert list(users.roles(db)) == ["Mechanic 07"]


def test_the_command_line_manages_accounts(db, db_target, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{PASSWORD}\n{PASSWORD}\n{NEW}\n"))
    for name in ("First", "Second"):
        assert command(db_target, "user", "add", name, "--password-stdin")[0] == 0
    assert json_of(db_target, "user", "list") == [
        {"name": "First", "role": "manager"},
        {"name": "Second", "role": "mechanic"},
    ]
    code, _, errors = command(db_target, "user", "reset-password", "Third")
    assert (code, errors) == (
        1,
        "There is no account called 'Third'. Choose from: First, Second.\n",
    )
    assert command(db_target, "user", "reset-password", "second")[0] == 0
    assert command(db_target, "user", "set-role", "Second", "analyst")[0] == 0
    assert command(db_target, "user", "remove", "First")[0] == 0
    assert sign_ins.actor_of(db, sign_ins.start(db, "Second", NEW, HERE)).role == "analyst"
    assert users.roles(db) == {"Second": "analyst"}
