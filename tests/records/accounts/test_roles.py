import ast
import importlib
import inspect
import pkgutil

import pytest

from fleet_reliability import records
from fleet_reliability.errors import NotAllowedError
from fleet_reliability.records.accounts import sign_ins
from fleet_reliability.records.accounts.roles import Actor, Permission
from fleet_reliability.records.storage import backups
from tests.records.accounts.writes import (
    FOR_DRIVERS,
    FOR_MANAGERS,
    FOR_MECHANICS,
    FOR_READERS,
    call,
    stock,
)
from tests.records.storage.helpers import contents

# The password or the token is their authority. The last is the command line's, and has no actor.
WITHOUT_A_ROLE = {
    sign_ins.start,
    sign_ins.renew,
    sign_ins.end,
    sign_ins.change_password,
    backups.restore_to,
}


def functions_of_records():
    for found in pkgutil.walk_packages(records.__path__, f"{records.__name__}."):
        module = importlib.import_module(found.name)
        for node in ast.parse(inspect.getsource(module)).body:
            if isinstance(node, ast.FunctionDef):
                yield getattr(module, node.name), node, vars(module)


def names_used(node, namespace):
    for part in ast.walk(node):
        if isinstance(part, ast.Name):
            yield namespace.get(part.id)
        elif isinstance(part, ast.Attribute) and isinstance(part.value, ast.Name):
            yield getattr(namespace.get(part.value.id), part.attr, None)


def public_writes():
    """Those that name a permission, as each write must, and all that lead to one of them."""
    uses = {
        function: {id(each) for each in names_used(node, namespace)}
        for function, node, namespace in functions_of_records()
    }
    writing = {id(Permission)}
    while more := {id(function) for function, used in uses.items() if used & writing} - writing:
        writing |= more
    return {each for each in uses if id(each) in writing and not each.__name__.startswith("_")}


def test_every_write_in_records_is_on_the_list():
    every = FOR_READERS + FOR_DRIVERS + FOR_MECHANICS + FOR_MANAGERS
    listed = {function for function, *_ in every} | WITHOUT_A_ROLE
    differing = sorted(f"{each.__module__}.{each.__name__}" for each in public_writes() ^ listed)
    assert not differing, f"Bring tests/records/accounts/writes.py up to date for {differing}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("role", "lacking"),
    [
        ("mechanic", FOR_MANAGERS),
        ("driver", FOR_MANAGERS + FOR_MECHANICS + FOR_READERS),
        ("analyst", FOR_MANAGERS + FOR_MECHANICS + FOR_DRIVERS),
        ("unheard of", FOR_MANAGERS + FOR_MECHANICS + FOR_DRIVERS + FOR_READERS),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_every_role_is_refused_every_write_it_lacks(db, role, lacking):
    stock(db)
    before = contents(db, leave_out=())
    for entry in lacking:
        with pytest.raises(NotAllowedError, match=f"The {role} role may not"):
            call(db.acting_as(Actor("Someone", role)), *entry)
    assert contents(db, leave_out=()) == before


@pytest.mark.slow
@pytest.mark.parametrize("role", ["driver", "mechanic", "manager"])
def test_every_role_can_make_the_writes_it_has(db, role):
    stock(db)
    before = contents(db)
    more = {"driver": [], "mechanic": FOR_MECHANICS, "manager": FOR_MECHANICS + FOR_MANAGERS}
    for entry in FOR_DRIVERS + more[role]:
        with db.write(Permission.MANAGE) as transaction:
            call(db.acting_as(Actor("Someone", role)), *entry)
            assert contents(db) != before or entry[0].__module__ == backups.__name__, entry[0]
            transaction.discard()
