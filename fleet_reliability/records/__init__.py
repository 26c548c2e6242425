"""Schema, rules and transactions. The only place with SQL.

Private: the public interface is `fleet_reliability.__all__`.
"""
