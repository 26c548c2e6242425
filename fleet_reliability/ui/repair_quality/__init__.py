"""The parts of the Repair quality page."""
