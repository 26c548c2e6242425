"""Sign-in routes and middleware.

Private: the public interface is `fleet_reliability.__all__`.
"""
