"""Who may write what."""

from dataclasses import dataclass
from enum import Enum

from fleet_reliability.errors import NotAllowedError
from fleet_reliability.text.language import translatable, translated
from fleet_reliability.text.messages import tr


class Permission(Enum):
    REPORT = translatable("report defects")
    READ = translatable("see the fleet's records")
    WORKSHOP = translatable("write cards, readings and work orders")
    MANAGE = translatable("change vehicles, settings, imports or accounts")


_GRANTS = {
    "driver": {Permission.REPORT},
    "mechanic": {Permission.REPORT, Permission.READ, Permission.WORKSHOP},
    "analyst": {Permission.READ},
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
                tr(
                    "The {role} role may not {action}. Ask a manager.",
                    role=translated(self.role),
                    action=tr(permission.value),
                )
            )


# Whoever can open the database itself: the command line, a notebook, or the app without accounts.
OWNER = Actor(None, "manager")
# For handles that outlive a request and are shared between users.
READER = Actor(None, "analyst")
