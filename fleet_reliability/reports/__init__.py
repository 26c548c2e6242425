"""Analyses by name, with their charts and tables as files.

Private: the public interface is `fleet_reliability.__all__`.
"""
