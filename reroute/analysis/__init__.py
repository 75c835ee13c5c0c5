"""What follows from a plan: its spread, its exposure, its weak roads, its sensitivity."""
