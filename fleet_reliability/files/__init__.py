"""Users' CSV and spreadsheet files, in and out.

Private: the public interface is `fleet_reliability.__all__`.
"""
