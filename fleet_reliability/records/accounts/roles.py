"""Who may write what."""

from dataclasses import dataclass
from enum import Enum

from fleet_reliability.errors import NotAllowedError


class Permission(Enum):
    WORKSHOP = "write cards, readings and work orders"
    MANAGE = "change vehicles, settings, imports or accounts"


_GRANTS = {
    "mechanic": {Permission.WORKSHOP},
    "analyst": set(),
    "manager": set(Permission),
}


@dataclass(frozen=True)
class Actor:
    name: str | None
    role: str

    def may(self, permission: Permission) -> bool:
        return permission in _GRANTS.get(self.role, ())

    def require(self, permission: Permission) -> None:
        if not self.may(permission):
            raise NotAllowedError(
                f"The {self.role} role may not {permission.value}. Ask a manager."
            )


# Whoever can open the database itself: the command line, a notebook, or the app without accounts.
OWNER = Actor(None, "manager")
# For handles that outlive a request and are shared between users.
READER = Actor(None, "analyst")
