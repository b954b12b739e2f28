"""For research: batches of runs, synthetic lines, and the speed of a machine."""
