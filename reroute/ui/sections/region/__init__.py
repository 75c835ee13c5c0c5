"""The parts of the Region page."""
