"""The tables as the code sees them. Databases get them from the migrations alone.

Times are whole seconds of local wall-clock time since 1970, and money is in ten-thousandths:
both are exact, and the same on SQLite and PostgreSQL. Ids come from `counters`, not from
sequences, so that a bulk insert knows them beforehand and a copy between databases keeps them.
"""

from typing import Any

import sqlalchemy as sa

from fleet_reliability.records import fields
from fleet_reliability.records.fields import Stored

metadata = sa.MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)
ROLES = ("mechanic", "analyst", "manager", "driver")
REPEAT_VERDICTS = ("confirmed", "dismissed")
DECISIONS = ("dismissed", "done")
_Time = _Money = sa.BigInteger
_TYPES = {
    **dict.fromkeys(("text", "choice"), sa.Text),
    **dict.fromkeys(("number", "hours"), sa.Double),
    **dict.fromkeys(("date", "moment"), _Time),
    "money": _Money,
}


def _table(name: str, *items: Any) -> sa.Table:
    key = sa.Column("id", sa.Integer, primary_key=True, autoincrement=False)
    return sa.Table(name, metadata, key, *items)


def _optional(name: str, type_: Any = sa.Text) -> sa.Column[Any]:
    return sa.Column(name, type_)


def _required(name: str, type_: Any = sa.Text, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, type_, nullable=False, **options)


def _flag(name: str) -> sa.Column[Any]:
    return _required(name, sa.Boolean, server_default=sa.false())


def _link(name: str, table: str, *, required: bool = False, index: bool = False) -> sa.Column[Any]:
    return sa.Column(name, sa.ForeignKey(f"{table}.id"), nullable=not required, index=index)


def _one_of(name: str, choices: tuple[str, ...]) -> sa.CheckConstraint:
    # SQLite builds a temporary index for each row that it checks against an IN list.
    return sa.CheckConstraint(" OR ".join(f"{name} = '{each}'" for each in choices), name=name)


def _not_negative(*names: str) -> list[sa.CheckConstraint]:
    return [sa.CheckConstraint(f"{name} >= 0", name=name) for name in names]


def _named(name: str, *items: Any, unique: bool = True) -> sa.Table:
    spelling = (_required("name"), _required("name_key", unique=unique))
    return _table(name, *spelling, *items, _link("batch_id", "batches"))


def _version() -> sa.Column[Any]:
    return _required("version", sa.Integer, server_default="1")


def _of_fields(kind: fields.RecordKind, where: Stored = Stored.ON_RECORD) -> list[Any]:
    """The columns and checks of the import fields that a table holds."""
    items: list[Any] = []
    for field in fields.stored_fields(kind, where):
        if field.listed:
            items.append(_link(field.column, f"{field.name}s", required=field.required))
        elif field.type == "flag":
            items.append(_flag(field.column))
        else:
            make = _required if field.required or field.default else _optional
            items += [make(field.column, _TYPES[field.type]), *map(_flag, field.columns[1:])]
        if field.choices:
            items.append(_one_of(field.column, field.choices))
        if field.type in ("number", "hours") and not field.signed:
            items += _not_negative(field.column)
    return items


settings = sa.Table("settings", metadata, _required("name", primary_key=True), _required("value"))
counters = sa.Table(
    "counters", metadata, _required("name", primary_key=True), _required("last_id", sa.Integer)
)
# One row a committed write; or one for each vehicle, if it touched only a few.
revisions = _table("revisions", _required("token"), _optional("vehicle_id", sa.Integer))
batches = _table(
    "batches",
    _required("kind"),
    _required("source"),
    _required("imported_at", _Time),
    _optional("actor"),
    _required("added", sa.Integer),
    _required("updated", sa.Integer),
    _optional("undone_at", _Time),
)
import_mappings = _table(
    "import_mappings", _required("signature", unique=True), _required("options")
)
audit = _table(
    "audit",
    _required("changed_at", _Time),
    _optional("actor"),
    _required("action"),
    _required("entity"),
    _required("entity_id", sa.Integer),
    _optional("old_values"),
    _optional("new_values"),
    _link("batch_id", "batches"),
    sa.Index(None, "entity", "entity_id"),
)

environments = _named("environments")
mechanics = _named("mechanics")
workshops = _named(
    "workshops",
    _optional("bays", sa.Integer),
    _optional("open_days"),  # ISO weekday digits: "12345" is Monday to Friday
    _optional("opens_minute", sa.Integer),
    _optional("closes_minute", sa.Integer),  # not after `opens_minute`: closes the next day
    *_not_negative("bays", "opens_minute", "closes_minute"),
)
systems = _named("systems", _optional("code"))
parts = _named(
    "parts",
    _link("system_id", "systems"),
    _optional("code"),
    _optional("fitted", sa.Integer),  # how many of it a vehicle has
    sa.UniqueConstraint("system_id", "name_key"),
    unique=False,
)
aliases = _table(
    "aliases",
    _required("entity"),  # the name of the table that `entity_id` points into
    _required("entity_id", sa.Integer),
    _required("name"),
    _required("name_key"),
    sa.UniqueConstraint("entity", "entity_id", "name_key"),
)

