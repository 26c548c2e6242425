"""The first schema."""

import sqlalchemy as sa
from alembic import op

revision = "fleet_0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "aliases",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("entity", sa.Text(), nullable=False),
        sa.Column("entity_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_aliases")),
        sa.UniqueConstraint(
            "entity", "entity_id", "name_key", name=op.f("uq_aliases_entity_entity_id_name_key")
        ),
    )
    op.create_table(
        "batches",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("source", sa.Text(), nullable=False),
        sa.Column("imported_at", sa.BigInteger(), nullable=False),
        sa.Column("actor", sa.Text()),
        sa.Column("added", sa.Integer(), nullable=False),
        sa.Column("updated", sa.Integer(), nullable=False),
        sa.Column("undone_at", sa.BigInteger()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_batches")),
    )
    op.create_table(
        "counters",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("last_id", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_counters")),
    )
    op.create_table(
        "import_mappings",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("signature", sa.Text(), nullable=False),
        sa.Column("options", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_import_mappings")),
        sa.UniqueConstraint("signature", name=op.f("uq_import_mappings_signature")),
    )
    op.create_table(
        "revisions",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("token", sa.Text(), nullable=False),
        sa.Column("vehicle_id", sa.Integer()),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_revisions")),
    )
    op.create_table(
        "settings",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("value", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_settings")),
    )
    op.create_table(
        "sign_in_attempts",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("subject", sa.Text(), nullable=False),
        sa.Column("attempted_at", sa.BigInteger(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sign_in_attempts")),
    )
    op.create_index(op.f("ix_sign_in_attempts_subject"), "sign_in_attempts", ["subject"])
    op.create_table(
        "submissions",
        sa.Column("token", sa.Text(), nullable=False),
        sa.Column("work_order_id", sa.Integer(), nullable=False),
        sa.PrimaryKeyConstraint("token", name=op.f("pk_submissions")),
    )
    op.create_table(
        "users",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("password_hash", sa.Text(), nullable=False),
        sa.CheckConstraint(
            "role = 'mechanic' OR role = 'analyst' OR role = 'manager'", name=op.f("ck_users_role")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_users")),
        sa.UniqueConstraint("name_key", name=op.f("uq_users_name_key")),
    )
    op.create_table(
        "audit",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("changed_at", sa.BigInteger(), nullable=False),
        sa.Column("actor", sa.Text()),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("entity", sa.Text(), nullable=False),
        sa.Column("entity_id", sa.Integer(), nullable=False),
        sa.Column("old_values", sa.Text()),
        sa.Column("new_values", sa.Text()),
        sa.Column("batch_id", sa.Integer()),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_audit_batch_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_audit")),
    )
    op.create_index(op.f("ix_audit_entity_entity_id"), "audit", ["entity", "entity_id"])
    op.create_table(
        "environments",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("batch_id", sa.Integer()),
        sa.ForeignKeyConstraint(
            ["batch_id"], ["batches.id"], name=op.f("fk_environments_batch_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_environments")),
        sa.UniqueConstraint("name_key", name=op.f("uq_environments_name_key")),
    )
    op.create_table(
        "mechanics",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("batch_id", sa.Integer()),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_mechanics_batch_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_mechanics")),
        sa.UniqueConstraint("name_key", name=op.f("uq_mechanics_name_key")),
    )
    op.create_table(
        "sign_ins",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("token_hash", sa.Text(), nullable=False),
        sa.Column("user_id", sa.Integer(), nullable=False),
        sa.Column("expires_at", sa.BigInteger(), nullable=False),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name=op.f("fk_sign_ins_user_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sign_ins")),
        sa.UniqueConstraint("token_hash", name=op.f("uq_sign_ins_token_hash")),
    )
    op.create_table(
        "systems",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("code", sa.Text()),
        sa.Column("batch_id", sa.Integer()),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_systems_batch_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_systems")),
        sa.UniqueConstraint("name_key", name=op.f("uq_systems_name_key")),
    )
    op.create_table(
        "vehicles",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("registration", sa.Text()),
        sa.Column("vin", sa.Text()),
        sa.Column("model", sa.Text()),
        sa.Column("unit", sa.Text()),
        sa.Column("in_service_on", sa.BigInteger()),
        sa.Column("observed_from", sa.BigInteger()),
        sa.Column("observed_from_odometer", sa.Double()),
        sa.Column("retired_on", sa.BigInteger()),
        sa.Column("version", sa.Integer(), server_default="1", nullable=False),
        sa.Column("batch_id", sa.Integer()),
        sa.CheckConstraint(
            "unit = 'km' OR unit = 'mi' OR unit = 'h'", name=op.f("ck_vehicles_unit")
        ),
        sa.CheckConstraint(
            "observed_from_odometer >= 0", name=op.f("ck_vehicles_observed_from_odometer")
        ),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_vehicles_batch_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_vehicles")),
        sa.UniqueConstraint("name_key", name=op.f("uq_vehicles_name_key")),
    )
    op.create_table(
        "workshops",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("bays", sa.Integer()),
        sa.Column("open_days", sa.Text()),
        sa.Column("opens_minute", sa.Integer()),
        sa.Column("closes_minute", sa.Integer()),
        sa.Column("batch_id", sa.Integer()),
        sa.CheckConstraint("bays >= 0", name=op.f("ck_workshops_bays")),
        sa.CheckConstraint("closes_minute >= 0", name=op.f("ck_workshops_closes_minute")),
        sa.CheckConstraint("opens_minute >= 0", name=op.f("ck_workshops_opens_minute")),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_workshops_batch_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_workshops")),
        sa.UniqueConstraint("name_key", name=op.f("uq_workshops_name_key")),
    )
    op.create_table(
        "conditions",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("environment_id", sa.Integer(), nullable=False),
        sa.Column("variable", sa.Text(), nullable=False),
        sa.Column("variable_key", sa.Text(), nullable=False),
        sa.Column("value", sa.Double(), nullable=False),
        sa.Column("unit", sa.Text()),
        sa.Column("batch_id", sa.Integer()),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_conditions_batch_id")),
        sa.ForeignKeyConstraint(
            ["environment_id"], ["environments.id"], name=op.f("fk_conditions_environment_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_conditions")),
        sa.UniqueConstraint(
            "environment_id", "variable_key", name=op.f("uq_conditions_environment_id_variable_key")
        ),
    )
    op.create_table(
        "parts",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("name_key", sa.Text(), nullable=False),
        sa.Column("system_id", sa.Integer()),
        sa.Column("code", sa.Text()),
        sa.Column("batch_id", sa.Integer()),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_parts_batch_id")),
        sa.ForeignKeyConstraint(["system_id"], ["systems.id"], name=op.f("fk_parts_system_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_parts")),
        sa.UniqueConstraint("system_id", "name_key", name=op.f("uq_parts_system_id_name_key")),
    )
    op.create_table(
        "placements",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("vehicle_id", sa.Integer(), nullable=False),
        sa.Column("environment_id", sa.Integer(), nullable=False),
        sa.Column("since", sa.BigInteger()),
        sa.Column("batch_id", sa.Integer()),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_placements_batch_id")),
        sa.ForeignKeyConstraint(
            ["environment_id"], ["environments.id"], name=op.f("fk_placements_environment_id")
        ),
        sa.ForeignKeyConstraint(
            ["vehicle_id"], ["vehicles.id"], name=op.f("fk_placements_vehicle_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_placements")),
    )
    op.create_index(op.f("ix_placements_vehicle_id"), "placements", ["vehicle_id"])
    op.create_table(
        "readings",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("vehicle_id", sa.Integer(), nullable=False),
        sa.Column("read_on", sa.BigInteger(), nullable=False),
        sa.Column("odometer", sa.Double(), nullable=False),
        sa.Column("old_odometer", sa.Double()),
        sa.Column("fuel", sa.Double()),
        sa.Column("oil", sa.Double()),
        sa.Column("batch_id", sa.Integer()),
        sa.CheckConstraint("fuel >= 0", name=op.f("ck_readings_fuel")),
        sa.CheckConstraint("odometer >= 0", name=op.f("ck_readings_odometer")),
        sa.CheckConstraint("oil >= 0", name=op.f("ck_readings_oil")),
        sa.CheckConstraint("old_odometer >= 0", name=op.f("ck_readings_old_odometer")),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_readings_batch_id")),
        sa.ForeignKeyConstraint(
            ["vehicle_id"], ["vehicles.id"], name=op.f("fk_readings_vehicle_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_readings")),
    )
    op.create_index(op.f("ix_readings_vehicle_id_read_on"), "readings", ["vehicle_id", "read_on"])
    op.create_table(
        "service_plans",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("model", sa.Text()),
        sa.Column("environment_id", sa.Integer()),
        sa.Column("system_id", sa.Integer()),
        sa.Column("every_distance", sa.Double()),
        sa.Column("distance_unit", sa.Text()),
        sa.Column("every_days", sa.Integer()),
        sa.Column("starts_on", sa.BigInteger()),
        sa.Column("archived", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.CheckConstraint(
            "distance_unit = 'km' OR distance_unit = 'mi' OR distance_unit = 'h'",
            name=op.f("ck_service_plans_distance_unit"),
        ),
        sa.CheckConstraint(
            "coalesce(every_distance, every_days, 0) > 0", name=op.f("ck_service_plans_interval")
        ),
        sa.ForeignKeyConstraint(
            ["environment_id"], ["environments.id"], name=op.f("fk_service_plans_environment_id")
        ),
        sa.ForeignKeyConstraint(
            ["system_id"], ["systems.id"], name=op.f("fk_service_plans_system_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_service_plans")),
    )
    op.create_table(
        "traces",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("environment_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("synthetic", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("samples", sa.Integer(), nullable=False),
        sa.Column("channels", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["environment_id"], ["environments.id"], name=op.f("fk_traces_environment_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_traces")),
    )
    op.create_table(
        "work_orders",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("vehicle_id", sa.Integer(), nullable=False),
        sa.Column("reference", sa.Text()),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("opened_at", sa.BigInteger(), nullable=False),
        sa.Column("opened_at_date_only", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("closed_at", sa.BigInteger()),
        sa.Column("closed_at_date_only", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("odometer", sa.Double()),
        sa.Column("odometer_doubtful", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("downtime_hours", sa.Double()),
        sa.Column("workshop_id", sa.Integer()),
        sa.Column("bay", sa.Text()),
        sa.Column("priority", sa.Text()),
        sa.Column("assignee_id", sa.Integer()),
        sa.Column("service_plan_id", sa.Integer()),
        sa.Column("version", sa.Integer(), server_default="1", nullable=False),
        sa.Column("batch_id", sa.Integer()),
        sa.CheckConstraint(
            "priority = 'low' OR priority = 'normal' OR priority = 'high' OR priority = 'urgent'",
            name=op.f("ck_work_orders_priority"),
        ),
        sa.CheckConstraint(
            "status = 'open' OR status = 'in_progress' OR status = 'waiting_for_parts' OR status = 'waiting_for_approval' OR status = 'done' OR status = 'cancelled'",
            name=op.f("ck_work_orders_status"),
        ),
        sa.CheckConstraint(
            "closed_at >= opened_at OR (closed_at_date_only AND closed_at + 86400 > opened_at)",
            name=op.f("ck_work_orders_closed_at"),
        ),
        sa.CheckConstraint("downtime_hours >= 0", name=op.f("ck_work_orders_downtime_hours")),
        sa.CheckConstraint("odometer >= 0", name=op.f("ck_work_orders_odometer")),
        sa.ForeignKeyConstraint(
            ["assignee_id"], ["mechanics.id"], name=op.f("fk_work_orders_assignee_id")
        ),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_work_orders_batch_id")),
        sa.ForeignKeyConstraint(
            ["service_plan_id"], ["service_plans.id"], name=op.f("fk_work_orders_service_plan_id")
        ),
        sa.ForeignKeyConstraint(
            ["vehicle_id"], ["vehicles.id"], name=op.f("fk_work_orders_vehicle_id")
        ),
        sa.ForeignKeyConstraint(
            ["workshop_id"], ["workshops.id"], name=op.f("fk_work_orders_workshop_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_work_orders")),
    )
    op.create_index(op.f("ix_work_orders_status"), "work_orders", ["status"])
    op.create_index(
        op.f("ix_work_orders_vehicle_id_opened_at"), "work_orders", ["vehicle_id", "opened_at"]
    )
    op.create_table(
        "cards",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("work_order_id", sa.Integer(), nullable=False),
        sa.Column("system_id", sa.Integer()),
        sa.Column("part_id", sa.Integer()),
        sa.Column("quantity", sa.Double()),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("renewed", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("failure_mode", sa.Text()),
        sa.Column("cause", sa.Text()),
        sa.Column("remedy", sa.Text()),
        sa.Column("labour_hours", sa.Double()),
        sa.Column("labour_cost", sa.BigInteger()),
        sa.Column("parts_cost", sa.BigInteger()),
        sa.Column("cost", sa.BigInteger()),
        sa.Column("mechanic_id", sa.Integer()),
        sa.Column("description", sa.Text()),
        sa.Column("voided", sa.Boolean(), server_default=sa.false(), nullable=False),
        sa.Column("void_reason", sa.Text()),
        sa.Column("repeat_verdict", sa.Text()),
        sa.Column("source_hash", sa.BigInteger()),
        sa.Column("version", sa.Integer(), server_default="1", nullable=False),
        sa.Column("batch_id", sa.Integer()),
        sa.CheckConstraint(
            "cause = 'wear' OR cause = 'repair_error' OR cause = 'usage_error' OR cause = 'environment' OR cause = 'other_part' OR cause = 'other'",
            name=op.f("ck_cards_cause"),
        ),
        sa.CheckConstraint(
            "kind = 'corrective' OR kind = 'preventive' OR kind = 'overhaul' OR kind = 'modification' OR kind = 'accident'",
            name=op.f("ck_cards_kind"),
        ),
        sa.CheckConstraint(
            "repeat_verdict = 'confirmed' OR repeat_verdict = 'dismissed'",
            name=op.f("ck_cards_repeat_verdict"),
        ),
        sa.CheckConstraint("labour_hours >= 0", name=op.f("ck_cards_labour_hours")),
        sa.CheckConstraint("quantity >= 0", name=op.f("ck_cards_quantity")),
        sa.ForeignKeyConstraint(["batch_id"], ["batches.id"], name=op.f("fk_cards_batch_id")),
        sa.ForeignKeyConstraint(
            ["mechanic_id"], ["mechanics.id"], name=op.f("fk_cards_mechanic_id")
        ),
        sa.ForeignKeyConstraint(["part_id"], ["parts.id"], name=op.f("fk_cards_part_id")),
        sa.ForeignKeyConstraint(["system_id"], ["systems.id"], name=op.f("fk_cards_system_id")),
        sa.ForeignKeyConstraint(
            ["work_order_id"], ["work_orders.id"], name=op.f("fk_cards_work_order_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_cards")),
    )
    op.create_index(op.f("ix_cards_work_order_id"), "cards", ["work_order_id"])
    op.create_table(
        "status_changes",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("work_order_id", sa.Integer(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("changed_at", sa.BigInteger(), nullable=False),
        sa.CheckConstraint(
            "status = 'open' OR status = 'in_progress' OR status = 'waiting_for_parts' OR status = 'waiting_for_approval' OR status = 'done' OR status = 'cancelled'",
            name=op.f("ck_status_changes_status"),
        ),
        sa.ForeignKeyConstraint(
            ["work_order_id"], ["work_orders.id"], name=op.f("fk_status_changes_work_order_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_status_changes")),
    )
    op.create_index(op.f("ix_status_changes_work_order_id"), "status_changes", ["work_order_id"])
