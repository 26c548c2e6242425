"""Which repairs did not hold, and whose they were."""
