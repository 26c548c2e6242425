"""Navigation, filters and the widgets that pages share.

Private: the public interface is `fleet_reliability.__all__`.
"""
