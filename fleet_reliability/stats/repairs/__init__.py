"""Repeat failures: how many there are beyond chance, and what cutting them would bring."""
