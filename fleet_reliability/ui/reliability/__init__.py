"""Widgets of the Reliability and Life table pages."""
