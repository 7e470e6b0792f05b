"""The harness of `benchmarks.fair_marks`: it stands between qgen and the simulated students."""
