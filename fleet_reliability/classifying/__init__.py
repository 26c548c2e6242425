"""The system, part and kind of work, read from what the mechanic wrote.

Private: the public interface is `fleet_reliability.__all__`.
"""
