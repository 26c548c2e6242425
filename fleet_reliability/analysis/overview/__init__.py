"""The state of the fleet at a glance."""
