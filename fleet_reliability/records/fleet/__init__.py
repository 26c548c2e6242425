"""Vehicles, readings, catalogues, service plans, conditions and settings."""
