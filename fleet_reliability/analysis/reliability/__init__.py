"""How long systems, parts and bench-tested designs last, and how they fail."""
