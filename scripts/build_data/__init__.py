"""What builds `data/`: the `networks` with their people, and the `places` of the map."""
