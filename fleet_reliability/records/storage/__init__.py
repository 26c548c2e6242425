"""Engines, transactions, the schema and its migrations, bulk reads and backups."""
