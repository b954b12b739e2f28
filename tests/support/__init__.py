"""What the tests and the benchmarks share: synthetic problems, oracles and paths."""
