"""What measures Reroute: its speeds, and the accuracy that the docs state."""
