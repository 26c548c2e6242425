"""Cards' invoices and plans, reminders, reported work, attachments, and the driver's role."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "fleet_0004"
down_revision = "fleet_0003"


def _table(name: str, links: dict[str, str], *items: Any) -> None:
    op.create_table(
        name,
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        *items,
        *(
            sa.ForeignKeyConstraint([column], [f"{table}.id"], name=op.f(f"fk_{name}_{column}"))
            for column, table in links.items()
        ),
        sa.PrimaryKeyConstraint("id", name=op.f(f"pk_{name}")),
    )


def upgrade() -> None:
    for name in ("invoice", "service_plans"):
        op.add_column("cards", sa.Column(name, sa.Text()))
    roles = " OR ".join(f"role = '{each}'" for each in ("mechanic", "analyst", "manager", "driver"))
    with op.batch_alter_table("users") as users:
        users.drop_constraint(op.f("ck_users_role"), type_="check")
        users.create_check_constraint(op.f("ck_users_role"), roles)
    _table(
        "reminders",
        {"vehicle_id": "vehicles", "batch_id": "batches"},
        sa.Column("vehicle_id", sa.Integer(), nullable=False),
        sa.Column("reminder", sa.Text(), nullable=False),
        sa.Column("last_done_on", sa.BigInteger()),
        sa.Column("last_done_odometer", sa.Double()),
        sa.Column("due_on", sa.BigInteger()),
        sa.Column("due_odometer", sa.Double()),
        sa.Column("every_months", sa.Double()),
        sa.Column("reminder_key", sa.Text(), nullable=False),
        sa.Column("batch_id", sa.Integer()),
        *(
            sa.CheckConstraint(f"{name} >= 0", name=op.f(f"ck_reminders_{name}"))
            for name in ("last_done_odometer", "due_odometer", "every_months")
        ),
    )
    _table(
        "work_requests",
        {"vehicle_id": "vehicles", "work_order_id": "work_orders"},
        sa.Column("vehicle_id", sa.Integer(), nullable=False),
        sa.Column("description", sa.Text(), nullable=False),
        sa.Column("service_plan", sa.Text()),
        sa.Column("reported_at", sa.BigInteger(), nullable=False),
        sa.Column("reported_by", sa.Text()),
        sa.Column("booked_on", sa.BigInteger()),
        sa.Column("work_order_id", sa.Integer()),
        sa.Column("dismissed", sa.Boolean(), nullable=False, server_default=sa.false()),
        sa.Column("token", sa.Text()),
        sa.UniqueConstraint("token", name=op.f("uq_work_requests_token")),
    )
    op.create_index(op.f("ix_work_requests_work_order_id"), "work_requests", ["work_order_id"])
    owners = {
        f"{each}_id": f"{each}s" for each in ("vehicle", "work_order", "card", "work_request")
    }
    _table(
        "attachments",
        owners,
        *(sa.Column(name, sa.Integer()) for name in owners),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("media_type", sa.Text(), nullable=False),
        sa.Column("added_at", sa.BigInteger(), nullable=False),
        sa.Column("added_by", sa.Text()),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("thumbnail", sa.LargeBinary()),
        sa.Column("content", sa.LargeBinary(), nullable=False),
    )
    for name in owners:
        op.create_index(op.f(f"ix_attachments_{name}"), "attachments", [name])
