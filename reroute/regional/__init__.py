"""All of a region's trips at once: their totals, the roads' use, and what closures cost."""
