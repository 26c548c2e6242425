"""The parts of the Vehicles page."""