vehicles = _named("vehicles", *_of_fields("vehicles"), _version())
placements = _table(
    "placements",
    _link("vehicle_id", "vehicles", required=True, index=True),
    _link("environment_id", "environments", required=True),
    _optional("since", _Time),  # a vehicle's first placement reaches back, dated or not
    _link("batch_id", "batches"),
)
readings = _table(
    "readings",
    *_of_fields("readings"),
    _link("batch_id", "batches"),
    sa.Index(None, "vehicle_id", "read_on"),
)
service_plans = _table(
    "service_plans",
    _required("name"),
    _optional("model"),
    _link("environment_id", "environments"),
    _link("system_id", "systems"),
    _optional("every_distance", sa.Double),
    _optional("distance_unit"),
    _optional("every_days", sa.Integer),
    _optional("starts_on", _Time),
    _flag("archived"),
    _one_of("distance_unit", fields.UNITS),
    sa.CheckConstraint("coalesce(every_distance, every_days, 0) > 0", name="interval"),
)
work_orders = _table(
    "work_orders",
    *_of_fields("cards", Stored.ON_ORDER),
    _link("assignee_id", "mechanics"),
    _link("service_plan_id", "service_plans"),
    _version(),
    _link("batch_id", "batches"),
    sa.Index(None, "vehicle_id", "opened_at"),
    sa.Index(None, "status"),
    # A date-only close is stored as midnight, and may share its day with a timed opening.
    sa.CheckConstraint(
        "closed_at >= opened_at OR (closed_at_date_only AND closed_at + 86400 > opened_at)",
        name="closed_at",
    ),
)
status_changes = _table(
    "status_changes",
    _link("work_order_id", "work_orders", required=True, index=True),
    _required("status"),
    _required("changed_at", _Time),
    _one_of("status", fields.STATUSES),
)
cards = _table(
    "cards",
    _link("work_order_id", "work_orders", required=True, index=True),
    *_of_fields("cards"),
    _flag("voided"),
    _optional("void_reason"),
    _optional("repeat_verdict"),
    _optional("source_hash", sa.BigInteger),  # of the imported row, to know it after an edit
    _version(),
    _link("batch_id", "batches"),
    _one_of("repeat_verdict", REPEAT_VERDICTS),
)
reminders = _table(
    "reminders", *_of_fields("reminders"), _required("reminder_key"), _link("batch_id", "batches")
)
# Work that is reported or booked. Until its vehicle comes in it is no order, and so no downtime.
work_requests = _table(
    "work_requests",
    _link("vehicle_id", "vehicles", required=True),
    _required("description"),
    _optional("service_plan"),
    _required("reported_at", _Time),
    _optional("reported_by"),
    _optional("booked_on", _Time),
    _link("work_order_id", "work_orders", index=True),
    _flag("dismissed"),
    sa.Column("token", sa.Text, unique=True),
)
# Each belongs to one of the four.
attachments = _table(
    "attachments",
    *(
        _link(f"{name}_id", f"{name}s", index=True)
        for name in ("vehicle", "work_order", "card", "work_request")
    ),
    _required("name"),
    _required("media_type"),
    _required("added_at", _Time),
    _optional("added_by"),
    _required("digest"),
    _optional("thumbnail", sa.LargeBinary),
    _required("content", sa.LargeBinary),
)
# A form's token is stored with what it saved, so that a double tap saves once.
submissions = sa.Table(
    "submissions",
    metadata,
    _required("token", primary_key=True),
    _required("work_order_id", sa.Integer),
)
# What a manager did about an action. The links and texts say which action it was.
decisions = _table(
    "decisions",
    _required("kind"),
    _link("system_id", "systems"),
    _link("environment_id", "environments"),
    _link("vehicle_id", "vehicles"),
    _link("workshop_id", "workshops"),
    _link("mechanic_id", "mechanics"),
    _optional("topic"),
    _optional("since", _Time),  # of a finding that has a first day
    _required("decision"),
    _required("decided_on", _Time),
    _required("finding"),  # as it read then, since it may not be found again
    _one_of("decision", DECISIONS),
)

conditions = _table(
    "conditions",
    *_of_fields("conditions"),
    _required("variable_key"),
    _link("batch_id", "batches"),
    sa.UniqueConstraint("environment_id", "variable_key"),
)
traces = _table(
    "traces",
    _link("environment_id", "environments", required=True),
    _required("name"),
    _flag("synthetic"),
    _required("samples", sa.Integer),
    _required("channels", sa.LargeBinary),
)

users = _table(
    "users",
    _required("name"),
    _required("name_key", unique=True),
    _required("role"),
    _required("password_hash"),
    _optional("language"),  # the fleet's if there is none
    _one_of("role", ROLES),
)
sign_ins = _table(
    "sign_ins",
    _required("token_hash", unique=True),
    _link("user_id", "users", required=True),
    _required("expires_at", _Time),
)
sign_in_attempts = _table(
    "sign_in_attempts", _required("subject", index=True), _required("attempted_at", _Time)
)
