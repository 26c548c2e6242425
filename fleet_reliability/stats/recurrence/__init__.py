"""Estimators for vehicles that fail, are repaired and fail again."""
