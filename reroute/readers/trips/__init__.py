"""Trip tables: how many trips go from each place to each other."""
