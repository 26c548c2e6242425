"""The tabs of the Planning page."""
