"""The parts of the Environments page."""
