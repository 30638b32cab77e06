"""The parts of the damage page."""
