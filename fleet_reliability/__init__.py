"""Fleet Reliability: from repair cards to reliability."""
