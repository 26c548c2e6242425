"""Vehicles' prices, parts' positions, road calls, users' languages, and decisions on actions."""

import sqlalchemy as sa
from alembic import op

revision = "fleet_0003"
down_revision = "fleet_0002"


def upgrade() -> None:
    for name in ("purchase_price", "resale_value"):
        op.add_column("vehicles", sa.Column(name, sa.BigInteger()))
    op.add_column("cards", sa.Column("position", sa.Text()))
    op.add_column(
        "cards", sa.Column("road_call", sa.Boolean(), nullable=False, server_default=sa.false())
    )
    op.add_column("parts", sa.Column("fitted", sa.Integer()))
    op.add_column("users", sa.Column("language", sa.Text()))
    subjects = ("system", "environment", "vehicle", "workshop", "mechanic")
    op.create_table(
        "decisions",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        *(sa.Column(f"{name}_id", sa.Integer()) for name in subjects),
        sa.Column("topic", sa.Text()),
        sa.Column("since", sa.BigInteger()),
        sa.Column("decision", sa.Text(), nullable=False),
        sa.Column("decided_on", sa.BigInteger(), nullable=False),
        sa.Column("finding", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "decision = 'dismissed' OR decision = 'done'", name=op.f("ck_decisions_decision")
        ),
        *(
            sa.ForeignKeyConstraint(
                [f"{name}_id"], [f"{name}s.id"], name=op.f(f"fk_decisions_{name}_id")
            )
            for name in subjects
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_decisions")),
    )
