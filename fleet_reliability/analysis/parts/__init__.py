"""The weak parts of a fleet, and when to replace them."""
