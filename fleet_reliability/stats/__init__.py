"""Estimators: arrays in, frozen results out. Knows nothing of vehicles.

Private: the public interface is `fleet_reliability.__all__`.
"""
