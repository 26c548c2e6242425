"""The commands.

Private: the public interface is `fleet_reliability.__all__`.
"""
