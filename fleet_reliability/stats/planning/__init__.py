"""Estimators for what comes next: predicted counts, stock and replacement."""
