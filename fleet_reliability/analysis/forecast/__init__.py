"""What the fleet will need: failures, workshop load, spares, replacements and services."""
