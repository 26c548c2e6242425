"""The parts of the Trends and indicators page."""
