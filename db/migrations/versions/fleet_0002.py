"""A vehicle's class and model year, and the marks of what was inferred on a card."""

import sqlalchemy as sa
from alembic import op

revision = "fleet_0002"
down_revision = "fleet_0001"


def upgrade() -> None:
    op.add_column("vehicles", sa.Column("class", sa.Text()))
    with op.batch_alter_table("vehicles") as table:
        table.add_column(sa.Column("year", sa.Double()))
        table.create_check_constraint(op.f("ck_vehicles_year"), "year >= 0")
    for name in ("system_inferred", "part_inferred", "kind_inferred"):
        op.add_column(
            "cards", sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())
        )
