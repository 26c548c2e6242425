"""Driving traces, and the regression of life on conditions of use."""
