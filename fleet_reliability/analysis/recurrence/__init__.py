"""Vehicles as repairable systems: trends, indicators and problem vehicles."""
