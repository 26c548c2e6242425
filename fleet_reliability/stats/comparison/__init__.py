"""Failure rates of groups of vehicles, compared."""
