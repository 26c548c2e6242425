"""From answers to Plotly figures, in one theme.

Private: the public interface is `fleet_reliability.__all__`.
"""
